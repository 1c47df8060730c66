"""Step 3: puts the inputs, and the history that the plan reads, into a database to build in."""

from dataclasses import dataclass
from pathlib import Path

import duckdb

from income_value.jobs.steps.plan import Plan
from income_value.sql_text import literal
from income_value.warehouse.dbt_build import BUILD_DATABASE
from income_value.warehouse.history.stored import as_sources
from income_value.warehouse.landing import land_inputs, parquet_file
from income_value.warehouse.memory import release_memory


@dataclass(frozen=True)
class Landed:
    plan: Plan
    database: Path  # with the schemas `raw` and `stored`


def land(plan: Plan) -> Landed:
    """The history is copied, so that the build does not hold the warehouse."""
    workspace, copies = plan.workspace, {}
    with workspace.reading() as warehouse:
        for name, query in plan.stored.items():
            file = workspace.folder / f"stored_{name}.parquet"
            # A small dictionary gives up early on ids and amounts.
            warehouse.execute(f"copy ({query}) to {literal(file)} (dictionary_size_limit 256)")
            copies[name] = f"from {parquet_file(file)}"
        release_memory(warehouse, workspace.memory_limit)  # dbt's process needs the whole limit
    with duckdb.connect(path := workspace.folder / BUILD_DATABASE) as database:
        land_inputs(database, plan.inputs)
        views = (f"create view {name} as from {rows}" for name, rows in as_sources(copies).items())
        database.execute(f"begin; create schema stored; {'; '.join(views)}; commit")
    return Landed(plan, path)
