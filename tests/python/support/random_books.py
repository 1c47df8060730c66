"""Seeded books that cross every feature with every other, and favour awkward dates."""

import calendar
import random
from datetime import date, timedelta

import pandas as pd


def random_book(size, as_of, seed):
    rng = random.Random(seed)
    return pd.DataFrame([_contract(rng, as_of, number) for number in range(size)])


def _day(rng, as_of, earliest_year, latest_year):
    year, month = as_of.year + rng.randint(earliest_year, latest_year), rng.randint(1, 12)
    month = rng.choice([month, month, as_of.month, 2])
    day = rng.choice([1, as_of.day, 29, 30, 31, rng.randint(1, 28)])
    return date(year, month, min(day, calendar.monthrange(year, month)[1]))


def _contract(rng, as_of, number):
    start = _day(rng, as_of, -15, 12)
    row = {
        "contract_id": f"R{number}",
        "payout_type": rng.choice("FFFV"),
        "assumed_interest_rate_pct": rng.choice([0, 3.5, 5]),
        "payment_amount": round(rng.uniform(50, 5000), 2),
        "payment_frequency": rng.choice(["MO", "MO", "MO", "BM", "SP", "SA", "BD", "BW", "EL"]),
        "payment_start_date": start,
        "payout_option": rng.choice(["PC", "LO", "LC", "IR", "CR", "TI", "LR"]),
        "lives_type": rng.choice("SJ"),
        "deferral_death_benefit": rng.choice([None, "PREMIUM", "NONE"]),
        "payment_increase_type": rng.choice([None, None, "COLA", "CPI"]),
    }
    if row["payment_increase_type"] == "COLA":
        row["payment_increase_pct"] = rng.choice([1, 2.5, 4])
    row["premium"] = round(row["payment_amount"] * rng.choice([12, 30.5, 60]), 2)
    if rng.random() < 0.4:
        row["payments_to_date"] = round(row["premium"] * rng.uniform(0, 1.2), 2)
    if rng.random() < 0.75:
        row["certain_period"] = rng.randint(1, 30)
        row["certain_period_qualifier"] = rng.choice([None, "BD", "SA", "SP", "BM", "MO", "BW"])
    else:
        row["payment_end_date"] = start + timedelta(rng.randint(0, 9000))
    for life in ("primary", "secondary"):
        row[f"{life}_birth_date"] = _day(rng, as_of, -114, -20)
        row[f"{life}_gender"] = rng.choice("MF")
        row[f"{life}_survivor_type"] = kind = rng.choice([None, "P", "H", "R"])
        row[f"{life}_survivor_pct"] = rng.choice([0, 50, 75]) if kind == "P" else None
        if rng.random() < 0.2:
            row[f"{life}_death_date"] = as_of + timedelta(rng.choice([-400, 0, 1]))
    if rng.random() < 0.3:
        row["payout_change_date"] = rng.choice([_day(rng, as_of, -2, 15), as_of, start])
        row["payout_change_qualifier"] = rng.choice(["DO", "P1"])
        row["payout_change_amount"] = rng.choice([10, 25, 40])
        row["payout_change_direction"] = rng.choice("ID")
    return {name: None if value is None else str(value) for name, value in row.items()}
