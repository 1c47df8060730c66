import pandas as pd
import pytest

from income_value import value_contracts
from support import AS_OF, JOINT, LIFE_ONLY_VALUE, book

CHANGE = {
    "payout_change_date": "2020-01-01",
    "payout_change_amount": "10",
    "payout_change_qualifier": "P1",
    "payout_change_direction": "I",
}
REJECTED = [
    ({"contract_id": None}, "contract_id is missing"),
    ({"contract_id": "1.2E+11"}, "a spreadsheet has rounded"),
    ({"contract_id": "#N/A"}, "is a spreadsheet error"),
    ({"contract_id": "twice"}, "duplicate: this carrier has 2 rows"),
    ({"contract_id": " twice ", "payment_amount": "5"}, "duplicate: this carrier has 2 rows"),
    ({"payment_amount": None}, "payment_amount is missing"),
    ({"payment_amount": "0"}, "payment_amount must be more than zero"),
    ({"payment_amount": "(10.00)"}, "payment_amount must be more than zero"),
    ({"payment_amount": "NaN"}, "payment_amount is missing"),
    ({"payment_amount": "Inf"}, 'payment_amount "Inf" is not a number'),
    *(
        ({"primary_death_date": day, "primary_birth_date": "1899-01-01"}, "likely a zero date")
        for day in ("1969-12-31 19:00:00", "1900-01-01 00:00:00.000", "12/30/1899", "1904-01-01")
    ),
    ({"payment_start_date": "01JAN1960"}, 'payment_start_date "1960-01-01" is likely a zero date'),
    (CHANGE | {"payout_change_date": "1970-01-01"}, "likely a zero date"),
    ({"issue_date": "2009-05-01", "primary_death_date": "2008-01-01"}, "is before issue_date"),
    (CHANGE | {"payout_change_date": "2010-01-01", "payout_change_frequency": "BD"}, "known code"),
    ({"payment_amount": "1e300"}, "is not a usable number"),
    ({"payment_amount": "9999999999"}, "a trillion dollars"),
    ({"payment_amount_qualifier": "WH"}, "is not the gross payment"),
    ({"payment_frequency": "YD"}, "is not a payment schedule"),
    ({"payment_frequency": "weekly"}, 'payment_frequency "weekly" is not a known code'),
    ({"payment_start_date": "2009-02-30"}, "payment_start_date"),
    ({"payment_start_date": "9999-12-31"}, "payment_start_date is missing"),
    ({"payout_option": "XX"}, 'payout_option "XX" is not a known code'),
    ({"payout_type": "V"}, "assumed_interest_rate_pct is missing"),
    ({"payout_type": "V", "assumed_interest_rate_pct": "350"}, "is outside -25% to 25%"),
    ({"lives_type": None}, "lives_type is missing"),
    ({"lives_type": "J"}, "secondary_birth_date is missing; secondary_gender is missing"),
    ({"primary_gender": "U"}, 'primary_gender "U" is not a known code'),
    ({"primary_birth_date": "2013-01-01"}, "is after the valuation date"),
    ({"primary_birth_date": "9/20/44"}, "its century is unknown"),
    ({"primary_birth_date": "1896-02-14"}, "outside the mortality table's ages (0 to 115)"),
    ({"primary_birth_date": "2008-01-01", "primary_gender": "F"}, "ages (5 to 115)"),
    ({"primary_death_date": "1940-01-01"}, "is before primary_birth_date"),
    ({"primary_death_date": "yes"}, 'primary_death_date "yes" is not a date'),
    (JOINT | {"primary_survivor_type": "P"}, "primary_survivor_pct is missing"),
    (JOINT | {"primary_survivor_type": "P", "primary_survivor_pct": "150"}, "outside 0% to 100%"),
    (JOINT | {"secondary_survivor_pct": "50"}, "secondary_survivor_type is not P"),
    (JOINT | {"primary_survivor_type": "H", "primary_survivor_pct": "50"}, "contradicts"),
    ({"payout_option": "LC"}, "needs certain_period or payment_end_date"),
    ({"payout_option": "LC", "certain_period": "-1"}, "certain_period is negative"),
    ({"payout_option": "PC", "certain_period": "0"}, "pays nothing"),
    ({"payout_option": "PC", "certain_period": "120"}, "longer than 100 years"),
    ({"payout_option": "PC", "certain_period": "1.01"}, "not a whole number of months"),
    ({"payout_option": "TI", "payment_end_date": "2001-01-01"}, "is before payment_start_date"),
    ({"payout_option": "CR"}, "premium is missing"),
    ({"payout_option": "IR", "premium": "9000", "payments_to_date": "-1"}, "is negative"),
    ({"payout_option": "IR", "premium": "90000000"}, "run past 200 years"),
    ({"payment_start_date": "2020-01-01", "deferral_death_benefit": "PREMIUM"}, "premium is"),
    ({"payment_increase_type": "CPI"}, "there is no CPI rate"),
    ({"payment_increase_type": "COLA"}, "payment_increase_pct is missing"),
    (CHANGE | {"payout_change_date": None}, "payout_change_date is missing"),
    (CHANGE | {"payout_change_direction": None}, "payout_change_direction is missing"),
    (CHANGE | {"payout_change_amount": "$10"}, "payout_change_amount"),
]
WARNED = [
    ({"payment_increase_pct": "0.03"}, "looks like a fraction"),
    (JOINT | {"primary_survivor_type": "P", "primary_survivor_pct": "0.5"}, "like a fraction"),
    ({"secondary_birth_date": "1950-01-01"}, "but lives_type is single"),
    ({"issue_date": "soon"}, 'issue_date "soon" is not a date'),
    ({"primary_birth_date": "1970-01-01"}, "1970-01-01 may be a placeholder"),
    ({"issue_date": "1960-01-01"}, "likely a zero date"),
    ({"issue_date": "2010-01-01"}, "issue_date is after payment_start_date"),
    ({"issue_date": "1930-01-01"}, "born after issue_date"),
    ({"certain_period": "10"}, "this payout_option has none"),
    ({"payment_end_date": "2001-06-01"}, "was not used, is before payment_start_date"),
    (
        {"payout_option": "PC", "certain_period": "10", "payment_end_date": "2029-06-01"},
        "contradicts",
    ),
    ({"assumed_interest_rate_pct": "4"}, "but payout_type is fixed"),
    ({"advisor_id": "4.5E+12"}, "was rounded by a spreadsheet"),
]


@pytest.fixture(scope="module")
def results():
    """At a date that the CPI seed does not cover."""
    contracts = book(*(change for change, _ in REJECTED + WARNED))
    return value_contracts(contracts, "2012-06-14", max_curve_age_days=200)


@pytest.mark.parametrize("row", range(len(REJECTED)), ids=[reason for _, reason in REJECTED])
def test_an_unusable_row_is_rejected_with_its_reason(results, row):
    assert REJECTED[row][1] in results["reasons"][row]
    assert results["status"][row] == "rejected"
    assert pd.isna(results["income_value"][row])


@pytest.mark.parametrize("row", range(len(WARNED)), ids=[warning for _, warning in WARNED])
def test_a_doubtful_row_is_valued_with_a_warning(results, row):
    result = results.iloc[len(REJECTED) + row]
    assert WARNED[row][1] in result["warnings"]
    assert result["income_value"] > 0


def test_two_carriers_may_use_one_id_and_leading_zeros_count():
    keys = [("Acme", "7"), ("Zenith", "7"), ("Acme", "07")]
    contracts = book(*({"carrier": carrier, "contract_id": id_} for carrier, id_ in keys))
    assert value_contracts(contracts, AS_OF)["income_value"].tolist() == [LIFE_ONLY_VALUE] * 3


def test_statuses_and_parts():
    died = {"primary_death_date": "2011-01-01"}
    certain = {"payout_option": "LC", "certain_period": "10"}
    refund = {"payout_option": "CR", "premium": "200000"}
    results = value_contracts(
        book({}, {"payment_start_date": "2020-01-01"}, died | certain, died, refund), AS_OF
    )
    assert results["status"].tolist() == [
        "in_payment",
        "deferred",
        "paying_beneficiary",
        "nothing_left_to_pay",
        "in_payment",
    ]
    assert results["income_value"][3] == 0
    assert results["guaranteed_value"][2] == results["income_value"][2] > 0
    assert results["life_contingent_value"][4] == LIFE_ONLY_VALUE
    assert results["death_benefit_value"][4] > 0
    assert results["payments_to_date"][4] == 33_000  # June 2009 to February 2012
    assert results["is_payments_to_date_estimated"][4]


def test_a_lump_sums_duration_is_its_term():
    lump = {"payout_option": "PC", "payment_frequency": "EL", "payment_start_date": "2019-08-14"}
    assert value_contracts(book(lump), AS_OF)["duration_years"][0] == pytest.approx(7.5)


def test_whole_batches_of_rejected_rows_leave_the_rest_valued():
    results = value_contracts(book(*[{"payout_type": ""}] * 5_000, {}), AS_OF)
    assert results["income_value"].dropna().tolist() == [LIFE_ONLY_VALUE]
