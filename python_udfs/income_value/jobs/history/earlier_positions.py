"""A date's positions as they stood under earlier facts. The marts keep only those that stand."""

from contextlib import suppress
from datetime import date

from duckdb import DuckDBPyConnection

from income_value.catalogue.groups import POSITIONS
from income_value.errors import InputError
from income_value.warehouse.direct_build import DirectBuild
from income_value.warehouse.history.facts import LOAD, Facts
from income_value.warehouse.history.ledger import Ledger
from income_value.warehouse.history.references import References
from income_value.warehouse.history.restatement import Dependencies
from income_value.warehouse.history.stored import as_sources, standing_events, stored_for
from income_value.warehouse.sql import no_rows

_TOTALS = {
    **{"state": "integer", "valuation_date": "date"},
    **dict.fromkeys(["distributor", "household_id", "carrier", "contract_id"], "varchar"),
    **{"income_value": "decimal(18, 2)", "is_complete": "boolean"},
}


def models_under(
    warehouse: DuckDBPyConnection, standing: Facts, facts: Facts, day: date
) -> tuple[DirectBuild, dict[str, str]]:
    """The models of the date's positions, and their sources."""
    sources = as_sources(stored_for(warehouse, standing, facts, POSITIONS, [day]))
    sources["raw.events"] = standing_events(warehouse, facts, References())
    return DirectBuild(warehouse, sources, restates_only=True), sources


def create_earlier_positions(warehouse: DuckDBPyConnection, ledger: Ledger, day: date) -> None:
    """Makes that temporary table: each household's total, in each `state` that the date has left.

    A contract with no household has a row of its own.
    """
    warehouse.execute(f"create or replace temp table earlier_positions as {no_rows(_TOTALS)}")
    seen, has_loads = [Dependencies(ledger.facts).everything(POSITIONS, day)], False
    for change in ledger.changes:
        if has_loads and any(fact.first_date <= day for fact in change.entries):
            with suppress(InputError):  # format 1 kept no load that it replaced
                facts = ledger.before(change)
                if (read := Dependencies(facts).everything(POSITIONS, day)) not in seen:
                    seen.append(read)
                    models, _ = models_under(warehouse, ledger.facts, facts, day)
                    warehouse.execute(
                        f"""
                        insert into earlier_positions
                        select
                            {len(seen)}, valuation_date, distributor, household_id,
                            if(household_id is null, carrier, null),
                            if(household_id is null, contract_id, null),
                            sum(income_value), bool_and(standing = 'valued')
                        from {models.ref("int_holdings")} group by all
                        """
                    )
        has_loads |= any((x.kind, x.valuation_date) == (LOAD, day) for x in change.entries)
