from datetime import date

import numpy as np
import pandas as pd
import pytest

from income_value.errors import InputError
from income_value.feeds.samples.deferred import sample_deferred_book
from support import (
    ROOT,
    VALUES_ONLY,
    book,
    curve_on,
    frame,
    income_value,
    models_of,
    query,
    run,
    seed_rows,
    write_csv,
)

YIELDS = ROOT / "seeds" / "sample" / "sample_reference_yields.csv"  # 4.5% from 2014
SAMPLE = {
    "product_code": "SAMPLE_GLIB",
    "issue_date": "2014-01-01",
    "birth_date": "1959-01-01",
    "gender": "Female",
    "account_value": "100000",
    "benefit_base": "100000",
}
AT_ISSUE = date(2014, 1, 1)


def deferred(**contracts):
    return pd.DataFrame(SAMPLE | {"contract_id": name} | row for name, row in contracts.items())


def reserves(table, *names, as_of=AT_ISSUE, **options):
    options = {"reference_yields": YIELDS, "valuation_date": as_of} | options
    return models_of("reserves", table, *names or ["fct_statutory_reserves"], **options)


def text_file(folder, name, text):
    (folder / name).write_text(text)
    return folder / name


@pytest.fixture(scope="module")
def warehouse(built_once):
    def build(folder):
        table = deferred(glib={}, plain={"product_code": "SAMPLE_PLAIN"}, bad={"gender": ""})
        income_value(
            *("reserves", write_csv(folder / "book.csv", table), "--as-of", AT_ISSUE),
            *("--reference-yields", YIELDS, "--waiver-approach", "b", "--waiver-cutoff", 5),
            *("--incidence", ROOT / "seeds" / "sample" / "stand_in_incidence.csv"),
            cwd=folder,
        )

    return built_once("reserves", build) / "income_value.duckdb"


def test_the_papers_contract_through_the_command(warehouse):
    glib, plain = frame(warehouse, "from marts.fct_statutory_reserves order by 3").to_dict(
        "records"
    )
    assert (round(glib["reserve"]), glib["cash_value"]) == (108_569, 90_000)
    assert (glib["winning_stream"], glib["exercise_year"]) == ("income_for_life", 16)
    assert [glib[f"{x}_rate_pct"] for x in ("claims", "surrender", "income")] == [4.25, 3.75, 3.75]
    assert (plain["takes_free_withdrawals"], plain["winning_stream"]) == (True, "surrender")
    assert query(warehouse, "select subject, reasons from marts.rejected_contracts") == [
        ("reserves", "gender is missing")
    ]


def test_the_comparison_has_every_reading(warehouse):
    grid = frame(warehouse, "from marts.fct_reserve_comparison where product_code = 'SAMPLE_GLIB'")
    fourth = grid[grid["interpretation"] == 4].set_index("waiver_approach")["reserve"]
    assert len(grid) == 20
    assert fourth["A"] == fourth["B"] > fourth["D"] > fourth["C"] > fourth["E"]
    assert round(fourth["B"]) == 108_569


def test_explain_lists_the_streams(warehouse, tmp_path):
    done = income_value("explain", "glib", "--warehouse", warehouse, "--csv", tmp_path / "s.csv")
    streams = pd.read_csv(tmp_path / "s.csv")
    assert streams["stream"].nunique() == 4
    assert (round(streams["present_value"][0]), streams["exercise_year"][0]) == (108_569, 16)
    assert "Reserve = $108,568.88" in done.stdout


@pytest.mark.parametrize("interpretation", [1, 2, 3, 4])
def test_no_reserve_of_a_sample_book_is_below_its_cash_value(interpretation):
    day = date(2016, 5, 20)
    [rows] = reserves(sample_deferred_book(300, day, 1), as_of=day, interpretation=interpretation)
    assert len(rows) == 300
    assert (rows["reserve"] == rows[["cash_value", "greatest_present_value"]].max(axis=1)).all()
    assert (rows["cash_value"] > rows["greatest_present_value"]).any()
    assert set(rows["mortality_table"]) == {"A2000", "IAM2012"}


def test_between_anniversaries_the_current_years_charge_applies():
    [rows] = reserves(deferred(A={}), as_of=date(2016, 7, 2))
    assert rows["cash_value"][0] == 100_000 * (1 - 0.9 * 0.08)
    assert (rows["terms"][0]["years_elapsed"], rows["terms"][0]["year_fraction"]) == (2, 0.5)


def test_products_are_a_table(tmp_path):
    products = (
        "product_code,credited_rate_pct,guarantee_years,has_market_value_adjustment\nMYGA,6,7,Y"
    )
    schedules = (
        "product_code,schedule,from_year_or_age,rate_pct\n"
        "MYGA,surrender_charge,1,5\nMYGA,surrender charge,8,0"
    )
    [rows] = reserves(
        deferred(A={"product_code": "MYGA"}),
        products=text_file(tmp_path, "p.csv", products),
        product_schedules=text_file(tmp_path, "s.csv", schedules),
    )
    assert rows[["cash_value", "claims_rate_pct", "surrender_rate_pct"]].values.tolist() == [
        [95_000, 4.25, 4]
    ]
    with pytest.raises(InputError, match="would hold for ever"):
        reserves(deferred(A={}), product_schedules=text_file(tmp_path, "s.csv", schedules[:-26]))


def test_approach_d_needs_its_cutoff():
    with pytest.raises(InputError, match="needs a cut-off"):
        reserves(deferred(A={}), waiver_approach="D")


REJECTED = {
    'product_code "X" is not among the products': {"product_code": "X"},
    "issue_date is after the valuation date": {"issue_date": "2014-01-02"},
    "issue_date is missing": {"issue_date": ""},
    "no reference yields for 1990": {"issue_date": "1990-01-01"},
    "birth_date is after issue_date": {"birth_date": "2015-01-01"},
    "outside the mortality table": {"birth_date": "1890-01-01"},
    "account_value is outside": {"account_value": "-5"},
    "benefit_base is missing": {"benefit_base": ""},
    "income_start_date is missing": {"annual_income": "5000"},
    "annual_income is missing": {"income_start_date": "2014-01-01"},
    "has no income benefit": {"product_code": "SAMPLE_PLAIN", "annual_income": "5000"},
}


def test_bad_rows_are_rejected_with_reasons():
    valued, rejected = reserves(
        deferred(good={}, **REJECTED), "fct_statutory_reserves", "int_rejections__reserves"
    )
    assert valued["contract_id"].tolist() == ["good"]
    assert [x for x, why in rejected[["contract_id", "reasons"]].values if x not in why] == []
    assert len(rejected) == len(REJECTED)


def rates_from(path, **options):
    [rows] = reserves(deferred(A={}), "fct_valuation_rates", reference_yields=path, **options)
    return rows


def test_the_enacted_laws_formulas(tmp_path):
    rates = rates_from(text_file(tmp_path, "y.csv", "year,avg_12m_pct,avg_36m_pct\n1984,13,12"))

    def rate(condition):
        [found] = set(rates.query(f"law == 'svl' and {condition}")["valuation_rate_pct"])
        return found

    annuity = "guarantees_future_considerations.fillna(False)"
    annuity += " and valuation_basis == '{}' and plan_type == '{}'"
    assert rate("product_class == 'immediate_annuity'") == 11  # 3 + 0.8 x 10
    assert rate(annuity.format("issue_year", "C") + " and duration_over_years == 0") == 8
    # Split, on the lesser average: 3 + 0.65 x 6 + 0.325 x 3 = 7.875, a tie.
    assert rate(annuity.format("issue_year", "A") + " and duration_over_years == 10") == 8
    assert rate(annuity.format("change_in_fund", "B") + " and duration_over_years == 10") == 10.5
    assert (
        rate("product_class == 'life' and duration_over_years == 20 and rate_year == 1985") == 5.75
    )


@pytest.mark.parametrize(("ties", "expected"), [("up", 3.5), ("down", 3.25)])
def test_a_tie_is_exact_even_where_the_average_is_no_decimal(tmp_path, ties, expected):
    """The average is 46/12, and 3 + 0.45 x 10/12 is 3.375."""
    months = pd.date_range("2009-07-01", periods=36, freq="MS")
    path = write_csv(
        tmp_path / "y.csv", pd.DataFrame({"month": months, "yield_pct": [4] * 34 + [3, 3]})
    )
    rates = rates_from(path, rate_ties=ties).query(
        "law == 'svl' and weight == 0.45 and rate_year == 2012"
    )
    assert set(rates["valuation_rate_pct"]) == {expected}


def test_life_rates_move_only_by_half_a_point_as_table_a_marks(tmp_path):
    printed = [row for row in seed_rows("audit_rates_1979") if row["case_id"][0] == "A"]
    yields = (
        pd.DataFrame(printed).assign(year=lambda x: x["case_id"].str[2:6]).drop_duplicates("year")
    )
    done = income_value("rates", write_csv(tmp_path / "y.csv", yields), cwd=tmp_path)
    held = query(
        tmp_path / "income_value.duckdb",
        "select rate_year from marts.fct_valuation_rates "
        "where product_class = 'life_valuation' "
        "and valuation_rate_pct != formula_rate_pct order by 1",
    )
    assert held == [(1967,), (1968,), (1971,), (1972,), (1974,)]
    assert "1979 7.75" in " ".join(done.stdout.split())


def test_an_annuitized_books_reserves_stand_beside_its_values(tmp_path):
    day = "2020-03-02"
    yearly = {
        "payment_frequency": "BD",
        "payment_start_date": day,
        "primary_birth_date": "1950-03-02",
    }
    issued = ["2010-01-01", "2016-01-01", "2019-01-01", "2019-01-01", None]
    contracts = book(*(yearly | {"issue_date": issue_date} for issue_date in issued))
    own_rates = "carrier,contract_id,rate_pct\nunspecified,A3,3.1\nUnspecified,A1,9"
    done = run(
        *(tmp_path / "w.duckdb", write_csv(tmp_path / "book.csv", contracts)),
        *("--curve", write_csv(tmp_path / "curve.csv", curve_on(day))),
        *("--reference-yields", YIELDS, *VALUES_ONLY),
        *("--statutory-rates", text_file(tmp_path, "r.csv", own_rates)),
        as_of=day,
    )
    assert 'No valued contract matches 1 statutory rate, such as A1 of "Unspecified"' in done.stderr

    def by_age(seed, name):
        return {
            int(x["age"]): float([*x.values()][3])
            for x in seed_rows(seed)
            if [*x.values()][:2] == [name, "M"]
        }

    def annuity_due(table, scale, rate):
        improvement = by_age("improvement_scales", scale)
        rates = [
            round(q * (1 - improvement.get(age, 0)) ** (1950 + age - 2012), 6)
            for age, q in by_age("mortality_rates", table).items()
            if age >= 70
        ]
        alive = np.cumprod([1, *(1 - np.array(rates))])
        return pytest.approx(1000 * (alive / (1 + rate) ** np.arange(len(alive))).sum(), abs=0.02)

    rows = frame(tmp_path / "w.duckdb", "from marts.fct_payout_reserves order by contract_id")
    assert rows["statutory_reserve"][:3].tolist() == [
        annuity_due("A2000", "NONE", 0.045),  # deferred over ten years: 3 + 0.65 x 2.3
        annuity_due("IAM2012", "G2", 0.0425),
        annuity_due("IAM2012", "G2", 0.031),
    ]
    assert "VM-22" in rows["why_no_reserve"][3]
    assert "no statutory reserve for 1 contract: issue_date is missing" in done.stderr
