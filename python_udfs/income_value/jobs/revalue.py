"""Values the stored books on later days, and leaves the monthly history alone."""

import json
from datetime import date, timedelta
from typing import Any

from duckdb import DuckDBPyConnection

from income_value.errors import CheckFailedError, InputError
from income_value.jobs.building import RECORDS, Progress, built_in, taking_turn
from income_value.jobs.inputs import Books, Market, gather_inputs
from income_value.jobs.project.description import Job
from income_value.warehouse.history.adoption import read_ledger
from income_value.warehouse.history.facts import LOAD, Facts, Slot
from income_value.warehouse.history.loads import rows_of_loads
from income_value.warehouse.history.stored import StoredWriter
from income_value.warehouse.settings import Settings
from income_value.warehouse.sql import records
from income_value.warehouse.store import require_warehouse
from income_value.warehouse.workspace import Access

MOST_DAYS = 366


def revalue(job: Job, through: date | None, progress: Progress) -> list[dict[str, Any]]:
    """Publishes each day from the job's date through that one. Returns their totals."""
    count = ((through or job.as_of) - job.as_of).days + 1
    if not 0 < count <= MOST_DAYS:
        raise InputError(f"--through must be from {job.as_of} to {MOST_DAYS - 1} days after it.")
    days = [job.as_of + timedelta(days=n) for n in range(count)]
    inputs = gather_inputs(Books(), job.part(Market), job.part(Settings), progress.notice)
    require_warehouse(job.warehouse)
    with taking_turn(job.warehouse, job.part(Access), progress) as turn:
        with turn.reading() as warehouse:
            standing = read_ledger(warehouse).facts
            facts = _with_terms(warehouse, standing)
        sources = {day: facts.sources(day) for day in days}
        if not sources[job.as_of]:
            raise InputError(f"The warehouse has no contracts' terms from {job.as_of} or before.")
        rows = [
            {
                "valuation_date": day,
                "carrier": slot.name,
                "loaded_on": slot.valuation_date,
                "except_for": json.dumps(except_for),
            }
            for day in days
            for slot, except_for in sources[day].items()
        ]
        inputs = inputs.with_table("revalued_days", rows).with_options(through=days[-1])
        for carrier in sorted(set(standing.carriers) - set(facts.carriers)):
            progress.notice(f"{carrier} has sent values but no terms, and is left out.")

        def read_history(warehouse: DuckDBPyConnection) -> None:
            loads = {slot: facts.values[slot] for day in days for slot in sources[day]}
            StoredWriter(warehouse, turn.workspace, standing).loads(standing, loads)

        selection = ["+tag:revaluation", *RECORDS]
        with built_in(turn, inputs, progress, selection, read_history) as build:
            from income_value.quality import gate, suites  # loaded while dbt was running

            checks = [suites.audit_suite(), suites.curve_suite()]
            if failures := gate.failed_checks(build.database, checks):
                raise CheckFailedError("\n".join(["Nothing was published.", *failures]))
            totals = records(
                build.database,
                """
                select
                    valuation_date,
                    count(*) as contracts,
                    sum(income_value) as income_value,
                    min(terms_as_of) as oldest_terms,
                    bool_and(is_standard_basis) as is_standard_basis
                from marts.fct_daily_values group by all order by all
                """,
            )
            if not job.dry_run:
                build.publish()
    return totals


def _with_terms(warehouse: DuckDBPyConnection, facts: Facts) -> Facts:
    """A load of values alone leaves the terms of the one before it in force."""
    loads = rows_of_loads(warehouse, "carrier_loads", facts.values, facts)
    query = f"select valuation_date, carrier from ({loads}) where contracts_valued = 0"
    return facts.changed({Slot(LOAD, *key): None for key in warehouse.execute(query).fetchall()})
