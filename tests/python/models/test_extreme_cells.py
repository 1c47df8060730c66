"""No cell that can be parsed stops a build: every row is valued or rejected."""

import random
from datetime import date

import pandas as pd
import pytest

from income_value.catalogue.column import Kind
from income_value.feeds.samples.book import sample_book
from income_value.feeds.samples.deferred import sample_deferred_book
from income_value.feeds.samples.rmd import sample_rmd_book
from income_value.jobs.subjects import SUBJECTS
from income_value.project import seed_paths
from support import curve_on, models_of, write_csv

DAY = date(2011, 12, 31)
NUMBERS = [
    *(
        "9999999999.99999999",
        "9999999999.995",
        "-9999999999.99",
        "999999999",
        "2147483648",
        "99999",
    ),
    *(
        "0.00000001",
        "-0.00000001",
        "0",
        "1e9",
        "1e300",
        "1e-300",
        "9" * 60,
        "25",
        "-25",
        "100",
        "150",
    ),
]
DATES = [
    "1850-01-01",
    "2299-12-31",
    "0001-01-02",
    "9999-12-30",
    "1900-02-28",
    str(DAY),
    "2012-01-01",
]
WORDS = ["x" * 5_000, "'; --", "\u202e\U0001f600", "0", "-1e300"]
EXTREMES = {Kind.TEXT: WORDS, Kind.CODE: WORDS, Kind.DATE: DATES}


def extreme_book(subject, plain, seed):
    """Each extreme in each column of several contracts, and then many at once."""
    chance, rows = random.Random(seed), plain.to_dict("records")
    columns = {x.name: EXTREMES.get(x.kind, NUMBERS) for x in SUBJECTS[subject].book.columns}
    for name in ("contract_id", "own_columns"):
        columns.pop(name, None)
    changes = [{name: x} for name, extremes in columns.items() for x in extremes for _ in range(12)]
    for _ in range(3_000):
        names = chance.sample([name for name, x in columns.items() if x is not WORDS], 3)
        changes.append({name: chance.choice(columns[name]) for name in names})
    return pd.DataFrame(
        chance.choice(rows) | change | {"contract_id": f"C{number}"}
        for number, change in enumerate(changes)
    )


@pytest.mark.parametrize("seed", [1])
def test_income_annuities_through_every_mart_and_two_months(desk, seed):
    rows = extreme_book("income_value", sample_book(2_000, DAY, seed).read_pandas(), seed)
    write_csv(desk.folder / "book.csv", rows)
    write_csv(desk.folder / "curves.csv", curve_on(DAY, "2012-01-31"))
    groups = [x for name in ("statements", "cash-flows", "shocks") for x in ("--with", name)]
    for day in (DAY, "2012-01-31"):
        desk.run(day, "book.csv", "--cpi-rate", 25, "--statutory-rate", 5, *groups)
    counts = "select rows_read, contracts_valued, rows_rejected + rows_received from marts.runs"
    for read, valued, others in desk.query(counts):
        assert read == len(rows) == valued + others and min(valued, others) > 1_000


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.parametrize(
    ("subject", "make", "marts", "options"),
    [
        ("rmd", sample_rmd_book, ["fct_entire_interests"], {"rmd_date": DAY}),
        (
            "reserves",
            sample_deferred_book,
            ["fct_statutory_reserves"],
            {"valuation_date": DAY, "reference_yields": seed_paths()["sample_reference_yields"]},
        ),
    ],
    ids=["rmd", "reserves"],
)
def test_the_other_two_books(subject, make, marts, options, seed):
    rows = extreme_book(subject, make(500, DAY, seed), seed)
    valued, rejected = models_of(subject, rows, *marts, f"int_rejections__{subject}", **options)
    assert sorted([*valued["contract_id"], *rejected["contract_id"]]) == sorted(rows["contract_id"])
    assert min(len(valued), len(rejected)) > 100
