"""Step 3: puts the inputs, and views of the history that is read, into a database to build in."""

from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa

from income_value.jobs.steps.plan import Plan
from income_value.warehouse.history.stored import as_sources
from income_value.warehouse.landing import land_inputs


@dataclass(frozen=True)
class Landed:
    plan: Plan
    database: Path  # with the schemas `raw` and `stored`


def land(plan: Plan) -> Landed:
    views = (f"create view {name} as from {rows}" for name, rows in as_sources(plan.stored).items())
    with plan.workspace.in_build("read_write") as database:
        land_inputs(database, plan.inputs)
        database.execute(f"begin; create schema stored; {'; '.join(views)}; commit")
    pa.default_memory_pool().release_unused()  # dbt's process needs the whole limit
    return Landed(plan, plan.workspace.build_database)
