"""The other dates whose events a change reaches, since a contract that left there comes back."""

from dataclasses import replace
from datetime import date

from duckdb import DuckDBPyConnection

from income_value.catalogue.groups import ALL_GROUPS, EVENTS
from income_value.warehouse.direct_build import DirectBuild
from income_value.warehouse.history.facts import LOAD
from income_value.warehouse.history.loads import rows_of_loads
from income_value.warehouse.history.restatement import groups_on
from income_value.warehouse.history.revision import Revision
from income_value.warehouse.history.stored import standing_events
from income_value.warehouse.sql import rows_as_query, table_names

_OF_A_LOAD = ("fct_income_values", "fct_reported_values", "rejected_contracts")


def with_gaps_reopened(
    warehouse: DuckDBPyConnection, revision: Revision, book_rows: str | None
) -> Revision:
    """A warehouse of an earlier release has no events yet, and gains those of every date."""
    facts = revision.expected_facts
    if revision.change.subject != LOAD or not revision.ledger.facts.dates():
        return revision
    if not table_names(warehouse) >= {"marts.fct_contract_events", "marts.fct_position_gaps"}:
        return replace(revision, reopened=[(EVENTS, day) for day in facts.dates()])
    reopened = [
        (group, day)
        for day in _dates_of_gaps(warehouse, revision, book_rows)
        for group in groups_on(facts, day)
        if ALL_GROUPS[group].reads_date_before
    ]
    return replace(revision, reopened=reopened)


def _dates_of_gaps(
    warehouse: DuckDBPyConnection, revision: Revision, book_rows: str | None
) -> list[date]:
    change, standing = revision.change, revision.ledger.facts
    events = standing_events(warehouse, revision.facts, revision.references)
    models = DirectBuild(warehouse, {"raw.events": events})
    restored = {fact: run for fact, run in change.entries.items() if fact.kind == LOAD and run}
    sent = [
        "select valuation_date, carrier, contract_id "
        f"from ({rows_of_loads(warehouse, mart, restored, standing)})"
        for mart in _OF_A_LOAD
    ]
    if book_rows:
        sent.append(
            f"select date '{change.valuation_date}', coalesce(carrier, 'unspecified'), contract_id "
            f"from {book_rows} where not {models.macro('is_never_loaded')}"
        )
    dates = ({"valuation_date": day} for group, day in revision.restated if group == EVENTS)
    query = models.macro(
        "dates_of_gaps",
        "marts.fct_contract_events",
        f"({rows_as_query(dates, {'valuation_date': 'date'})})",
        f"({' union all '.join(sent)})",
    )
    return [day for (day,) in warehouse.execute(query).fetchall()]
