import pandas as pd
import pytest

from income_value import value_contracts
from income_value.errors import InputError
from support import AS_OF, DATA, LIFE_ONLY_VALUE, book, curve_on, frame, replace_in, seed_rows

PRINTED_DIGITS = 5e-9


def assert_as_printed(computed, printed_file):
    printed = pd.read_csv(DATA / printed_file, index_col=0)
    errors = (computed.loc[printed.index, printed.columns] - printed).abs()
    assert errors.count().sum() == printed.count().sum()
    assert errors.max().max() <= PRINTED_DIGITS


def test_annual_rates_are_appendix_cs(worked_warehouse):
    rates = frame(worked_warehouse, "from marts.fct_curve_annual_rates")
    assert_as_printed(rates.set_index("curve_year"), "appendix_c_annual_rates.csv")


def test_monthly_rates_discount_as_appendix_d_does(worked_warehouse):
    rates = frame(worked_warehouse, "from marts.fct_curve_monthly_rates").set_index("curve_month")
    printed = pd.read_csv(DATA / "appendix_d_trace.csv", index_col="month")["discount"].loc[1:361]
    assert (rates["discount_factor"][printed.index] - printed).abs().max() <= PRINTED_DIGITS


def test_projected_mortality_is_appendix_ds(worked_warehouse):
    rates = frame(worked_warehouse, "from marts.fct_projected_mortality where gender = 'M'")
    assert_as_printed(rates.set_index("age"), "appendix_d_mortality.csv")


@pytest.mark.parametrize(
    ("setting", "is_higher"),
    [
        ({"mortality_table": "IAM2012"}, True),
        ({"improvement_scale": "none"}, False),
        ({"age_rule": "last_birthday"}, True),
        ({"age_rule": "nearest_birthday"}, True),
    ],
)
def test_another_basis_moves_the_value_and_is_marked(setting, is_higher):
    result = value_contracts(book({}), AS_OF, **setting).iloc[0]
    assert result["income_value"] != LIFE_ONLY_VALUE
    assert (result["income_value"] > LIFE_ONLY_VALUE) == is_higher
    assert result["is_standard_basis"] == ("age_rule" in setting)  # which the standard lets vary


def test_2012_iam_is_improved_by_g2_from_2012():
    def rate(seed, column, name):
        return next(
            float(r[column]) for r in seed_rows(seed) if [*r.values()][:3] == [name, "F", "70"]
        )

    q = (
        rate("mortality_rates", "qx", "IAM2012")
        * (1 - rate("improvement_scales", "rate", "G2")) ** 8
    )
    endowment = book(
        {
            "payout_type": "V",
            "assumed_interest_rate_pct": "0",
            "payment_amount": "1000000",
            "payment_frequency": "EL",
            "payment_start_date": "2021-03-02",
            "primary_birth_date": "1950-03-02",
            "primary_gender": "F",
        }
    )
    day = "2020-03-02"
    result = value_contracts(endowment, day, curve=curve_on(day), mortality_table="iam2012").iloc[0]
    assert result["income_value"] == round(1e6 * (1 - q), 2)
    assert (result["improvement_scale"], result["projection_year"]) == ("G2", 2020)


def test_the_latest_curve_by_the_valuation_date_serves():
    curves = curve_on("2015-06-24", "2015-06-26", "2015-06-29")
    result = value_contracts(book({}), "2015-06-28", curve=curves).iloc[0]
    assert str(result["curve_date"].date()) == "2015-06-26"
    assert result["is_standard_basis"]


def test_a_stale_curve_serves_only_by_leave_and_is_not_standard():
    assert value_contracts(book({}), "2012-02-21")["is_standard_basis"][0]
    with pytest.raises(InputError, match="dated 2012-02-14, 8 days earlier: a gap"):
        value_contracts(book({}), "2012-02-22")
    assert not value_contracts(book({}), "2012-02-22", max_curve_age_days=8)["is_standard_basis"][0]


@pytest.mark.parametrize(
    ("as_of", "setting", "message"),
    [
        ("2012-02-13", {}, "No seed curve is dated on or before 2012-02-13"),
        (AS_OF, {"mortality_table": "GAM83"}, "no mortality table GAM83. Choose from A2000"),
        (AS_OF, {"improvement_scale": "AA"}, "no improvement scale AA"),
        (AS_OF, {"age_rule": "next"}, "no age rule next"),
        (AS_OF, {"cpi_rate_pct": 300}, "CPI rate of 300 is outside"),
        ("14 Feb", {}, "is not a date"),
    ],
)
def test_an_unusable_basis_is_refused(as_of, setting, message):
    with pytest.raises(InputError, match=message):
        value_contracts(book({}), as_of, **setting)


def test_editing_a_seed_changes_the_result(own_project):
    indexed = book({"payment_increase_type": "CPI"}, {"payment_increase_pct": "5"})
    before = value_contracts(indexed, AS_OF)["income_value"]
    replace_in(own_project / "seeds/assumptions/cpi_rates.csv", ",3.0,", ",5.0,")
    after = value_contracts(indexed, AS_OF)["income_value"]
    assert before[0] < before[1] == after[0] == after[1]
