"""A small book to which one of everything happens, beside a random one that never changes."""

import shutil
from datetime import date

import pandas as pd

from support import JOINT, book, curve_on, run, write_csv
from support.random_books import random_book

NOVEMBER, DECEMBER, JANUARY = DATES = "2019-11-30", "2019-12-31", "2020-01-17"
SHIFTS = {NOVEMBER: 0, DECEMBER: 0, JANUARY: 0.5}
RIVAL = "Rival <script>document.title='hacked'</script> & Co"
OURS = {"carrier": "Acme", "distributor": "Ours", "advisor_id": "V1", "household_id": "H1"}
THEIRS = {
    "carrier": "Acme",
    "distributor": RIVAL,
    "advisor_id": "<img src=x>",
    "household_id": "H9",
}
HALF = JOINT | {"secondary_survivor_type": "P", "secondary_survivor_pct": "50"}
DIED = {"primary_death_date": "2020-01-10"}
CERTAIN = {"payout_option": "PC", "payment_start_date": "2019-06-01", "certain_period": "2"}

# Each contract in November, December and January. None is absent from the book.
CONTRACTS = {
    "steady": [{"fund_type": "Roth IRA"}] * 3,
    "certain": [CERTAIN | {"fund_type": "Non-Qualified"}] * 3,
    "refund": [
        {"payout_option": "CR", "premium": "200000", "household_id": None, "advisor_id": None}
    ]
    * 3,
    "cola": [
        {"payment_start_date": "2010-01-01", "payment_increase_pct": "3", "payment_amount": amount}
        for amount in ("1000", "1000", "1030")
    ],
    "new": [None, None, {}],
    "gone": [{}, {}, None],
    "died": [{}, {}, DIED],
    "widowed": [HALF, HALF, HALF | DIED | {"payment_amount": "500"}],
    "doubled": [{}, {}, {"payment_amount": "2000"}],
    "spoilt": [{}, {}, {"primary_gender": "?"}],
    "moved": [THEIRS, THEIRS, {}],
    "theirs": [THEIRS, THEIRS, THEIRS | {"payout_option": "SECRET"}],
    "loyal": [THEIRS] * 3,
    "late": [{"carrier": "Tardy"}, {"carrier": "Tardy"}, None],
    "their late": [THEIRS | {"carrier": "Hidden Life"}] * 2 + [None],
}


def book_on(day):
    at = DATES.index(day)
    story = book(
        *(
            OURS | x[at] | {"contract_id": name}
            for name, x in CONTRACTS.items()
            if x[at] is not None
        )
    )
    unchanged = random_book(400, date(2019, 11, 30), seed=3).assign(carrier="Same")
    return pd.concat([story, unchanged], ignore_index=True)


def curves():
    return pd.concat(curve_on(day, shift=shift) for day, shift in SHIFTS.items())


def run_on(folder, warehouse, day, *arguments, contracts=None):
    path = write_csv(folder / f"{day}.csv", book_on(day) if contracts is None else contracts)
    curve = write_csv(folder / "curves.csv", curves())
    return run(warehouse, path, "--curve", curve, "--cpi-rate", 2, *arguments, as_of=day)


def build(folder):
    tables = {
        "statement-rules": "distributor,display,disclosure\nOurs,included,Our words\nOrus,hidden,",
        "fee-schedules": "distributor,from_assets,annual_rate_pct\nOurs,0,1%\nOurs,100000,0.5%",
        "other-assets": 'distributor,household_id,other_assets\nOurs,H1,"$50,000.00"',
    }
    options = ["--with", "cash-flows", "--with", "shocks", "--commutation-rate", 6]
    for name, text in tables.items():
        (folder / name).write_text(text)
        options += [f"--{name}", folder / name]
    warehouse = folder / "w.duckdb"
    run_on(folder, warehouse, NOVEMBER, "--without", "sizing")
    run_on(folder, warehouse, JANUARY)
    shutil.copyfile(warehouse, folder / "before_december.duckdb")
    (folder / "notes.txt").write_text(run_on(folder, warehouse, DECEMBER, *options).stderr)
