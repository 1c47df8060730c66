import duckdb
import numpy as np
import pytest

from income_value.actuarial.adequacy_contracts import Contract, opening_reserves
from income_value.warehouse.direct_build import DirectBuild
from support import replace_in

MORTALITY = np.array([0.1, 0.2, 0.5, 1.0])
NOT_REPRODUCED = {
    ("life annual premium", "falling"): -0.15,
    ("deferred annual non-qualified age 55", "rising"): -0.17,
    ("deferred annual non-qualified age 60", "rising"): 1.23,
    ("deferred single non-qualified age 55", "rising"): 0.25,
    ("deferred single non-qualified age 60", "rising"): 2.05,
    ("deferred single qualified age 55", "rising"): 0.17,
    ("deferred single qualified age 60", "rising"): 2.07,
}


def model(name):
    with duckdb.connect() as connection:
        return DirectBuild(connection).select(name).df()


def reserves(**terms):
    """At 25%, so that a year discounts by 0.8."""
    return opening_reserves(Contract(MORTALITY, 0, 0, 0, **terms), 0.25)


@pytest.fixture(scope="module")
def comparison():
    return model("fct_adequacy_comparison").set_index(["case_id", "rate_trend"])


def test_the_cases_that_are_audited_are_just_those_that_reproduce(comparison):
    assert comparison["outcome"].value_counts().to_dict() == {
        "reproduced": 20,
        "not_modelled": 13,
        "not_reproduced": 7,
    }
    assert comparison["is_audited"].equals(comparison["outcome"] == "reproduced")
    fitted = comparison.query("is_audited").dropna(subset="fitted_projection_years")
    assert fitted[["fitted_projection_years", "tolerance_pct"]].values.tolist() == [[30, 0.1]] * 17


def test_the_rest_are_listed_with_their_misses(comparison):
    missed = comparison.query("outcome == 'not_reproduced'")
    assert missed["difference_pct"].round(2).to_dict() == NOT_REPRODUCED
    unmodelled = comparison.query("outcome == 'not_modelled'")
    assert all(case.startswith("guaranteed interest") for case, _ in unmodelled.index)


def test_rising_rates_are_the_worse_just_where_the_memorandum_prints_them():
    rates = model("fct_interest_adequacy").pivot(
        index="case_id", columns="rate_trend", values="valuation_rate_pct"
    )
    printed = {case for case, trend in NOT_REPRODUCED if trend == "rising"}
    assert set(rates.query("rising < falling").index) == printed


@pytest.mark.parametrize(("years", "passing"), [(20, 6), (25, 11), (30, 17), (35, 10), (40, 10)])
def test_another_period_fails_cases_and_drops_none(own_project, years, passing):
    seed = own_project / "seeds" / "reserves" / "adequacy_contracts.csv"
    seed.write_text(seed.read_text().replace(",30\n", f",{years}\n"))
    audit = model("int_audit__adequacy")
    passed = (audit["actual"] - audit["expected"]).abs() <= audit["tolerance"]
    assert passed.groupby(audit["audit"]).agg(["sum", "size"]).T.to_dict("list") == {
        "adequacy": [9, 9],
        "adequacy_fitted": [passing, 17],
    }


def test_a_case_that_cannot_be_computed_stays_in_the_audit(own_project):
    replace_in(own_project / "seeds" / "reserves" / "adequacy_contracts.csv", "IAM1971", "IAM")
    audit = model("int_audit__adequacy")
    assert audit[audit["actual"].isna()]["case_id"].tolist() == [
        "deferred annual non-qualified age 30 rate"
    ]


def test_an_annuity_is_immediate_unless_it_says_otherwise():
    assert reserves() == pytest.approx([1.36512, 0.8064, 0.288])
    assert reserves(years_to_maturity=2) == pytest.approx([0.18432, 0.2304, 0.288])


def test_premiums_accumulate_to_the_maturity_value_and_the_projection_goes_on():
    premium = 0.72 * 0.8**2 / (0.8 + 0.9 * 0.8)
    assert reserves(
        years_to_maturity=2,
        maturity_value=1,
        income=0,
        first_premium=0.8,
        renewal_premium=1,
        projection_years=5,
    ) == pytest.approx([0.8 * premium, 0.8 * premium * 1.25 + 0.9 * premium, 0, 0, 0])


def test_preliminary_term_leaves_nothing_from_the_first_year():
    life = {"years_to_maturity": 4, "death_benefit": 1, "income": 0, "renewal_premium": 1}
    premium = (0.2 * 0.8 + 0.4 * 0.8**2 + 0.4 * 0.8**3) / (1 + 0.8 * 0.8 + 0.4 * 0.8**2)
    assert reserves(**life, preliminary_term_years=1)[:2] == pytest.approx([0.08, 0.9 * premium])


def test_the_last_lapse_rate_goes_on():
    life = {"years_to_maturity": 4, "death_benefit": 1, "income": 0}
    persisting = reserves(**life, lapses=[0.5, 0.1]) / reserves(**life)
    assert persisting == pytest.approx([1, 0.5, 0.45, 0.405])
