import shutil

import pytest

from income_value import value_contracts
from support import curve_on, frame, query, story
from support.story import DECEMBER, JANUARY, NOVEMBER

ROLLING = {"payments", "interest", "survivorship", "mortality_step", "curve_change"}
PARTS = [*ROLLING, "new_business", "deaths_and_exits", "changed_terms", "reporting_gaps"]


def movements(warehouse, day):
    sql = f"from marts.fct_value_movements where valuation_date = '{day}'"
    return frame(warehouse, sql).set_index("contract_id")


@pytest.fixture(scope="module")
def january(history):
    return movements(history, JANUARY)


@pytest.mark.parametrize(
    ("contract", "kind", "parts"),
    [
        ("steady", "continuing", ROLLING),
        ("refund", "continuing", ROLLING),
        ("cola", "continuing", ROLLING),
        ("certain", "continuing", {"payments", "interest", "curve_change"}),
        ("new", "new", {"new_business"}),
        ("gone", "exited", {"deaths_and_exits"}),
        ("died", "continuing", {"payments", "interest", "survivorship", "deaths_and_exits"}),
        ("widowed", "continuing", ROLLING | {"deaths_and_exits"}),
        ("doubled", "continuing", ROLLING | {"changed_terms"}),
        ("spoilt", "rejected", {"reporting_gaps"}),
        ("late", "carrier_missing", {"reporting_gaps"}),
    ],
)
def test_each_event_shows_in_its_own_part(january, contract, kind, parts):
    row = january.loc[contract]
    assert row["movement_type"] == kind
    assert {part for part in PARTS if row[part]} == parts
    assert abs(row["unexplained"]) <= 0.03


def test_the_parts_of_a_plain_contract(history, january):
    steady, december = january.loc["steady"], movements(history, DECEMBER).loc["steady"]
    assert steady["payments"] == december["payments"] == -1000
    assert january.loc["cola", "payments"] == -1030
    assert december["curve_change"] == december["mortality_step"] == 0
    assert min(steady["interest"], december["survivorship"], steady["mortality_step"]) > 0


def test_the_curve_change_is_the_closing_value_less_that_on_the_opening_rates(january):
    contracts = story.book_on(JANUARY)
    old_rates = value_contracts(contracts, JANUARY, curve=curve_on(JANUARY), cpi_rate_pct=2)
    continuing = january[january["movement_type"] == "continuing"]
    on_old_rates = old_rates.set_index("contract_id")["income_value"][continuing.index]
    expected = (continuing["closing_value"] - on_old_rates).round(2)
    assert continuing["curve_change"].to_dict() == expected.to_dict()
    assert expected.min() < 0


def test_little_of_an_unchanged_book_is_unexplained(history):
    long_step = movements(history.with_name("before_december.duckdb"), JANUARY)
    for rows in (movements(history, DECEMBER), movements(history, JANUARY), long_step):
        same = rows[rows["carrier"] == "Same"]
        assert len(same) > 390
        assert same["unexplained"].abs().sum() < 0.0005 * same["closing_value"].sum()


def test_a_late_month_puts_its_neighbour_right(history, january):
    before = movements(history.with_name("before_december.duckdb"), JANUARY)
    assert {str(day.date()) for day in before["opening_date"]} == {NOVEMBER}
    assert {str(day.date()) for day in january["opening_date"]} == {DECEMBER}
    assert before.loc["steady", "payments"] == -2000
    december = movements(history, DECEMBER)["closing_value"]
    assert january["opening_value"].drop("new").to_dict() == december.to_dict()


def test_restating_one_carrier_keeps_the_rest_and_leaves_nothing_stale(history, tmp_path):
    warehouse = shutil.copyfile(history, tmp_path / "w.duckdb")
    tardy = story.book_on(DECEMBER).query("carrier == 'Tardy'").assign(payment_amount="3000")

    story.run_on(tmp_path, warehouse, DECEMBER, "--without", "aum", contracts=tardy)

    for day in (DECEMBER, JANUARY):
        now, was = movements(warehouse, day), movements(history, day)
        assert now.drop("late").sort_index().equals(was.drop("late").sort_index())
    restated = movements(warehouse, DECEMBER).loc["late"]
    assert restated["changed_terms"] > 0
    assert movements(warehouse, JANUARY).loc["late", "opening_value"] == restated["closing_value"]
    dates = "select distinct valuation_date::varchar from marts.fct_advisor_aum"
    assert sorted(query(warehouse, dates)) == [(NOVEMBER,), (JANUARY,)]
    shocked = "select income_value from marts.fct_value_shocks where carrier = 'Tardy'"
    assert {float(x) for (x,) in query(warehouse, shocked)} == {restated["closing_value"]}
