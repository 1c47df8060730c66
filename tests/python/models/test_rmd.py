from datetime import date

import pandas as pd
import pytest

from income_value.errors import InputError
from support import WORKED, income_value, models_of, query, replace_in, run, seed_rows, write_csv

# The regulation's first example, in the fewest columns.
EXAMPLE = {
    "birth_date": "1930-03-31",
    "account_value": "550000",
    "benefit_type": "gmdb",
    "benefit_base": "950739",
    "benefit_end_age": "84",
    "base_reduction": "pro_rata_opening",
    "growth_rate_pct": "2",
    "discount_rate_pct": "5",
    "lapse_rate_pct": "0",
}
DOLLAR = {"base_reduction": "dollar"}
PREMIUM = DOLLAR | {"is_return_of_premium": "yes"}
BONUS = {"benefit_type": "persistency_bonus", "benefit_share_pct": "1"}


def rmd_book(**contracts):
    """Each contract is its changes to the example, or a list of them for several rows."""
    return pd.DataFrame(
        EXAMPLE | {"contract_id": name} | row
        for name, rows in contracts.items()
        for row in (rows if isinstance(rows, list) else [rows])
    )


def interests(table, year=2008, **settings):
    [rows] = models_of(
        "rmd", table, "fct_entire_interests", rmd_date=date(year, 12, 31), **settings
    )
    return rows.set_index("contract_id")


@pytest.fixture(scope="module")
def warehouse(built_once):
    def build(folder):
        table = rmd_book(
            A1={}, A2={"account_value": "$450,000"}, BAD=[{}, BONUS | {"benefit_end_age": ""}]
        )
        path, warehouse = write_csv(folder / "rmd.csv", table), folder / "w.duckdb"
        run(warehouse, WORKED)
        for _ in range(2):
            income_value("rmd", path, "--as-of", "2008-12-31", "--warehouse", warehouse)

    return built_once("rmd", build) / "w.duckdb"


def test_the_regulations_examples_through_the_command(warehouse):
    first, second = query(
        warehouse,
        "select round(additional_benefits_apv), exclusion, entire_interest, required_distribution "
        "from marts.fct_entire_interests order by contract_id",
    )
    assert [*map(str, first)] == ["84300", "120_percent", "550000.00", "28205.13"]
    assert (second[0], second[1], round(second[2])) == (108_669, "none", 558_669)
    assert float(second[3]) == round(float(second[2]) / 19.5, 2)


def test_rejections_stand_beside_the_main_jobs_and_a_rerun_replaces_them(warehouse):
    assert query(
        warehouse, "select subject, source_row, reasons from marts.rejected_contracts order by all"
    ) == [
        ("rmd", 4, "another row of this contract is rejected"),
        ("rmd", 5, "benefit_end_age is missing"),
    ]
    assert query(warehouse, "select count(*) from marts.fct_income_values") == [(58,)]
    assert query(
        warehouse,
        "select distinct rows_read, contracts_valued from marts.runs where subject = 'rmd'",
    ) == [(4, 2)]


def test_explain_prints_the_papers_table(warehouse):
    printed = " ".join(income_value("explain", "A1", "--warehouse", warehouse).stdout.split())
    assert "79 550,000 950,739 561,000 28,205 532,795 1.00000 0.04426 17,07" in printed
    assert "Required distribution for 2009 = $28,205.13" in printed


def test_a_corrupt_rate_fails_the_rmd_gate(own_project, tmp_path):
    line = next(f"80,{row['qx']}" for row in seed_rows("rmd_mortality") if row["age"] == "80")
    replace_in(own_project / "seeds/rmd/rmd_mortality.csv", line, "80,0.06")
    done = income_value(
        *("rmd", write_csv(tmp_path / "rmd.csv", rmd_book(A={})), "--as-of", "2008-12-31"),
        cwd=tmp_path,
        env={"INCOME_VALUE_PROJECT_DIR": own_project},
        expect=1,
    )
    assert "case A1 apv" in done.stderr
    assert not (tmp_path / "income_value.duckdb").exists()


EXCLUSIONS = {
    "premium": (PREMIUM | {"account_value": "100000"}, "return_of_premium", "return_of_premium"),
    "premium_and_bonus": (
        [PREMIUM | {"benefit_base": "600000"}, BONUS],
        "120_percent",
        "120_percent",
    ),
    "large_premium_and_bonus": ([PREMIUM | {"benefit_base": "3000000"}, BONUS], "none", "none"),
    "premium_and_ended": (
        [PREMIUM, BONUS | {"benefit_end_age": "75"}],
        "return_of_premium",
        "return_of_premium",
    ),
    "dollar_above": (DOLLAR | {"benefit_base": "560000"}, "none", "none"),
    "dollar_below": (
        DOLLAR | {"benefit_base": "540000", "rollup_rate_pct": "6"},
        "none",
        "120_percent",
    ),
    "never_reduced": ({"base_reduction": "", "benefit_base": "500000"}, "none", "none"),
    "no_benefit": ({"benefit_type": "none"}, "none", "none"),
}


def test_exclusions_under_each_reading_of_dollar_for_dollar():
    table = rmd_book(**{name: rows for name, (rows, *_) in EXCLUSIONS.items()})
    for at, reading in enumerate(["never", "when-proportional"], start=1):
        results = interests(table, dollar_for_dollar=reading)
        assert results["exclusion"].to_dict() == {
            name: case[at] for name, case in EXCLUSIONS.items()
        }
    assert (
        results.loc["premium", "additional_benefits_apv"]
        > results.loc["premium", "entire_interest"]
    )
    assert results.loc["no_benefit", "entire_interest"] == 550_000


@pytest.mark.parametrize(("year", "table", "divisor"), [(2020, "2002", 18.7), (2021, "2022", 20.2)])
def test_the_divisor_table_goes_by_the_distribution_year(year, table, divisor):
    [result] = interests(rmd_book(A={"birth_date": f"{year - 79}-05-01"}), year).to_dict("records")
    assert (result["divisor_table"], result["divisor"]) == (table, divisor)


def test_distributions_start_by_birth_date():
    starts = {
        "1948-06-30": 2018,
        "1948-07-01": 2019,
        "1949-06-30": 2019,
        "1949-07-01": 2021,
        "1950-12-31": 2022,
        "1951-01-01": 2024,
        "1959-12-31": 2032,
        "1960-01-01": 2035,
    }
    results = interests(rmd_book(**{born: {"birth_date": born} for born in starts}), 2022)
    assert results["first_distribution_year"].to_dict() == starts
    assert results.loc["1950-12-31", "required_distribution"] > 0
    assert results.loc["1951-01-01", "required_distribution"] == 0


def test_nothing_is_withdrawn_before_distributions_start():
    young = {"birth_date": "1965-12-31", "benefit_end_age": "62", "growth_rate_pct": "0"}
    q = {int(row["age"]): float(row["qx"]) for row in seed_rows("rmd_mortality")}
    expected = 400_739 * (q[60] / 1.05**0.5 + (1 - q[60]) * q[61] / 1.05**1.5)
    assert interests(rmd_book(A=young), 2025)["additional_benefits_apv"]["A"] == round(expected, 2)


def test_a_factor_is_its_samples_and_its_error_is_measured():
    table = rmd_book(**{f"C{n}": {"benefit_base": str(940_000 + 4_000 * n)} for n in range(10)})
    rows, factors = models_of(
        "rmd",
        table,
        "fct_entire_interests",
        "fct_rmd_factors",
        rmd_date=date(2008, 12, 31),
        rmd_approach="factor",
        rmd_factor_sample=1,
    )
    [group] = factors.to_dict("records")
    [apv] = set(rows["additional_benefits_apv"])
    assert apv in set(rows["seriatim_apv"])
    assert (group["contracts_sampled"], group["contracts_valued"]) == (1, 10)
    assert group["absolute_error"] == pytest.approx((rows["seriatim_apv"] - apv).abs().sum())
    assert group["absolute_error"] > 0


GMWB = {"benefit_type": "gmwb", "annual_withdrawal": "70000", "utilization_pct": "100"}
REJECTED = {
    "account_value is outside 0": {"account_value": "-1"},
    "birth_date is after": {"birth_date": "2010-01-01"},
    "outside the mortality table": {"birth_date": "1880-01-01"},
    "century is unknown": {"birth_date": "3/31/30"},
    'benefit_type "gmxb" is not a known code': {"benefit_type": "gmxb"},
    'base_reduction "half" is not a known code': {"base_reduction": "half"},
    "benefit_base is missing": {"benefit_base": ""},
    "benefit_end_age is outside": {"benefit_end_age": "9999999999"},
    "lapse_rate_pct is outside": {"lapse_rate_pct": "150"},
    "discount_rate_pct is missing": {"discount_rate_pct": ""},
    "fee_basis is missing": {"fee_rate_pct": "0.5"},
    "year_fraction is missing": {"timing": "dated"},
    "election_rate_pct is missing; payout_ratio_pct is missing": {"benefit_type": "gmib"},
    "annual_withdrawal is missing": GMWB | {"annual_withdrawal": ""},
    "a return of premium is a gmdb": PREMIUM | {"rollup_rate_pct": "5"},
    "duplicate: this carrier has 2 rows": [GMWB, GMWB],
    "its rows disagree on account_value": [{}, BONUS | {"account_value": "1"}],
    "contract_id is missing": {"contract_id": ""},
}


def test_bad_rows_are_rejected_with_reasons_and_the_rest_valued():
    table = rmd_book(good={}, **REJECTED)
    valued, rejected = models_of(
        "rmd", table, "fct_entire_interests", "int_rejections__rmd", rmd_date=date(2008, 12, 31)
    )
    assert valued["contract_id"].tolist() == ["good"]
    assert len(rejected) == len(table) - 1
    for expected, reasons in (
        rejected[["contract_id", "reasons"]].fillna("contract_id is missing").values
    ):
        assert expected in reasons


def test_only_a_year_end_will_do():
    with pytest.raises(InputError, match="valued on a 31 December"):
        models_of("rmd", rmd_book(A={}), "fct_entire_interests", rmd_date=date(2024, 6, 30))
