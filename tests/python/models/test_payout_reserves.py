"""Annuitized books against the law. The worked values are model-computed."""

from datetime import date

import pandas as pd
import pytest

from income_value.errors import InputError
from income_value.feeds.reserves import read_bucket_rates, read_statutory_rates
from income_value.feeds.tables.reader import ReadOptions
from support import DATA, JOINT, VALUES_ONLY, book, curve_on, frame, read_text_table, write_csv
from support.close import Desk

YEAR_END = "2025-12-31"
ISSUED = {"issue_date": "2024-05-01", "payment_start_date": "2024-06-01"}
BUCKET_RATES = (
    "year,quarter,bucket,rate_pct\n2024,2,A,4.25\n2024,2,B,4.5\n2024,2,C,4.75\n2024,2,d,5"
)


def reserved(desk, day, contracts, *flags):
    """The mart by contract, and the command's notes."""
    write_csv(desk.folder / "book.csv", contracts)
    write_csv(desk.folder / "curve.csv", curve_on(day))
    done = desk.run(day, "book.csv", *VALUES_ONLY, *flags, curve="curve.csv")
    return reserves_on(desk, day), done.stderr


def reserves_on(desk, day):
    rows = frame(desk.warehouse, f"from marts.fct_payout_reserves where valuation_date = '{day}'")
    return rows.set_index("contract_id")


def named(contracts):
    return book(*(row | {"contract_id": name} for name, row in contracts.items()))


def file(desk, name, text):
    (desk.folder / name).write_text(text)
    return name


def aged(age, **terms):
    return ISSUED | {"primary_birth_date": str(date(2024 - age, 5, 1))} | terms


def certain(years, option="LC"):
    return {"payout_option": option, "certain_period": str(years)}


def refund(premium, option="IR", **terms):
    return {"payout_option": option, "premium": str(premium), **terms}


def starting(day):
    return {"payment_start_date": day, "deferral_death_benefit": "NONE"}


def deferred_to(day):
    return {"issue_date": "2014-06-01", "primary_birth_date": "1959-06-01", **starting(day)}


# Each with its reference period and bucket.
BUCKETS = {
    "65 life only": (aged(65), 0, "D"),
    "75 with 10 certain": (aged(75, **certain(10)), 10, "C"),
    "85 life only": (aged(85), 0, "B"),
    "92 with 5 certain": (aged(92, **certain(5)), 5, "A"),
    "10 certain only": (aged(60, **certain(10, "PC")), 10, "B"),
    "70 on the day": (aged(70), 0, "C"),
    "70 the day after": (aged(70, primary_birth_date="1954-05-02"), 0, "D"),
    "the younger of two": (aged(85, **JOINT), 0, "C"),
    "the younger has died": (aged(85, **JOINT, secondary_death_date="2025-01-05"), 0, "C"),
    "yearly, the last of 6": (aged(92, **certain(6), payment_frequency="BD"), 5, "A"),
    "deferred 10.4 years": (aged(85, **starting("2034-10-01")), 10, "B"),
    "deferred 10.5 years": (aged(85, **starting("2034-11-01")), 11, "C"),
    "installment refund": (aged(85, **refund(132_000)), 11, "C"),
    "cash refund": (aged(85, **refund(132_000, "CR")), 0, "B"),
    # It began at 1,000. Ten years pay 150,935, and the rest takes under a month.
    "rising refund": (
        aged(85, **refund(152_000, payment_increase_pct="5", payment_amount="1050")),
        10,
        "B",
    ),
    "jumbo": (aged(65, premium="250000000", payment_amount="1500000"), 0, "D"),
}
OTHERS = {
    "deferred 25 years": deferred_to("2039-06-01"),
    "deferred 20 years": deferred_to("2034-06-01"),
    "and a day": deferred_to("2034-06-02"),
    "immediate": deferred_to("2014-07-01"),
    "own rate": deferred_to("2039-06-01"),
    "settlement": aged(65),
    "no such table": aged(65),
    "first quarter": aged(65, issue_date="2024-03-31"),
    "last year": aged(85, issue_date="2023-12-31"),
    "variable": aged(65, payout_type="V", assumed_interest_rate_pct="3.5"),
}


@pytest.fixture(scope="module")
def mixed_book(built_once):
    def build(folder):
        desk = Desk(folder)
        own = (
            "carrier,contract_id,rate_pct,statutory_table\nunspecified,own rate,4.5,\n"
            "unspecified,settlement,,iam1983\nunspecified,no such table,,GAM94"
        )
        yields = "year,avg_12m_pct,avg_36m_pct\n2014,4.75,4.75\n2024,5,5"
        _, notes = reserved(
            *(desk, YEAR_END, named({name: x[0] for name, x in BUCKETS.items()} | OTHERS)),
            *("--reference-yields", file(desk, "yields.csv", yields)),
            *("--bucket-rates", file(desk, "buckets.csv", BUCKET_RATES)),
            *("--statutory-rates", file(desk, "own.csv", own)),
        )
        file(desk, "notes.txt", notes)

    folder = built_once("payout_reserves", build)
    return reserves_on(Desk(folder), YEAR_END), (folder / "notes.txt").read_text()


def test_a_deferred_income_annuity_takes_the_weight_for_its_deferral(mixed_book):
    rows, _ = mixed_book
    figures = rows[["valuation_rate_pct", "statutory_reserve", "rate_source"]]
    assert figures.loc["deferred 25 years"].tolist() == [3.75, 42_568.96, "formula"]
    assert figures.loc["own rate"].tolist() == [4.5, 37_001.84, "contract"]
    rates = rows["valuation_rate_pct"]
    assert rates[["immediate", "deferred 20 years", "and a day"]].tolist() == [4.5, 4.25, 3.75]


def test_issues_from_2018_take_their_buckets_rate(mixed_book):
    rows, _ = mixed_book
    rates = {"A": 4.25, "B": 4.5, "C": 4.75, "D": 5}
    found = rows[["reference_period_years", "rate_bucket", "valuation_rate_pct"]]
    assert {name: found.loc[name].tolist() for name in BUCKETS} == {
        name: [years, bucket, rates[bucket]] for name, (_, years, bucket) in BUCKETS.items()
    }
    assert rows.loc["variable", ["valuation_rate_pct", "rate_source"]].tolist() == [3.5, "air"]
    assert pd.isna(rows["rate_bucket"]["variable"])


def test_what_is_missing_is_said_beside_the_figure_and_counted(mixed_book):
    rows, notes = mixed_book
    assert rows["why_no_reserve"].dropna().to_dict() == {
        "first quarter": 'the bucket rates have no row for "2024 Q1 D"',
        "last year": 'the bucket rates have no row for "2023 Q4 B"',
        "no such table": 'statutory_table "GAM94" is not one of A2000, IAM1983, IAM2012',
    }
    assert (rows["statutory_reserve"].isna() == rows["why_no_reserve"].notna()).all()
    assert rows["warnings"].dropna().index.tolist() == ["jumbo"]
    assert "no statutory reserve for 2 contracts: the bucket rates have no row" in notes
    assert "a warning on 1 statutory reserve: VM-V gives a contract of $250 million" in notes


def test_a_contract_names_its_table(mixed_book):
    rows, _ = mixed_book
    settlement, usual = rows.loc["settlement"], rows.loc["65 life only"]
    assert (settlement["mortality_table"], usual["mortality_table"]) == ("IAM1983", "IAM2012")
    assert settlement["valuation_rate_pct"] == usual["valuation_rate_pct"]
    assert settlement["statutory_reserve"] < 0.9 * usual["statutory_reserve"]


def test_lifelibs_contracts_tie_to_the_cent(desk):
    contracts = read_text_table(DATA / "reserves" / "lifelib_contracts.csv")
    rows, _ = reserved(desk, "2025-01-01", contracts, "--statutory-rate", 5)
    expected = contracts.set_index("contract_id")["lifelib_value"].astype(float)
    assert len(expected) == 30
    assert rows["statutory_reserve"].to_dict() == expected.to_dict()


def test_a_reserve_moves_smoothly_over_new_year(desk):
    man = {"issue_date": "2020-06-15", "payment_start_date": "2020-06-15"}
    man |= {"primary_birth_date": "1955-06-15"}
    contracts = book(man, man | JOINT, man | {"primary_birth_date": "1955-12-15"})
    before, after = (
        reserved(desk, day, contracts, "--statutory-rate", 4)[0]["statutory_reserve"]
        for day in (YEAR_END, "2026-01-01")
    )
    assert (after - before).between(15, 35).tolist() == [True] * 3


def test_a_date_remembers_its_bucket_rates_and_undo_brings_back_the_old(desk):
    def rate():
        return reserves_on(desk, YEAR_END).loc["A1", ["valuation_rate_pct", "rate_source"]].tolist()

    contracts = book(aged(65, carrier="Acme"))
    reserved(desk, YEAR_END, contracts, "--bucket-rates", file(desk, "b.csv", BUCKET_RATES))
    late = book(aged(85, carrier="Birch", contract_id="B1"))
    rows, _ = reserved(desk, YEAR_END, late)
    assert rows["valuation_rate_pct"].to_dict() == {"A1": 5, "B1": 4.5}

    _, notes = reserved(desk, YEAR_END, late, "--statutory-rate", 3)
    assert rate() == [3, "setting"]
    assert "The one statutory rate replaces a bucket's on 2 contracts" in notes
    desk("undo")
    assert rate() == [5, "bucket"]


@pytest.mark.parametrize(
    ("reader", "text", "message"),
    [
        (read_statutory_rates, "carrier,contract_id,rate\nAcme,A1,4", "give a rate_pct"),
        (read_bucket_rates, "year,quarter,bucket,rate_pct\n2024,2,E,4", "not one of A, B, C, D"),
        (read_bucket_rates, "year,quarter,bucket,rate_pct\n2024,2,A,0.04", "look like fractions"),
        (read_bucket_rates, f"{BUCKET_RATES}\n2024,2,A,4", "duplicate"),
    ],
)
def test_bad_rates_are_refused(tmp_path, reader, text, message):
    (tmp_path / "r.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        reader(tmp_path / "r.csv", ReadOptions())
