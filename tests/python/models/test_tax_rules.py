"""Lifetime withdrawals, tax types, the joint table, and what an illustration's balance holds."""

from datetime import date

import pandas as pd
import pytest

from income_value.catalogue.options import Market
from income_value.catalogue.settings import Settings
from income_value.errors import InputError
from income_value.jobs.illustrate import illustration_inputs
from income_value.warehouse.direct_build import built_directly
from support import ROOT, models_of, write_csv
from support.close import DECEMBER
from support.year_end import DEFERRED, deferred

GLWB = {
    "birth_date": "1950-12-31",
    "account_value": "20000",
    "benefit_type": "glwb",
    "annual_withdrawal": "10000",
    "utilization_pct": "100",
}
GMDB = {
    "birth_date": "1951-12-31",
    "account_value": "283000",
    "benefit_type": "gmdb",
    "benefit_base": "400000",
    "base_reduction": "dollar",
    "benefit_end_age": "90",
}
JOINT = GMDB | {"spouse_birth_date": "1966-01-01"}
HEIR = {
    "account_value": "100000",
    "benefit_type": "none",
    "birth_date": "",
    "beneficiary_birth_date": "1973-06-01",
    "first_distribution_year": "2023",
}
HEIRS_GMDB = HEIR | GMDB | {"final_distribution_year": "2029"}
CONTRACTS = {
    "stretch": HEIR,
    "roth_stretch": HEIR | {"fund_type": "Roth IRA", "final_distribution_year": "2032"},
    "last_year": HEIR | {"final_distribution_year": "2026"},
    "ten_years_on": HEIR | {"first_distribution_year": "", "final_distribution_year": "2032"},
    "outlived": HEIR | {"beneficiary_birth_date": "1922-01-01", "first_distribution_year": "2015"},
    "heirs_gmdb": HEIRS_GMDB,
    "no_year": HEIR | {"first_distribution_year": ""},
    "no_heir": GMDB | {"final_distribution_year": "2030"},
    "glwb": GLWB,
    "small_base": GLWB | {"benefit_base": "5000", "base_reduction": "pro_rata_opening"},
    "ended": GLWB | {"benefit_end_age": "80"},
    "lapsing": GLWB | {"account_value": "0", "lapse_rate_pct": "50"},
    "staying": GLWB | {"account_value": "0"},
    "no_amount": GLWB | {"annual_withdrawal": ""},
    "no_fee_base": GLWB | {"fee_rate_pct": "1", "fee_basis": "opening_base"},
    "single": GMDB,
    "joint": JOINT,
    "ten_years": GMDB | {"spouse_birth_date": "1961-12-31"},
    "child": GMDB | {"spouse_birth_date": "2010-01-01"},
    "no_date": GMDB | {"spouse_birth_date": "soon"},
    "roth": GMDB | {"fund_type": "Roth IRA"},
    "heir": GMDB | {"fund_type": "Inherited IRA"},
}
TAX_TYPES = {
    "non_qualified": "Inherited Non-Qualified|Non-Tax Qualified|NonQualified|NQ|Not qualified",
    "ira": "IRA|I.R.A.|Qualified IRA|SEP|SIMPLE IRA|401(k) Rollover IRA|Non-Roth IRA|Spousal IRA"
    "|Non-Deductible IRA|408(b)|TradIRA",
    "403b": "403(b)|Qualified Teachers 403(b)|TSA|Non-ERISA 403b",
    "other_plan": "401(k)|457(b)|SIMPLE 401k|Profit Sharing",
    "roth": "Roth|Roth IRA|Roth 403(b)",
    "inherited": "Inherited IRA|Inherited Roth IRA|Beneficiary IRA|IRA - Stretch|Inherited",
    "qlac": "QLAC|IRA QLAC|Qualifying Longevity Annuity Contract",
    "unknown": "Non-IRA|Qualified|Other Qualified|Admiral|IRA/403(b)|Non-Qualified IRA|457(f)"
    "|401k Rollover|Disqualified",
}
NAMES = {name: kind for kind, names in TAX_TYPES.items() for name in names.split("|")}


@pytest.fixture(scope="module")
def judged():
    contracts = CONTRACTS | {name: {"fund_type": name} for name in NAMES}
    book = pd.DataFrame(DEFERRED | {"contract_id": x} | y for x, y in contracts.items())
    tables = models_of(
        "rmd", book, "fct_entire_interests", "int_rmd__rows", rmd_date=date(2025, 12, 31)
    )
    return [table.set_index("contract_id") for table in tables]


@pytest.fixture(scope="module")
def valued(judged):
    return judged[0]


def test_the_worked_lifetime_withdrawal_benefit(valued):
    for name in ("glwb", "small_base", "ended"):
        row = valued.loc[name]
        assert (row["additional_benefits_apv"], row["required_distribution"]) == (62074.68, 3463.07)
    assert "benefit_end_age was not used" in valued["warnings"]["ended"]


def test_nobody_lapses_from_an_empty_account(valued):
    assert valued["entire_interest"]["lapsing"] == valued["entire_interest"]["staying"] > 0


def test_a_much_younger_spouse_slows_the_withdrawals_too(valued):
    assert [*valued["divisor"][["single", "ten_years", "joint"]]] == [24.6, 24.6, 28.3]
    joint = valued.loc["joint"]
    assert joint["required_distribution"] == round(joint["entire_interest"] / 28.3, 2)
    assert joint["additional_benefits_apv"] < valued["additional_benefits_apv"]["single"]


def test_explain_retraces_a_contract_on_the_joint_table(desk, valued):
    desk("rmd", deferred(desk, J=JOINT), "--as-of", DECEMBER)
    desk("explain", "J", "--csv", "years.csv")
    years = pd.read_csv(desk.folder / "years.csv")
    assert years["withdrawal"][0] == pytest.approx(10_000)
    assert round(years["pv_benefits"].sum(), 2) == valued["additional_benefits_apv"]["joint"]


def test_a_beneficiarys_distribution(valued):
    names = ["stretch", "roth_stretch", "last_year", "ten_years_on", "outlived"]
    assert [*valued["required_distribution"][names]] == [3012.05, 3012.05, 100_000, 0, 100_000]
    heir = valued.loc["stretch"]
    assert [*heir[["divisor", "divisor_table", "tax_type"]]] == [33.2, "single_life", "inherited"]
    assert valued["warnings"][names].isna().all()


def test_a_beneficiarys_projection_ends_with_the_final_distribution(desk, valued):
    desk("rmd", deferred(desk, H=HEIRS_GMDB), "--as-of", DECEMBER)
    desk("explain", "H", "--csv", "years.csv")
    years = pd.read_csv(desk.folder / "years.csv")
    assert [*years["age"]] == [53, 54, 55, 56]
    divisors = years["opening_account"] / years["withdrawal"]
    assert [*divisors] == pytest.approx([33.2, 32.2, 31.2, 1])
    assert round(years["pv_benefits"].sum(), 2) == valued["additional_benefits_apv"]["heirs_gmdb"]


def test_bad_rows_are_rejected_with_their_reasons(judged):
    assert judged[1]["reasons"].dropna().to_dict() == {
        "no_amount": "annual_withdrawal is missing",
        "no_fee_base": "benefit_base is missing",
        "child": "the spouse is under 20, where the joint table starts",
        "no_year": "a beneficiary needs first_distribution_year or final_distribution_year",
        "no_heir": "beneficiary_birth_date is missing",
        "no_date": 'spouse_birth_date "soon" is not a date',
    }


def test_tax_types(valued):
    assert valued["tax_type"][list(NAMES)].to_dict() == NAMES
    assert valued["required_distribution"]["roth"] == 0
    assert "it is inherited" in valued["warnings"]["heir"]


BOUGHT = {
    "deferred_annuity_value": "30000",
    "deferred_annuity_start_date": "2047-07-01",
    "deferred_annuity_payment": "1234.50",
    "deferred_annuity_frequency": "Monthly",
    "deferred_annuity_survivor_benefit": "50% to a spouse",
    "deferred_annuity_adjustment": "none",
}


def illustrated(folder, **accounts):
    usual = {"balance": "125000", "birth_date": "1982-06-30"}
    table = pd.DataFrame(usual | {"account_id": x} | y for x, y in accounts.items())
    inputs = illustration_inputs(
        *(write_csv(folder / "balances.csv", table), ROOT / "seeds/rmd/rmd_mortality.csv", None),
        *(Market(), Settings(date(2025, 12, 31), ten_year_rate_pct=4), print),
    )
    with built_directly(inputs) as models:
        return models.select("fct_income_illustrations").df().set_index("account_id")


def test_a_balance_includes_loans_and_leaves_out_a_deferred_annuity(tmp_path):
    rows = illustrated(
        tmp_path, plain={}, both=BOUGHT | {"balance": "150000", "loan_balance": "5000"}
    )
    assert [*rows.loc["both", ["balance", "illustrated_balance"]]] == [150_000, 125_000]
    assert rows["joint_income"]["both"] == rows["joint_income"]["plain"]
    [note] = rows["deferred_annuity_note"].dropna()
    assert "2047-07-01, when you are 65. The monthly payment is $1,234.50" in note
    assert "50% to a spouse" in note


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"deferred_annuity_start_date": ""}, "needs deferred_annuity_start_date"),
        ({"deferred_annuity_value": "125000.01"}, "worth more than the balance"),
        ({"loan_balance": "-1"}, "row 2, column loan_balance"),
    ],
)
def test_a_balance_that_cannot_be_disclosed_is_refused(tmp_path, change, said):
    with pytest.raises(InputError, match=said):
        illustrated(tmp_path, A=BOUGHT | change)
