"""The rows that a date's totals lack, each with the owner that the roster gives it."""

from datetime import date
from pathlib import Path

from duckdb import DuckDBPyConnection, DuckDBPyRelation

from income_value.feeds.roster import ROSTER_COLUMNS
from income_value.warehouse.dbt_marts import is_published
from income_value.warehouse.history.facts import TABLE, Facts, Slot
from income_value.warehouse.history.reach import ROSTER
from income_value.warehouse.queries import Queries
from income_value.warehouse.sql import literal, no_rows


def never_sent_notice(carrier: str, as_of: date) -> str:
    return (
        f"{carrier} is missing from {as_of}, and has sent nothing yet. Only a roster can tell "
        "whose contracts are left out. Run its file, or `income-value mark-gone`."
    )


def awaited_query(
    connection: DuckDBPyConnection, queries: Queries, facts: Facts, as_of: date, carriers: list[str]
) -> str:
    """For the roster's contracts of carriers that have never sent a file."""
    roster = _roster(connection, queries, facts, as_of)
    path = Path(__file__).with_name("awaited.sql")
    return queries.render(path, as_of=as_of, carriers=carriers, roster=roster)


def gaps_on(
    connection: DuckDBPyConnection, queries: Queries, facts: Facts, as_of: date, awaited: list[str]
) -> DuckDBPyRelation:
    query = queries.render(
        Path(__file__).with_suffix(".sql"),
        as_of=as_of,
        sources=facts.sources(as_of),
        roster=_roster(connection, queries, facts, as_of),
    )
    if awaited:
        listed = awaited_query(connection, queries, facts, as_of, awaited)
        query = f"from ({query}) union all by name from ({listed})"
    return connection.sql(query)


def _roster(connection: DuckDBPyConnection, queries: Queries, facts: Facts, as_of: date) -> str:
    """A query for its rows in effect."""
    rows = f"from {no_rows(dict.fromkeys(ROSTER_COLUMNS, 'varchar'))}"
    if version := facts.get(Slot(TABLE, as_of, ROSTER)):
        rows += f" union all by name from history.roster where version = {literal(version)}"
    elif not is_published(connection):
        # Plain dbt keeps no roster, so each contract's latest position speaks for it.
        rows += (
            " union all by name select carrier, contract_id, distributor, advisor_id, household_id"
            f" from {queries.ref('fct_positions')} where valuation_date <= date '{as_of}'"
            " qualify valuation_date = max(valuation_date) over (partition by carrier, contract_id)"
        )
    typed = "effective_date::date as effective_date, end_date::date as end_date"
    dated = f"select date '{as_of}' as valuation_date, * replace ({typed}) from ({rows})"
    return queries.model("stg_roster", remembered=lambda *_: dated)
