from decimal import ROUND_HALF_UP, Decimal

import pytest

from income_value import value_contracts
from support import curve_on, frame, query, story
from support.story import DECEMBER, JANUARY, NOVEMBER


def value_of(history, condition, day=DECEMBER):
    sql = "select sum(income_value) from marts.fct_income_values where valuation_date = ?"
    return query(history, f"{sql} and {condition}", day)[0][0]


def one(history, mart, condition, day=DECEMBER):
    sql = f"select row from marts.{mart} as row where valuation_date = ? and {condition}"
    [(row,)] = query(history, sql, day)
    return row


@pytest.mark.parametrize(
    "mart", ["fct_advisor_aum", "fct_distributor_aum", "fct_household_aum", "fct_carrier_coverage"]
)
def test_aum_ties_on_every_date(history, mart):
    totals = "select valuation_date, sum(income_value) from marts.{} group by 1 order by 1"
    assert query(history, totals.format(mart)) == query(history, totals.format("fct_income_values"))


def test_a_drop_in_aum_explains_itself(history):
    advisor = one(history, "fct_advisor_aum", "advisor_id = 'V1'", JANUARY)
    assert (advisor["rows_rejected"], advisor["contracts_unreported"]) == (1, 1)
    assert advisor["missing_carriers"] == "Tardy"
    assert advisor["unreported_value"] == value_of(history, "carrier = 'Tardy'")
    assert one(history, "fct_advisor_aum", "advisor_id = 'V1'")["missing_carriers"] is None
    coverage = one(history, "fct_carrier_coverage", "carrier = 'Tardy'", JANUARY)
    assert (coverage["is_missing"], str(coverage["last_reported_date"])) == (True, DECEMBER)


def test_contracts_with_no_advisor_are_unassigned(history):
    row = one(history, "fct_advisor_aum", "distributor = 'Ours' and advisor_id = 'unassigned'")
    assert (row["income_value"], row["annual_income"]) == (
        value_of(history, "contract_id = 'refund'"),
        12_000,
    )


def test_statement_lines_follow_each_distributors_rule(history):
    ours = one(history, "fct_statement_lines", "household_id = 'H1'")
    assert ours["statement_total"] == value_of(history, "household_id = 'H1'") + 50_000
    assert ours["disclosure"] == "Our words"
    theirs = one(history, "fct_statement_lines", "household_id = 'H9'")
    assert (theirs["display"], theirs["statement_total"]) == ("separate", None)
    assert "not a cash value" in theirs["disclosure"]
    assert one(history, "fct_statement_lines", "household_id = 'Acme refund'")["is_complete"]


def test_fees_come_from_the_tiers_or_not_at_all(history):
    assets = value_of(history, "household_id = 'H1'") + 50_000
    fee = (1000 + (assets - 100_000) / 200).quantize(Decimal("0.01"), ROUND_HALF_UP)
    assert one(history, "fct_advisory_fees", "household_id = 'H1'")["annual_fee"] == fee
    assert one(history, "fct_advisory_fees", "household_id = 'H9'")["annual_fee"] is None


def test_the_five_measures(history):
    certain = one(history, "fct_contract_measures", "contract_id = 'certain'")
    commuted = sum(1000 * 1.06 ** -((month + 1 / 31) / 12) for month in range(17))
    assert float(certain["commuted_value"]) == round(commuted, 2)
    assert (certain["death_benefit"], certain["payments_to_date"]) == (17_000, 7_000)
    refund = one(history, "fct_contract_measures", "contract_id = 'refund'")
    assert (refund["premium"], refund["payments_to_date"]) == (200_000, 127_000)
    assert (refund["death_benefit"], refund["commuted_value"]) == (73_000, 0)
    assert one(history, "fct_contract_measures", "contract_id = 'steady'")["death_benefit"] == 0


def test_year_end_values_hold_all_but_the_non_qualified(history):
    statuses = dict(query(history, "select contract_id, tax_status from marts.fct_year_end_values"))
    assert (statuses["steady"], statuses["refund"]) == ("qualified", "unknown")
    assert "certain" not in statuses


def test_sizing_is_built_unless_switched_off(history):
    dates = query(history, "select distinct valuation_date::varchar from marts.fct_market_segments")
    assert sorted(dates) == [(DECEMBER,), (JANUARY,)]
    assert query(history, "select min(valuation_date)::varchar from marts.fct_income_values") == [
        (NOVEMBER,)
    ]


def test_carrier_shares_and_the_survey_mix(history):
    acme = one(history, "fct_carrier_shares", "dimension = 'all' and carrier = 'Acme'")
    share = value_of(history, "carrier = 'Acme'") / value_of(history, "true")
    assert acme["carrier_share"] == pytest.approx(float(share))
    joint = one(history, "fct_survey_mix", "category = 'joint'")
    assert round(joint["survey_share"], 4) == 0.2866  # as the survey prints it
    assert joint["income_value"] == value_of(history, "lives_type = 'J'")
    assert one(history, "fct_survey_mix", "category = 'Roth IRA'")["book_share"] == 0.5


@pytest.mark.parametrize(("shock", "shift"), [("rates up 100 bp", 1), ("rates down 100 bp", -1)])
def test_a_rate_shock_is_a_run_on_the_shifted_curve(history, shock, shift):
    curve = curve_on(DECEMBER, shift=shift)
    expected = value_contracts(story.book_on(DECEMBER), DECEMBER, curve=curve, cpi_rate_pct=2)
    [(total,)] = query(
        history, "select sum(shocked_value) from marts.fct_value_shocks where shock = ?", shock
    )
    assert float(total) == round(expected["income_value"].sum(), 2)


def test_lighter_mortality_raises_a_life_annuity(history):
    row = one(history, "fct_value_shocks", "carrier = 'Tardy' and shock like 'mortality%'")
    assert 0.02 < row["value_change"] / row["income_value"] < 0.06


def test_expected_cash_flows_by_year(history):
    flows = frame(
        history, "from marts.fct_expected_cash_flows where carrier = 'Tardy' order by years_ahead"
    )
    assert 11_800 < flows["expected_benefits"][0] < 12_000
    assert flows["expected_benefits"].is_monotonic_decreasing
    assert flows["years_ahead"].tolist() == list(range(1, len(flows) + 1))
    assert round(flows["present_value"].sum(), 2) == float(value_of(history, "carrier = 'Tardy'"))


def test_a_rule_for_a_misspelt_distributor_is_pointed_out(history):
    notes = history.with_name("notes.txt").read_text()
    assert 'statement rules match nothing in the book, such as "Orus"' in notes
    assert notes.count("match nothing") == 1
