"""The dimensions and comments that a BI tool finds in a published warehouse."""

import duckdb
import pytest

from income_value.warehouse.marts import read_marts, read_views
from support import in_old_duckdb, query
from support.close import ACME, BIRCH, FILES, NOVEMBER, OCTOBER

JOINS = {
    "dim_advisors": ["advisor_key"],
    "dim_carriers": ["carrier"],
    "dim_contracts": ["carrier", "contract_id"],
    "dim_dates": ["valuation_date"],
}


@pytest.fixture
def november(october):
    """Acme with owners left blank, a roster that disagrees, and the others late."""

    def blanks(book):
        book.loc[0, "advisor_id"] = book.loc[1, "distributor"] = None
        book.loc[2, ["distributor", "advisor_id"]] = "A / B", "C"
        book.loc[3, ["distributor", "advisor_id"]] = "A", "B / C"
        return book.assign(**{'a/b "c"': "mine"})

    (october.folder / "roster.csv").write_text(
        f"carrier,contract_id,advisor_id\n{ACME},A009,NEW\n{BIRCH},none,GHOST\n"
    )
    options = ["--roster", "roster.csv", "--own-column", 'a/b "c"', "--with", "statements"]
    october.run(NOVEMBER, october.edited("acme.csv", blanks), *options)
    return october


def test_no_join_from_a_fact_to_a_dimension_loses_or_repeats_a_row(november):
    built = {name.removeprefix("marts.") for name in november.contents()}
    facts = [x for x in read_marts().values() if x.name in built and x.name.startswith("fct_")]
    facts += [read_views()["fct_position_details"]]
    joined = 0
    for dimension, key in JOINS.items():
        for fact in (x for x in facts if set(key) <= set(x.types)):
            if fact.name == "fct_roster_gaps" and dimension == "dim_contracts":
                continue  # it lists the contracts that nobody has sent
            on = " and ".join(f"f.{x} = d.{x.replace('valuation_date', 'date_day')}" for x in key)
            assert november.one(
                f"select count(*) from marts.{fact.name} f join marts.{dimension} d on {on}"
            ) == november.one(f"select count(*) from marts.{fact.name}"), (fact.name, dimension)
            joined += 1
    assert joined > 30
    assert november.one("select count(*) from marts.dim_advisors where advisor_id like '%C'") == 2


def test_every_code_has_its_name(november):
    for view, columns in [
        ("dim_contracts", ["payout_type", "payout_option", "lives_type", "payment_frequency"]),
        ("fct_position_details", ["status", "value_source"]),
        ("fct_value_movements", ["movement_type"]),
    ]:
        for column in columns:
            assert not november.query(
                f"from marts.{view} anti join marts.dim_codes "
                f"on code_list = '{column}' and code = {column}"
            )


def test_the_latest_positions_follow_an_undo_and_a_rewrite(november):
    latest = "select valuation_date::varchar, sum(income_value), sum(annual_income) from marts.{}"

    def assert_latest_is(day):
        assert november.query(latest.format("fct_latest_positions group by 1")) == november.query(
            latest.format("fct_distributor_aum where valuation_date = ? group by 1"), day
        )

    assert_latest_is(NOVEMBER)
    assert november.query('select distinct "a/b ""c""" from marts.fct_latest_positions') == [
        ("mine",)
    ]
    november("undo")
    november("forget", "--before", "1900-01-01", "--yes")
    assert_latest_is(OCTOBER)
    assert "is your own" not in november.run(NOVEMBER, "acme.csv").stderr


def test_every_mart_and_column_has_its_description_as_a_comment(worked_warehouse):
    comments = query(
        worked_warehouse,
        "select table_name, table_comment, column_name, column_comment "
        "from information_schema.tables inner join information_schema.columns "
        "using (table_catalog, table_schema, table_name) where table_schema = 'marts'",
    )
    assert {"dim_codes", "fct_income_values"} < {row[0] for row in comments}
    assert [row for row in comments if not (row[1] and row[3]) or "{{" in row[3]] == []


def test_a_users_own_table_keeps_a_name_that_a_view_would_take(october):
    with duckdb.connect(october.warehouse) as connection:
        connection.execute("drop view marts.dim_codes; create table marts.dim_codes as select 7")
    assert "marts.dim_codes is your own" in october.run(NOVEMBER, *FILES[BIRCH]).stderr
    assert october.query("from marts.dim_codes") == [(7,)]
    assert october.one("select min(payout_option_name) from marts.dim_contracts") == "Life Only"


def test_a_client_of_duckdb_1_reads_every_view(november):
    queries = [f"from marts.{name} order by all" for name in read_views()]
    assert in_old_duckdb(november.warehouse, *queries) == [str(november.query(x)) for x in queries]
