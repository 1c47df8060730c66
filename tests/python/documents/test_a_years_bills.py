"""Over random lives, late reports and restatements, the invoices add up to what is owed.

What is owed is worked out here from the true story, with no use of the product.
"""

import random
from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta
from fractions import Fraction

import pandas as pd
import pytest

from support import LIFE_ONLY, curve_on, write_csv
from support.close import Desk

ENDS = [x.date() for x in pd.date_range("2025-07-31", "2026-01-31", freq="ME")]
DATES, LAST = ENDS[:-1], ENDS[-2]
TIERS = "from_assets,annual_rate_pct\n0,1.10\n500000,0.65\n"
FATES = ["lives", "dies", "dies", "cancelled", "ended", "skips", "renumbered", "reassigned"]


@dataclass
class Contract:
    name: str
    household: str
    issued: date
    fate: str
    day: date  # of its fate
    told: date  # the first month-end to know of that
    values: dict

    @property
    def last_day(self):
        return self.day if self.fate in ("dies", "ended") else date.max

    def row(self, day):
        is_told = day >= self.told
        is_skipped = self.fate == "skips" and day == self.told
        if day < self.issued or is_skipped or (is_told and self.fate in ("cancelled", "ended")):
            return None
        is_dead = is_told and self.fate == "dies"
        return LIFE_ONLY | {
            "carrier": "Acme",
            "contract_id": self.name + "X" * (is_told and self.fate == "renumbered"),
            **{"distributor": "Ours", "advisor_id": "ANN", "household_id": self.household},
            "issue_date": self.issued,
            "payment_start_date": self.issued + timedelta(days=30),
            "reported_value": 0 if is_dead else self.values[day],
            "primary_death_date": self.day if is_dead else None,
        }

    def value(self, day):
        """As a prompt and complete file would have had it."""
        if self.fate == "cancelled" or day not in DATES or not self.issued <= day < self.last_day:
            return None
        if self.fate == "skips" and day == self.told:
            day = DATES[DATES.index(day) - 1]
        return self.values[day]


def contracts_of(chance):
    for number, fate in enumerate(FATES * 2):
        is_new = chance.random() < 0.4
        issued = DATES[0] + timedelta(chance.randint(1, 55)) if is_new else date(2020, 1, 15)
        day = DATES[2] + timedelta(chance.randint(1, 60))
        prompt = min(x for x in DATES if x >= day)
        lag = 0 if fate in ("skips", "renumbered") else chance.randint(0, 2)
        told = DATES[min(DATES.index(prompt) + lag, len(DATES) - 1)]
        values = {x: chance.randint(100_000, 450_000) for x in DATES}
        yield Contract(f"C{number}", f"H{chance.randint(1, 7)}", issued, fate, day, told, values)


def yearly_rate(values):
    assets = sum(values)
    fee = min(assets, 500_000) * Fraction("1.10") + max(assets - 500_000, 0) * Fraction("0.65")
    return fee / 100 / (assets or 1)


def in_arrears(contracts, end):
    """By contract: a day's fee, and the days."""
    eve = end.replace(day=1) - timedelta(1)
    values = {x.name: x.value(end) or x.value(eve) for x in contracts}
    rate = yearly_rate(filter(None, values.values()))
    return {
        x.name: (
            values[x.name] * rate / 12 / end.day,
            (min(end, x.last_day) - max(eve, x.issued - timedelta(1))).days,
        )
        for x in contracts
        if values[x.name]
    }


def in_advance(contracts, end):
    """By contract: the month's fee."""
    values = {x.name: x.value(end.replace(day=1) - timedelta(1)) for x in contracts}
    rate = yearly_rate(filter(None, values.values()))
    return {name: value * rate / 12 for name, value in values.items() if value}


def owed(contracts, end, timing):
    if timing == "arrears":
        return sum(fee * days for fee, days in in_arrears(contracts, end).values())
    total, before = sum(in_advance(contracts, end).values()), ENDS[ENDS.index(end) - 1]
    if before > DATES[0]:
        prepaid = in_advance(contracts, before)
        for name, (fee, days) in in_arrears(contracts, before).items():
            total += (
                prepaid[name] * Fraction(days - before.day, before.day)
                if name in prepaid
                else fee * days
            )
    return total


def in_cents(amount):
    return int(abs(amount) * 100 + Fraction(1, 2)) * (-1 if amount < 0 else 1)


def run(desk, contracts, day, today):
    told = [x for x in contracts if x.told <= today]
    tables = {
        "book.csv": pd.DataFrame(filter(None, (x.row(day) for x in contracts))),
        "events.csv": pd.DataFrame(
            [
                ("Acme", x.name, x.fate, x.day, f"{x.name}X" if x.fate == "renumbered" else None)
                for x in told
                if x.fate in ("cancelled", "ended", "renumbered")
            ],
            columns=["carrier", "contract_id", "event", "event_date", "new_contract_id"],
        ),
        "roster.csv": pd.DataFrame(
            [("Acme", "C0", "ANN", None)]
            + [
                ("Acme", x.name, "BOB", x.day)
                for x in contracts
                if x.fate == "reassigned" and x.told <= day
            ],
            columns=["carrier", "contract_id", "advisor_id", "effective_date"],
        ),
    }
    for name, rows in tables.items():
        write_csv(desk.folder / name, rows)
    options = ["--events", "events.csv", "--roster", "roster.csv", "--fee-schedules", "tiers.csv"]
    desk.run(day, "book.csv", *options, "--prefer", "reported", "--without", "sizing")


@pytest.mark.parametrize(("seed", "timing"), [(1, "arrears"), (2, "advance"), (3, "advance")])
def test_issued_lines_never_change_and_add_up_to_what_is_owed(tmp_path, seed, timing):
    desk, chance = Desk(tmp_path), random.Random(seed)
    contracts, lines = list(contracts_of(chance)), []
    write_csv(tmp_path / "curves.csv", pd.concat(curve_on(str(day)) for day in DATES))
    (tmp_path / "tiers.csv").write_text(TIERS)
    billed = DATES[1:] if timing == "arrears" else ENDS[1:]

    for at, day in enumerate(DATES):
        run(desk, contracts, day, day)
        if at in (3, 5):
            restated = chance.choice(DATES[:at])
            for contract in chance.sample(contracts, 4):
                contract.values[restated] += chance.randint(-50_000, 50_000)
            run(desk, contracts, restated, day)
        if (end := ENDS[at + (timing == "advance")]) in billed:
            options = ["--timing", timing, "--despite-doubts", "--out", "out"]
            desk("invoices", "--period", f"{end:%Y-%m}", "--issue", *options)
            now = desk.query(
                "from marts.fct_invoice_lines order by issued_at, household_id, line_number"
            )
            assert now[: len(lines)] == lines
            lines = now

    expected = Counter()
    for household in {x.household for x in contracts}:
        own = [x for x in contracts if x.household == household]
        expected[household] = sum(in_cents(owed(own, end, timing)) for end in billed)
    found = (
        "select household_id, (100 * sum(fee))::bigint from marts.fct_invoice_lines group by all"
    )
    assert Counter(dict(desk.query(found))) == expected
    debited = pd.concat(pd.read_csv(x) for x in tmp_path.glob("out/*/debits_*.csv"))
    assert round(100 * debited["fee"].sum()) == expected.total()
    assert desk.one("select count(*) from marts.fct_invoice_lines where kind = 'adjustment'") > 5
    assert desk.query("from marts.fct_pending_adjustments") == []
