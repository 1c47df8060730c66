"""Values the stored books on later days, and leaves the monthly history alone."""

import json
from datetime import date, timedelta
from typing import Any

from duckdb import DuckDBPyConnection

from income_value.errors import InputError
from income_value.jobs.progress import Progress
from income_value.jobs.project.description import Job
from income_value.jobs.steps.build import build
from income_value.jobs.steps.check import Checked, require_audit
from income_value.jobs.steps.describe import market_inputs
from income_value.jobs.steps.land import land
from income_value.jobs.steps.plan import RECORDS, Plan
from income_value.jobs.steps.publish import publish
from income_value.jobs.steps.workspace import Workspace, open_workspace
from income_value.warehouse.history.adoption import read_ledger
from income_value.warehouse.history.facts import LOAD, FactKey, Facts
from income_value.warehouse.history.loads import rows_of_loads
from income_value.warehouse.history.stored import stored_loads
from income_value.warehouse.inputs import Inputs
from income_value.warehouse.sql import records
from income_value.warehouse.store import require_warehouse

MOST_DAYS = 366
_TOTALS = """
    select
        valuation_date,
        count(*) as contracts,
        sum(income_value) as income_value,
        min(terms_as_of) as oldest_terms,
        bool_and(is_standard_basis) as is_standard_basis
    from marts.fct_daily_values group by all order by all
"""


def revalue(job: Job, through: date | None, progress: Progress) -> list[dict[str, Any]]:
    """Publishes each day from the job's date through that one. Returns their totals."""
    count = ((through or job.as_of) - job.as_of).days + 1
    if not 0 < count <= MOST_DAYS:
        raise InputError(f"--through must be from {job.as_of} to {MOST_DAYS - 1} days after it.")
    days = [job.as_of + timedelta(days=n) for n in range(count)]
    inputs = market_inputs(job, job, progress.notice)
    require_warehouse(job.warehouse)
    with open_workspace(job.warehouse, job, progress) as workspace:
        built = build(land(_plan(workspace, inputs, days)))
        with built.reading() as database:
            require_audit(database, with_curve=True)
            totals = records(database, _TOTALS)
        return publish(Checked(built, totals, may_publish=not job.dry_run))


def _plan(workspace: Workspace, inputs: Inputs, days: list[date]) -> Plan:
    with workspace.reading() as warehouse:
        standing = read_ledger(warehouse).facts
        facts = _with_terms(warehouse, standing)
        sources = {day: facts.sources(day) for day in days}
        loads = {fact: facts.values[fact] for day in days for fact in sources[day]}
        stored = stored_loads(warehouse, standing, standing, loads)
    if not sources[days[0]]:
        raise InputError(f"The warehouse has no contracts' terms from {days[0]} or before.")
    for carrier in sorted(set(standing.carriers) - set(facts.carriers)):
        workspace.progress.notice(f"{carrier} has sent values but no terms, and is left out.")
    rows = [
        {
            "valuation_date": day,
            "carrier": fact.name,
            "loaded_on": fact.valuation_date,
            "except_for": json.dumps(except_for),
        }
        for day in days
        for fact, except_for in sources[day].items()
    ]
    inputs = inputs.with_table("revalued_days", rows).with_options(through=days[-1])
    return Plan(workspace, inputs, ["+tag:revaluation", *RECORDS], stored)


def _with_terms(warehouse: DuckDBPyConnection, facts: Facts) -> Facts:
    """A load of values alone leaves the terms of the one before it in force."""
    loads = rows_of_loads(warehouse, "carrier_loads", facts.values, facts)
    query = f"select valuation_date, carrier from ({loads}) where contracts_valued = 0"
    return facts.changed({FactKey(LOAD, *key): None for key in warehouse.execute(query).fetchall()})
