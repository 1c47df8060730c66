"""Spreads from a warehouse's own sales, and spreads that have dates."""

import re
from datetime import date

import numpy as np
import pandas as pd
import pytest

from income_value import value_contracts
from income_value.wording import SUGGESTED_SPREAD
from support import DATA, JOINT, ROOT, book, read_text_table, write_csv
from support.close import Desk

KNOWN_SPREAD, DAY = 0.83, "2025-12-31"
DAYS = pd.bdate_range("2025-10-01", DAY)
# Rates climb by a point over the quarter, so one day's would not serve for all.
TREASURY = pd.DataFrame({"Date": DAYS.date}).assign(
    **{
        f"{n} Yr": (base + np.linspace(0, 1, len(DAYS))).round(2)
        for n, base in [(1, 3.5), (5, 3.6), (10, 4), (30, 4.6)]
    }
)


@pytest.fixture(scope="module")
def sales():
    """200 contracts, each at its own day's price, with noise of 2% and a few wrong rows."""
    rng = np.random.default_rng(0)
    forms = [
        {},
        JOINT,
        {"payout_option": "LC", "certain_period": 20},
        {"payout_option": "PC", "certain_period": 10},
    ]
    sold = []
    for issued in DAYS[3::6][:10]:
        contracts = book(*(forms[n % 4] for n in range(20))).assign(
            issue_date=issued.date(),
            primary_birth_date=[date(year, 3, 9) for year in rng.integers(1945, 1968, 20)],
            payment_start_date=(issued + pd.offsets.MonthBegin(1)).date(),
        )
        prices = value_contracts(contracts, issued, treasury=TREASURY, spread_pct=KNOWN_SPREAD)
        sold.append(contracts.assign(premium=prices["income_value"].astype(float)))
    rows = pd.concat(sold, ignore_index=True).assign(contract_id=lambda x: x.index)
    rows["premium"] = (rows["premium"] * rng.normal(1, 0.02, len(rows))).round(2)
    rows.loc[:7, "premium"] *= [100, 0.01, 12, 2, 0.5, 1.3, 1.3, 1.3]
    return rows.assign(premium=rows["premium"].round(2))


@pytest.fixture
def firm(tmp_path):
    write_csv(tmp_path / "treasury.csv", TREASURY)
    (tmp_path / "income_value.yml").write_text("treasury: treasury.csv\nspread_history: spreads/*")
    (tmp_path / "spreads").mkdir()
    (tmp_path / "spreads" / "first.csv").write_text("from_date,spread_pct\n2025-10-01,0.05")
    return Desk(tmp_path)


@pytest.mark.parametrize("column", ["payment_amount", "premium"])
def test_amounts_in_cents_are_not_blamed_on_the_spread(firm, sales, column):
    write_csv(firm.folder / "book.csv", sales.assign(**{column: sales[column].astype(float) * 100}))
    done = firm("run", "book.csv", "--as-of", DAY)
    assert "(premiums)" in done.stdout
    assert "The spread may be" not in done.stderr


def test_a_known_spread_is_recovered_and_then_holds_from_its_date(firm, sales):
    write_csv(firm.folder / "book.csv", sales)
    notes = firm("run", "book.csv", "--as-of", DAY).stderr
    assert re.search(r"valued \d\.\d% above their premiums.* may be too low", notes)

    done = firm("calibrate", "--from-sales", "--as-of", DAY, "--out", "spreads/december.csv")
    [spread] = set(
        read_text_table(firm.folder / "spreads/december.csv")["spread_pct"].astype(float)
    )
    used, margin = re.search(r"Used (\d+); .* within (\S+) at 95%", done.words).groups()
    assert abs(spread - KNOWN_SPREAD) < min(0.05, float(margin))
    assert "Sales 200, issued from 2025-10-06" in done.words and 188 <= int(used) <= 192

    assert "their premiums" not in firm("run", "book.csv", "--as-of", DAY).stderr
    used_rates = (
        "select distinct spread_pct from marts.fct_curve_annual_rates "
        "where run_id = ? and spread_pct is not null"
    )
    assert firm.query(used_rates, firm.latest_run()) == [(spread,)]
    firm("run", "book.csv", "--as-of", "2025-12-30")
    assert firm.query(used_rates, firm.latest_run()) == [(0.05,)]


def test_too_few_sales_write_nothing(firm, sales):
    write_csv(firm.folder / "book.csv", sales)
    firm("run", "book.csv", "--as-of", DAY)
    done = firm(
        "calibrate", "--from-sales", "--days", 3, "--as-of", DAY, "--out", "c.csv", expect=1
    )
    assert "0 could be used" in done.stderr and not (firm.folder / "c.csv").exists()


def quoted(firm, day, *flags, **options):
    man = ["--age", 70, "--gender", "M", "--payment", 1000]
    return firm("quote", *man, "--as-of", day, *flags, **options)


def test_a_spread_that_starts_on_a_sunday_holds_that_day(firm):
    (firm.folder / "spreads" / "next.csv").write_text("from_date,spread_pct\n2025-11-30,1.5")
    values = [
        re.search(r"\$[\d,]{7,}\.\d\d", quoted(firm, day, *flags).stdout.split("INCOME VALUE")[1])[
            0
        ]
        for day, spread in [("2025-11-29", 0.05), ("2025-11-30", 1.5)]
        for flags in ([], ["--spread", spread])
    ]
    assert values[0] == values[1] != values[2] == values[3]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("from_date,spread_pct\n2025-10-01,0.6", "duplicate"),
        (
            "from_date,tenor_years,spread_pct\n2025-11-01,10,0.6",
            "or one for each of 1, 5, 10 and 30",
        ),
        ("from_date,spread_pct\n2025-11-01,60", "outside -10 to 10"),
    ],
)
def test_a_wrong_history_is_refused(firm, rows, message):
    (firm.folder / "spreads" / "next.csv").write_text(rows)
    assert message in quoted(firm, DAY, expect=2).stderr


def test_there_is_one_suggestion_and_its_errors_are_true(tmp_path):
    desk = Desk(tmp_path)
    assert SUGGESTED_SPREAD in quoted(desk, DAY, expect=2).stderr
    desk("init")
    template = (tmp_path / "income_value.yml").read_text().replace("## ", "")
    assert SUGGESTED_SPREAD in " ".join(template.split()) and "# spreads_pct: 0.55" in template
    assert "--spread 0.55" in (ROOT / "docs" / "guides" / "curves.md").read_text()

    quotes = pd.read_csv(DATA / "market" / "immediate_2025.csv")
    contracts = book(*[{}] * len(quotes)).assign(
        payment_amount=quotes["monthly_income"],
        payment_start_date="2025-07-03",
        lives_type=np.where(quotes["joint_age"].isna(), "S", "J"),
        primary_gender=quotes["gender"],
        secondary_gender=quotes["joint_gender"],
        primary_birth_date=[f"{2025 - x}-06-03" for x in quotes["age"]],
        secondary_birth_date=[
            f"{2025 - x:.0f}-06-03" if x > 0 else None for x in quotes["joint_age"]
        ],
    )
    market = {"treasury": DATA / "market" / "treasury.csv", "spread_pct": 0.55}
    errors = (
        value_contracts(contracts, "2025-06-03", **market)["income_value"].astype(float) / 1e5 - 1
    )
    assert -0.01 < errors.min() < 0 and 0.06 < errors.max() < 0.07
