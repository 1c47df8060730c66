"""Carriers that each compute in their own way, simulated by runs of their own."""

from datetime import date

import pandas as pd
import pytest

from income_value import value_contracts
from income_value.feeds.samples.book import sample_book
from income_value.feeds.samples.history import books_over_time
from support import curve_on, frame, read_text_table, write_csv
from support.close import Desk

SPRING, DECEMBER, FRIDAY, TODAY = (
    date(2024, 4, 17),
    date(2024, 12, 31),
    date(2025, 1, 10),
    date(2025, 1, 15),
)
CURVES = pd.concat(
    curve_on(day, shift=n / 10) for n, day in enumerate([SPRING, DECEMBER, FRIDAY, TODAY])
)


def simulated():
    latest = sample_book(700, TODAY, seed=5).read_pandas()
    latest = latest[latest["issue_date"] < str(SPRING)].reset_index(drop=True)
    on_the_day = latest.index % 4 == 0
    latest.loc[on_the_day, "payment_start_date"] = latest["payment_start_date"].str[:8] + "15"
    books = dict(books_over_time(latest, [SPRING, DECEMBER, TODAY], seed=5))
    contracts = books[TODAY]

    def values(day=TODAY, rows=contracts, curve=CURVES, **basis):
        results = value_contracts(rows, day, curve=curve, cpi_rate_pct=2.5, **basis)
        return contracts["contract_id"].map(results.set_index("contract_id")["income_value"])

    # What a day adds to the payments made is what fell due on it.
    paid = [
        value_contracts(contracts, day, curve=CURVES, cpi_rate_pct=2.5)["payments_to_date"]
        for day in (TODAY, date(2025, 1, 16))
    ]
    ours, nearest = values(), values(age_rule="nearest_birthday")
    due = contracts["payment_amount"].astype(float).where((paid[1] > paid[0]) & (ours > 0), 0)
    return contracts, {
        "agrees": ours,
        "age_last_birthday": values(age_rule="last_birthday"),
        "age_nearest_birthday": nearest,
        "excludes_payment_due": ours - due,
        "age_nearest_birthday+excludes_payment_due": nearest - due,
        "earlier_date": values(DECEMBER, books[DECEMBER]),
        "earlier_date, stated": values(SPRING, books[SPRING]),
        "earlier_curve": values(curve=CURVES[CURVES["curve_date"] == FRIDAY]),
        "rounding": ours.round(),
        "in_cents": 100 * ours,
        "unexplained": 1.05 * ours,
    }


@pytest.fixture(scope="module")
def reconciled(built_once):
    """Each carrier is named after its convention. Its first contract is 5% out."""

    def build(folder):
        contracts, figures = simulated()
        books = [
            contracts.assign(
                carrier=name,
                reported_value=(values * (1 + 0.05 * (values.index == 0))).round(2),
                reported_value_date=str(SPRING) if "stated" in name else None,
            )
            for name, values in figures.items()
        ]
        write_csv(folder / "curves.csv", CURVES)
        desk = Desk(folder)
        desk.uses_dbt = True
        desk.run(TODAY, write_csv(folder / "book.csv", pd.concat(books)), "--cpi-rate", 2.5)

    return Desk(built_once("reconciled", build))


def test_each_convention_is_diagnosed_and_a_planted_error_is_not(reconciled):
    rows = frame(reconciled.warehouse, "from marts.fct_reconciliation order by contract_id")
    is_planted = rows["contract_id"] == rows["contract_id"][0]
    assert set(rows[is_planted]["likely_cause"]) == {"unexplained"}
    assert ((rows["difference"].abs() <= 0.01) == (rows["likely_cause"] == "agrees")).all()

    moved = rows[~is_planted & (rows["likely_cause"] != "agrees")]
    assert moved["carrier"].nunique() == 10
    for carrier, its in moved.groupby("carrier"):
        parts = set(carrier.removesuffix(", stated").split("+"))
        is_right = its["likely_cause"].map(lambda x, parts=parts: set(x.split("+")) <= parts)
        assert len(its) > 80 and is_right.mean() >= (1 if carrier == "unexplained" else 0.95), (
            carrier
        )
    assert set(moved.query("carrier == 'earlier_date'")["reproduced_on"].dropna().dt.date) == {
        DECEMBER
    }


def test_the_command_infers_each_convention_and_writes_the_outliers(reconciled, tmp_path):
    carriers = reconciled.json("reconcile")["carriers"]
    found = {x["carrier"]: "+".join(sorted(x["convention"])) for x in carriers}
    odd = {"agrees": "", "unexplained": "", "earlier_date, stated": "earlier_date"}
    assert found == {name: name for name in found} | odd

    done = reconciled("reconcile", "--carrier", "age_last_birthday", "--out", tmp_path / "back.csv")

    assert "Convention age_last_birthday" in done.words and "nearest" not in done.words
    [row] = read_text_table(tmp_path / "back.csv").to_dict("records")
    assert (row["carrier"], row["likely_cause"]) == ("age_last_birthday", "unexplained")
    assert (
        "No contract of Nobody" in reconciled("reconcile", "--carrier", "Nobody", expect=2).stderr
    )
