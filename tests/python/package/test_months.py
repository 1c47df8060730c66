"""A contracts model with its own dates, whose carriers come late and restate."""

import json
from decimal import Decimal

import pandas as pd
import pytest

from income_value.warehouse.marts import read_marts
from support import DATA, execute, income_value, read_text_table, write_csv
from support.close import ACME, BIRCH, DECEMBER, FEES, JANUARY, NOVEMBER, OCTOBER, comparable_query
from support.example import Example

GROUPS = [
    *("aum", "movements", "sizing", "statements", "roster", "reconciliation", "rates"),
    *("payout-reserves", "dimensions", "metrics", "time-spine"),
]
DATES = [OCTOBER, NOVEMBER, DECEMBER]
ROSTER = "carrier,contract_id,distributor,advisor_id\nAcme Life,A001,Other Wealth,ADV9\n"


def deliveries():
    """Two carriers with the same contract numbers. December has an exit and a new contract."""
    book = read_text_table(DATA / "close" / "acme.csv").assign(
        region="North", issue_date="2015-01-01"
    )
    book.loc[1, ["advisor_id", "region"]] = None
    book.loc[2, "reported_value"] = "1000.00"
    book.loc[3, "primary_gender"] = None
    acme = book[:15]
    birch = book[:12].assign(carrier=BIRCH, payment_amount="900", primary_birth_date="1950-01-01")
    return {
        OCTOBER: pd.concat([acme, birch]),
        NOVEMBER: pd.concat([acme, birch]),
        DECEMBER: pd.concat([acme[:-1], book[15:16], birch]),
    }


def deliver(example, books):
    rows = pd.concat(book.assign(valuation_date=day) for day, book in books.items())
    write_csv(example.folder / "deliveries.csv", rows)


@pytest.fixture(scope="module")
def months(built_once):
    """October without Birch, and December, valued and no more. Then everything, in one build."""

    def build(folder):
        example = Example.installed(folder)
        files = {
            "annuity_contracts": "deliveries.csv",
            "roster": "roster.csv",
            **{name: DATA / "close" / f"{name}.csv" for name in ("curves", "fees", "assets")},
        }
        for name, path in files.items():
            example.write(
                f"models/{name}.sql",
                "{{ config(materialized='table') }}"
                f"from read_csv('{path}', all_varchar = true)",
            )
        example.write("roster.csv", ROSTER)
        relations = {
            "yield_curves": "curves",
            "roster": "roster",
            "fee_schedules": "fees",
            "other_assets": "assets",
        }
        example.set_vars(
            **{
                f"{x}_relation": f"{{{{ ref('own_dbt_project', '{y}') }}}}"
                for x, y in relations.items()
            },
            reported_values_relation=None,
            own_columns=["region"],
            statutory_rate_pct=4,
            mart_groups=GROUPS,
        )
        books = deliveries()
        deliver(example, {OCTOBER: books[OCTOBER][:15], DECEMBER: books[DECEMBER]})
        example.dbt("build", "-s", "+value_by_rep")
        deliver(example, books)
        example.dbt("build")

    return Example(built_once("package_months", build) / "example")


def runs(example):
    rows = example.query(
        "select valuation_date::varchar, count(*) from main_marts.runs "
        "where subject = 'income_value' group by all"
    )
    return dict(rows)


def test_only_new_and_changed_dates_are_valued(months):
    assert runs(months) == {OCTOBER: 2, NOVEMBER: 1, DECEMBER: 1}
    assert months.marts_with_unknown_runs() == []


def test_the_marts_are_those_that_the_command_builds_a_month_at_a_time(months, desk):
    (desk.folder / "roster.csv").write_text(ROSTER)
    for day, book in deliveries().items():
        write_csv(desk.folder / "book.csv", book)
        options = ["--roster", "roster.csv", "--own-column", "region", "--statutory-rate", 4]
        desk.run(day, "book.csv", *FEES, *options)

    expected = desk.marts(unless=["load_checks"])
    assert {"fct_value_movements", "fct_reconciliation", "fct_payout_reserves"} <= set(expected)
    for name, rows in expected.items():
        built = months.query(comparable_query("main_marts", read_marts()[name]))
        assert sorted(map(comparable, built)) == sorted(map(comparable, rows)), name
    checks = "select valuation_date, carrier, check_name, passed, message from {}.load_checks"
    assert sorted(months.query(checks.format("main_marts"))) == sorted(
        desk.query(checks.format("marts"))
    )


def comparable(row):
    return str([json.loads(x) if str(x).startswith('{"') else x for x in row])


def test_own_columns_are_columns_of_the_latest_positions(months):
    assert months.query(
        "select distinct valuation_date::varchar, region "
        "from main_income_value.fct_latest_positions order by region"
    ) == [(DECEMBER, "North"), (DECEMBER, None)]


def test_an_export_follows_the_roster(months, tmp_path):
    out = tmp_path / "other.csv"
    there = ["--warehouse", months.warehouse]
    income_value("export", *there, "--distributor", "Other Wealth", "--out", out)
    assert list(read_text_table(out)["contract_id"]) == ["A001"]


def test_a_load_in_doubt_is_held_from_the_positions_until_it_is_accepted(months, tmp_path):
    example = months.copied(tmp_path / "example")
    positions = "select sum(income_value) from main_marts.fct_positions"
    before, books = example.query(positions), deliveries()
    deliver(example, {DECEMBER: books[DECEMBER][:4]})
    example.set_vars(doubt_severity="error")

    example.dbt("build", "-s", "+fct_positions", succeeds=False)
    assert example.built()["no_load_is_in_doubt"] == "fail"
    assert example.query(positions) == before
    doubts = example.query("select check_name from main_marts.load_checks where not passed")
    assert ("replacement",) in doubts

    example.set_vars(accepted_loads=[f"{DECEMBER} {ACME}"])
    example.dbt("build", "-s", "+fct_positions")
    assert example.query(positions) < before
    assert runs(example) == {OCTOBER: 2, NOVEMBER: 1, DECEMBER: 2}
    assert example.marts_with_unknown_runs() == []


def test_a_row_with_no_date_among_dated_ones_is_refused(months, tmp_path):
    example = months.copied(tmp_path / "example")
    book = deliveries()[DECEMBER]
    deliver(example, {DECEMBER: book[1:], None: book[:1]})
    refusal = example.dbt("run", "-s", "+stg_book_dates", succeeds=False)
    assert 'Contract A001 has the valuation_date ""' in refusal


ASK_METRICFLOW = """
import json, sys
from dbt_metricflow.cli.cli_configuration import CLIConfiguration
from metricflow.engine.metricflow_engine import MetricFlowQueryRequest

project = CLIConfiguration()
project.setup()
for metric, group_by in json.loads(sys.argv[1]):
    request = MetricFlowQueryRequest.create(metric_names=[metric], group_by_names=group_by)
    rows = project.mf.query(request).result_df.rows
    print("rows", json.dumps([[str(x) for x in row] for row in rows]))
"""
LAST = f"valuation_date = '{DECEMBER}'"
DAY, QUARTER = "valuation_date::timestamp", "timestamp '2025-10-01'"
METRICS = [
    ("aum", [], f"sum(income_value) from fct_distributor_aum where {LAST}"),
    ("aum", ["metric_time__day"], f"{DAY}, sum(income_value) from fct_distributor_aum"),
    (
        "aum",
        ["metric_time__quarter", "annuity_advisor__advisor_id"],
        f"{QUARTER}, advisor_id, sum(income_value) from fct_advisor_aum "
        f"where {LAST} and contracts_valued > 0",
    ),
    (
        "aum",
        ["annuity_contract__payout_option"],
        f"'Life Only', sum(income_value) from fct_income_values where {LAST}",
    ),
    (
        "contracts",
        ["annuity_carrier"],
        f"carrier, contracts_valued from carrier_loads where {LAST}",
    ),
    (
        "annual_income",
        ["annuity_distributor"],
        f"distributor, annual_income from fct_distributor_aum where {LAST}",
    ),
    (
        "net_new_business",
        ["metric_time__quarter"],
        f"{QUARTER}, sum(new_business + deaths_and_exits) from fct_advisor_movements",
    ),
    (
        "net_new_business",
        ["annuity_contract__payout_option"],
        "'Life Only', sum(new_business + deaths_and_exits) from fct_advisor_movements",
    ),
    ("fees", [], f"sum(annual_fee_on_annuities) from fct_advisory_fees where {LAST}"),
    (
        "carrier_share",
        ["annuity_carrier"],
        f"carrier, carrier_share from fct_carrier_shares where {LAST} and dimension = 'all'",
    ),
]


def test_metricflow_agrees_with_the_marts_to_the_cent(months, tmp_path):
    example = months.copied(tmp_path / "example")
    asked = json.dumps([(f"annuity_{metric}", group_by) for metric, group_by, _ in METRICS])
    printed = execute("python", "-c", ASK_METRICFLOW, asked, cwd=example.folder).stdout
    answers = [json.loads(x[5:]) for x in printed.splitlines() if x.startswith("rows ")]

    for (metric, _, sql), rows in zip(METRICS, answers, strict=True):
        marts = example.query(f"select {sql.replace(' from ', ' from main_marts.')} group by all")
        assert all(row[-1] for row in marts), metric
        assert {tuple(row[:-1]): Decimal(row[-1]) for row in rows} == {
            tuple(map(str, row[:-1])): Decimal(str(row[-1])) for row in marts
        }, metric


def test_a_new_correction_revalues_the_dates_that_it_covers(months, tmp_path):
    example = months.copied(tmp_path / "example")
    fix = f"('{ACME}', 'A001', 'payment_amount', 800, 'Agreed', date '{DECEMBER}')"
    columns = 'fixes (carrier, contract_id, "column", value, reason, from_date)'
    example.write("models/fixes.sql", f"from (values {fix}) as {columns}")
    example.set_vars(corrections_relation="{{ ref('own_dbt_project', 'fixes') }}")
    before = runs(example)

    example.dbt("build", "-s", "+fct_income_values")

    assert runs(example) == before | {DECEMBER: before[DECEMBER] + 1}
    assert example.query(
        "select valuation_date::varchar, sent_cell, payment_amount "
        "from main_marts.fct_corrections "
        "inner join main_marts.fct_income_values using (valuation_date, carrier, contract_id)"
    ) == [(DECEMBER, "768.73", 800)]

    misspelt = fix.replace("payment_amount", "payment")
    example.write("models/fixes.sql", f"from (values {misspelt}) as {columns}")
    printed = example.dbt("build", "-s", "+stg_corrections", succeeds=False)
    assert "names no column that can be corrected" in printed


def test_events_and_gaps_restate_the_dates_that_they_reach(months, tmp_path):
    example, books = months.copied(tmp_path / "example"), deliveries()
    kinds = (
        "select valuation_date::varchar, contract_id, movement_type "
        "from main_marts.fct_value_movements "
        "where movement_type in ('new', 'exited', 'cancelled', 'left_out', 'returned') order by all"
    )

    def build(*events):
        header = "carrier,contract_id,event,event_date,new_carrier,new_contract_id"
        example.write("events.csv", "\n".join([header, *events]))
        example.dbt("build", "-s", "+fct_value_movements")
        return example.query(kinds)

    example.write("models/events.sql", "from read_csv('events.csv', all_varchar = true)")
    example.set_vars(events_relation="{{ ref('own_dbt_project', 'events') }}")
    # January has the contract that December lacks, and lacks the one that December added.
    january = books[NOVEMBER].replace({"carrier": {BIRCH: "Elm Life"}})
    deliver(example, {JANUARY: january})
    takeover = f"{BIRCH},,renumbered,2026-01-05,Elm Life,"
    expected = [
        (DECEMBER, "A015", "left_out"),
        (DECEMBER, "A016", "new"),
        (JANUARY, "A015", "returned"),
    ]
    assert build(takeover, f"{ACME},A016,cancelled,2025-12-30,,") == [
        *expected,
        (JANUARY, "A016", "cancelled"),
    ]
    assert example.query("from main_marts.fct_carrier_coverage where is_missing") == []
    assert build(takeover) == [*expected, (JANUARY, "A016", "exited")]
    cancelled = "from main_marts.fct_contract_events where event = 'cancelled'"
    assert example.query(cancelled) == [] and runs(example)[JANUARY] == 1


def test_the_fees_owed_are_the_commands_drafts(months, tmp_path):
    example = months.copied(tmp_path / "example")
    example.set_vars(mart_groups=[*GROUPS, "fees"])
    example.dbt("build", "-s", "tag:fees", "int_latest_ids", "int_contract_fates")
    there = ["--warehouse", example.warehouse, "--period", "2025-Q4", "--out", tmp_path / "out"]
    income_value("invoices", *there, "--despite-doubts")

    drafts = pd.concat(map(read_text_table, tmp_path.glob("out/*/billing_2025-Q4.csv")))
    owed = (
        "select carrier, contract_id, fee::varchar from main_marts.fct_fees_owed where not is_held"
    )
    assert len(drafts) > 20
    assert sorted(example.query(owed)) == sorted(
        drafts[["carrier", "contract_id", "fee"]].itertuples(index=False, name=None)
    )
    assert "can only be drafted" in income_value("invoices", *there, "--issue", expect=2).stderr
