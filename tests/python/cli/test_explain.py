import pandas as pd
import pytest

from income_value.errors import InputError
from income_value.jobs.explain import explain_contract
from support import AS_OF, DATA, book, income_value, query, run, write_csv


@pytest.fixture(scope="module")
def warehouse(built_once):
    def build(folder):
        appendix_d = {
            "contract_id": "D",
            "carrier": "Acme",
            "payment_start_date": AS_OF,
            "primary_birth_date": "1927-02-14",
            "payout_option": "LC",
            "certain_period": "10",
        }
        both = [{"contract_id": "SAME", "carrier": name} for name in ("Acme", "Zenith")]
        yearly = {
            "contract_id": "YEARLY",
            "payment_start_date": "2011-12-15",
            "payment_frequency": "BD",
            "payout_option": "PC",
            "certain_period": "3",
        }
        contracts = book(appendix_d, *both, {"contract_id": "BAD", "payout_option": "CR"}, yearly)
        run(folder / "w.duckdb", write_csv(folder / "book.csv", contracts))

    return built_once("explain", build) / "w.duckdb"


def test_the_trace_is_appendix_ds_to_its_printed_digits(warehouse, tmp_path):
    done = income_value("explain", "D", "--warehouse", warehouse, "--csv", tmp_path / "trace.csv")

    printed = pd.read_csv(DATA / "appendix_d_trace.csv", index_col="month")
    trace = pd.read_csv(tmp_path / "trace.csv", index_col="month")
    last_digits = ((trace.loc[printed.index, printed.columns].round(8) - printed) * 1e8).round()
    # The paper prints its spreads rounded, which tips two of 191 cells over a half.
    assert {cell: off for cell, off in last_digits.stack().dropna().items() if off} == {
        (366, "cumulative_apv"): -1,
        (372, "discount"): -1,
    }
    assert round(trace["cumulative_apv"].iloc[-1], 7) == 121.9986443
    assert "(APV) = 121.9986443" in done.stdout
    assert "INCOME VALUE = $121,998.64" in done.stdout
    assert done.stderr == ""


def test_every_trace_adds_up_to_its_published_value(worked_warehouse):
    values = query(
        worked_warehouse, "select contract_id, income_value from marts.fct_income_values"
    )
    for contract_id, value in values:
        terms = explain_contract(worked_warehouse, contract_id).trace["present_value"].to_pylist()
        assert f"{sum(terms):.2f}" == str(value), contract_id


@pytest.mark.parametrize(
    ("contract_id", "message"),
    [
        ("NOBODY", "has no contract NOBODY"),
        ("SAME", "Acme and Zenith each have a contract SAME"),
        ("BAD", "rejected on 2012-02-14 .* row 5.: premium is missing"),
    ],
)
def test_what_cannot_be_explained_says_why(warehouse, contract_id, message):
    with pytest.raises(InputError, match=message):
        explain_contract(warehouse, contract_id)


def test_a_carrier_tells_two_contracts_apart(warehouse):
    assert explain_contract(warehouse, "SAME", carrier="Zenith").contract["carrier"] == "Zenith"


@pytest.mark.parametrize("by", ["year", "calendar-year"])
def test_the_years_add_up_to_the_published_value(worked_warehouse, by):
    values = query(
        worked_warehouse,
        "select contract_id, income_value from marts.fct_income_values "
        "where contract_id in ('W01', 'W12', 'W13', 'W15', 'W31', 'W41', 'W54')",
    )
    assert len(values) == 7
    for contract_id, value in values:
        years = explain_contract(worked_warehouse, contract_id, by=by).trace
        assert sum(years["present_value"].to_pylist()) == value, contract_id


@pytest.mark.parametrize("by", ["year", "calendar-year"])
def test_the_years_end_with_the_last_payment(warehouse, by):
    years = explain_contract(warehouse, "YEARLY", by=by).trace
    assert years["payments"].to_pylist() == [1000, 1000]


def test_a_year_is_twelve_of_the_months(warehouse, desk):
    done = desk("explain", "D", "--warehouse", warehouse, "--by", "year", "--out", "years.csv")
    years = pd.read_csv(desk.folder / "years.csv")
    months = explain_contract(warehouse, "D").trace.to_pandas()

    assert "1 2012-02-14 2013-01-14 85 12,000.00 12,000.00" in done.words
    assert "(APV) = 121.9986443" in done.stdout
    assert list(years["cumulative_value"][:30]) == list(
        months["cumulative_value"][11:360:12].round(2)
    )
    calendar = explain_contract(warehouse, "D", by="calendar-year").trace.to_pylist()
    assert [(x["year"], x["payments"]) for x in calendar[:2]] == [(2012, 11_000), (2013, 12_000)]
