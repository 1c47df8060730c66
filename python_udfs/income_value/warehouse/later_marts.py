"""Marts that a warehouse of an earlier release lacks, built from its stored facts."""

from datetime import date

from duckdb import DuckDBPyConnection

from income_value.catalogue.groups import EVENTS, POSITIONS
from income_value.warehouse.dbt_marts import is_published
from income_value.warehouse.direct_build import DirectBuild
from income_value.warehouse.history.adoption import read_ledger
from income_value.warehouse.history.facts import Facts
from income_value.warehouse.history.stored import as_sources, stored_for
from income_value.warehouse.marts import read_marts
from income_value.warehouse.migration import positions
from income_value.warehouse.sql import has_table

_MART = "fct_position_gaps"


def position_gaps(warehouse: DuckDBPyConnection, day: date) -> str:
    """What to select the date's rows from."""
    if has_table(warehouse, "marts", _MART):
        return f"(from marts.{_MART} where valuation_date = '{day}')"
    return _built(warehouse, read_ledger(warehouse).facts, day)


def add_position_gaps(warehouse: DuckDBPyConnection) -> None:
    """For every stored date, so that a warehouse that has the mart has all of it."""
    if has_table(warehouse, "marts", "fct_positions") and not has_table(warehouse, "marts", _MART):
        warehouse.execute(f"create table marts.{_MART} ({read_marts()[_MART].definition})")
        facts = read_ledger(warehouse).facts
        for day in facts.dates():
            rows = _built(warehouse, facts, day)
            warehouse.execute(f"insert into marts.{_MART} by name from {rows}")


def contract_events(warehouse: DuckDBPyConnection) -> str:
    """What to select them from."""
    if has_table(warehouse, "marts", "fct_contract_events"):
        return "marts.fct_contract_events"
    facts = read_ledger(warehouse).facts
    stored = stored_for(warehouse, facts, facts, EVENTS, facts.dates())
    events = DirectBuild(warehouse, as_sources(stored), restates_only=True).ref(
        "fct_contract_events"
    )
    warehouse.execute(f"create or replace temp table contract_events as from {events}")
    return "contract_events"


def _built(warehouse: DuckDBPyConnection, facts: Facts, day: date) -> str:
    stored = stored_for(warehouse, facts, facts, POSITIONS, [day])
    variables: dict[str, object] = {"restates_only": True}
    if not is_published(warehouse):
        # Plain dbt keeps neither its vars nor its roster, so the positions speak for both.
        held = f"from {positions(warehouse)} where valuation_date"
        [(variables["carry_forward_days"],)] = warehouse.execute(
            f"select max(valuation_date - loaded_on) {held} = '{day}'"
        ).fetchall()
        stored["roster"] = f"""
            select
                date '{day}' as valuation_date, carrier, contract_id, distributor, advisor_id,
                household_id
            from (
                {held} <= '{day}'
                qualify valuation_date
                    = max(valuation_date) over (partition by carrier, contract_id)
            )
        """
    return DirectBuild(warehouse, as_sources(stored), **variables).ref(_MART)
