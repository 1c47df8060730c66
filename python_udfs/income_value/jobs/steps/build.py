"""Step 4: has dbt build and test the marts, apart from the warehouse."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

import duckdb

from income_value.catalogue.options import Access
from income_value.jobs.progress import Progress
from income_value.jobs.steps.land import Landed, land
from income_value.jobs.steps.plan import Plan
from income_value.jobs.steps.workspace import open_workspace
from income_value.warehouse.contracts import require_contracts
from income_value.warehouse.dbt_build import run_dbt
from income_value.warehouse.inputs import Inputs
from income_value.warehouse.sql import path_of


@dataclass(frozen=True)
class Built:
    plan: Plan
    database: Path  # with the schema `marts`, not yet published

    def reading(self) -> AbstractContextManager[duckdb.DuckDBPyConnection]:
        return self.plan.workspace.in_build()


def build(landed: Landed) -> Built:
    plan, workspace = landed.plan, landed.plan.workspace
    workspace.progress.step("Building")
    # Opened here, so that no writer can come between us and dbt.
    with workspace.reading() as warehouse, ThreadPoolExecutor(1) as background:
        if "audit_results" in plan.selection:  # the gate takes seconds to import
            background.submit(import_module, "income_value.quality.gate")
        run_dbt(
            workspace.folder,
            plan.selection,
            plan.restates_only,
            workspace.memory_limit,
            workspace.progress.advance,
            path_of(warehouse),
        )
    workspace.progress.step("Checking")
    built = Built(plan, landed.database)
    with built.reading() as database:
        require_contracts(database)
    return built


@contextmanager
def built_from(
    inputs: Inputs, selection: list[str], warehouse: Path, progress: Progress, access: Access | None
) -> Iterator[Built]:
    """The steps up to here, for a job that reads no history and changes no fact."""
    with open_workspace(warehouse, access or Access(inputs.memory_limit), progress) as workspace:
        yield build(land(Plan(workspace, inputs, selection)))
