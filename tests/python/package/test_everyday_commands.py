"""An analytics engineer's usual dbt commands, on the example project."""

import pytest

from income_value import value_contracts
from support import ROOT, frame, income_value, query, read_text_table, replace_in
from support.example import Example
from support.serving import serving

FIRST, SECOND = "2012-02-29", "2012-03-05"
ON_SECOND = ["--vars", f"{{valuation_date: {SECOND}}}"]


@pytest.fixture(scope="module")
def selected(built_once):
    """After `dbt build -s +value_by_rep`, with the user's names the same as ours."""

    def build(folder):
        example = Example.installed(folder)
        in_staging = "{{ config(schema='staging') }}\n"
        models = example.folder / "models"
        example.write(
            "models/stg_contracts.sql", in_staging + (models / "annuity_contracts.sql").read_text()
        )
        example.write("models/annuity_contracts.sql", "from {{ ref('stg_contracts') }}")
        example.write("models/dim_dates.sql", "{{ config(schema='marts') }} select 1 as theirs")
        example.write("models/runs.sql", "select 1 as theirs")
        example.write("seeds/yield_curves.csv", "theirs\n1\n")
        (example.folder / "macros").mkdir()
        example.write("macros/theirs.sql", "{% macro stamped(x) %} theirs {% endmacro %}")
        example.dbt("build", "-s", "+value_by_rep")

    return Example(built_once("package_selected", build) / "example")


@pytest.fixture(scope="module")
def whole(built_once, selected):
    """And then after `dbt build`."""

    def build(folder):
        selected.copied(folder / "example").dbt("build")

    return Example(built_once("package_whole", build) / "example")


def test_a_model_and_its_ancestors_give_a_whole_load_beside_the_users_own_names(selected):
    expected = value_contracts(
        frame(selected.warehouse, "from annuity_contracts"),
        FIRST,
        curve=selected.folder / "seeds" / "month_end_curves.csv",
    )
    assert selected.query("select rep_code, income_value::double from value_by_rep") == [
        ("R1", round(expected["income_value"].sum(), 2))
    ]
    assert selected.query("select contract_id, reasons from main_marts.rejected_contracts") == [
        ("P-003", "primary_gender is missing")
    ]
    assert selected.query("select count(*) filter (passed) from main_marts.audit_results") == [
        (12,)
    ]
    assert selected.marts_with_unknown_runs() == []
    assert len(selected.query("from main_staging.stg_contracts")) == 3


def test_the_example_builds_only_what_it_uses_and_leaves_no_mart_empty(whole):
    assert [x for x in whole.built() if "rmd" in x or "reserve" in x or "sample" in x] == []
    marts = whole.query("select table_name from duckdb_tables() where schema_name = 'main_marts'")
    empty = [name for (name,) in marts if not whole.query(f"from main_marts.{name}")]
    assert empty == ["fct_corrections"]  # which is part of every load, and the example has none
    assert whole.query("select likely_cause from main_marts.fct_reconciliation") == [
        ("excludes_payment_due",)
    ]
    assert whole.query("from main_marts.dim_dates") == [(1,)]


@pytest.mark.parametrize("stage", ["selected", "whole"])
def test_the_commands_that_read_work_on_it(stage, request, tmp_path):
    example = request.getfixturevalue(stage)
    [(value,)] = example.query("select sum(income_value) from value_by_rep")
    there = ["--warehouse", example.warehouse]

    income_value("report", *there, "--out", tmp_path / "report.html")
    income_value("export", *there, "--out", tmp_path / "values.csv")
    income_value("snapshot", *there, "--out", tmp_path / "shown.duckdb")

    total = "select sum(income_value) from marts.fct_income_values"
    assert query(tmp_path / "shown.duckdb", total) == [(value,)]
    assert f"{value:,.0f}" in (tmp_path / "report.html").read_text()
    assert list(read_text_table(tmp_path / "values.csv")["contract_id"]) == ["P-001", "P-002"]
    assert "$117,076.36" in income_value("explain", "P-001", *there).stdout
    assert "primary_gender is missing" in income_value("explain", "P-003", *there, expect=2).stderr
    assert f"{value:,}" in income_value("status", *there).stdout
    with serving(example.warehouse) as site:
        assert site.every_page()[0] == value


def test_a_second_date_by_tag_has_its_run_and_a_full_refresh_keeps_both(whole, tmp_path):
    example = whole.copied(tmp_path / "example")
    example.dbt("build", "-s", "tag:valuation", "tag:aum", *ON_SECOND)
    assert example.dates("fct_advisor_aum") == example.dates("runs") == [FIRST, SECOND]
    assert example.marts_with_unknown_runs() == []

    before = {mart: example.dates(mart) for mart in example.tables_with("valuation_date")}
    example.dbt("build", "--full-refresh", *ON_SECOND)
    assert {mart: example.dates(mart) for mart in before} == before
    assert example.marts_with_unknown_runs() == []


def test_a_report_is_refused_while_the_positions_are_behind(whole, tmp_path):
    example = whole.copied(tmp_path / "example")
    example.dbt("run", "-s", "+value_by_rep", *ON_SECOND)
    refusal = income_value("report", "--warehouse", example.warehouse, cwd=tmp_path, expect=3)
    assert "dbt build --select +fct_positions" in refusal.stderr


def test_a_failed_audit_leaves_no_values_and_no_run(whole, tmp_path):
    example = whole.copied(tmp_path / "example")
    seed = "seeds/audit/audit_valuations.csv"
    value = read_text_table(ROOT / seed)["income_value"][0]
    replace_in(example.folder / "dbt_packages" / "income_value" / seed, value, "1.00")
    # The copy's parse still names the original's seeds.
    (example.folder / "target" / "partial_parse.msgpack").unlink()
    example.dbt("build", "-s", "+value_by_rep", *ON_SECOND, succeeds=False)
    assert example.dates("fct_income_values") == example.dates("runs") == [FIRST]


@pytest.mark.parametrize(
    ("groups", "refusal"),
    [("[aumm]", 'has "aumm". Choose from aum,'), ("[reserves]", 'which needs "rates" too')],
)
def test_a_group_that_cannot_be_built_is_named(selected, tmp_path, groups, refusal):
    example = selected.copied(tmp_path / "example")
    assert refusal in example.dbt("parse", "--vars", f"{{mart_groups: {groups}}}", succeeds=False)
