"""The steps that every publishing job shares: load, build, check, publish."""

import contextlib
import importlib
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

import duckdb

from income_value.warehouse.dbt_build import BUILD_DATABASE, dbt_standing_by
from income_value.warehouse.landing import Inputs, land_books, land_tables
from income_value.warehouse.memory import duckdb_memory_limit, release_memory
from income_value.warehouse.publish import publish
from income_value.warehouse.sql import literal
from income_value.warehouse.store import open_for_writing

# The marts that record a run, whatever its subject.
RECORDS = ["+stg_settings", "+run_inputs", "runs", "audit_results"]
BOOK_RECORDS = [*RECORDS, "int_restated_books", "rejected_contracts"]


class Progress:
    """Hears how a job is going. This one says nothing; the command line's prints."""

    def step(self, title: str) -> None: ...

    def advance(self, done: int, total: int) -> None: ...

    def notice(self, text: str) -> None: ...


@dataclass(frozen=True)
class Build:
    """Marts that are built but not yet published."""

    database: duckdb.DuckDBPyConnection
    publish: Callable[[], None]


@contextlib.contextmanager
def built(
    inputs: Inputs,
    warehouse_path: Path,
    progress: Progress,
    selection: Sequence[str],
    after_loading: Callable[[duckdb.DuckDBPyConnection, Path], None] | None = None,
) -> Iterator[Build]:
    """Build the inputs in a database of their own. The warehouse is held, but not touched."""
    memory_limit = duckdb_memory_limit(inputs.memory_limit)
    with (
        open_for_writing(warehouse_path) as (warehouse, workspace),
        dbt_standing_by(workspace, selection, memory_limit, inputs.book_kind.name) as run_dbt,
        ThreadPoolExecutor(1) as background,
    ):
        database_path = workspace / BUILD_DATABASE
        spill = literal(workspace / "spill")
        limits = f"set memory_limit = '{memory_limit}'; set temp_directory = {spill}"
        warehouse.execute(limits)
        progress.step("Loading")
        read_options = replace(inputs.read_options, scratch_dir=workspace, notify=progress.notice)
        inputs = replace(inputs, read_options=read_options)
        with duckdb.connect(database_path) as database:
            land_tables(database, inputs)
        if after_loading:
            after_loading(warehouse, database_path)

        def finish_loading() -> None:
            land_books(inputs)
            release_memory(warehouse, memory_limit)  # dbt's process needs the whole limit
            progress.step("Building")
            background.submit(importlib.import_module, "income_value.quality.gate")  # takes seconds

        run_dbt(progress.advance, finish_loading)
        background.shutdown()

        progress.step("Checking")
        with duckdb.connect(database_path, read_only=True) as database:
            database.execute(f"set enable_progress_bar = false; {limits}")

            def publish_build() -> None:
                progress.step("Publishing")
                database.close()
                publish(warehouse, database_path, progress.notice)

            yield Build(database, publish_build)
