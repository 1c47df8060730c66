"""The steps that every publishing job shares: load, build, check, publish."""

import contextlib
import importlib
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

import duckdb

from income_value.jobs.snapshot import refresh_snapshots
from income_value.warehouse.contracts import require_contracts
from income_value.warehouse.dbt_build import BUILD_DATABASE, dbt_standing_by
from income_value.warehouse.history.stored import create_stored_schema
from income_value.warehouse.inputs import Inputs
from income_value.warehouse.landing import land_books, land_tables
from income_value.warehouse.memory import duckdb_memory_limit, keep_within, release_memory
from income_value.warehouse.publish import publish
from income_value.warehouse.store import reading, refuse_snapshot, writing
from income_value.warehouse.workspace import Access, workspace_for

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
    """Marts that are built but not yet published. `publish` may be given `keep_history`."""

    database: duckdb.DuckDBPyConnection
    publish: Callable[..., None]


@dataclass
class Turn:
    """The right to change a warehouse. It is held only while it is read or written."""

    warehouse: Path
    workspace: Path
    access: Access
    has_written: bool = False

    @property
    def memory_limit(self) -> str:
        return duckdb_memory_limit(self.access.memory_limit)

    @contextlib.contextmanager
    def reading(self) -> Iterator[duckdb.DuckDBPyConnection]:
        with reading(self.warehouse, self.access.wait_seconds) as connection:
            yield self.limited(connection)

    @contextlib.contextmanager
    def writing(self) -> Iterator[duckdb.DuckDBPyConnection]:
        with writing(self.warehouse, self.workspace, self.access.wait_seconds) as connection:
            yield self.limited(connection)
        self.has_written = True

    def limited(self, connection: duckdb.DuckDBPyConnection) -> duckdb.DuckDBPyConnection:
        return keep_within(connection, self.memory_limit, self.workspace)


@contextlib.contextmanager
def taking_turn(
    warehouse: Path, access: Access, progress: Progress | None = None
) -> Iterator[Turn]:
    """A turn that has changed the warehouse ends by writing its snapshots."""
    with workspace_for(warehouse, access) as workspace:
        refuse_snapshot(warehouse, access.wait_seconds)
        yield (turn := Turn(warehouse, workspace, access))
        if turn.has_written:
            progress = progress or Progress()
            refresh_snapshots(warehouse, access, progress.step, progress.notice)


@contextlib.contextmanager
def built(
    inputs: Inputs,
    warehouse_path: Path,
    progress: Progress,
    selection: Sequence[str],
    after_loading: Callable[[duckdb.DuckDBPyConnection, Path], None] | None = None,
    access: Access | None = None,
) -> Iterator[Build]:
    """Build the inputs in a database of their own, without a record in the history."""
    with taking_turn(warehouse_path, access or Access(inputs.memory_limit), progress) as turn:

        def read_history(warehouse: duckdb.DuckDBPyConnection) -> None:
            if after_loading:
                after_loading(warehouse, turn.workspace / BUILD_DATABASE)

        with built_in(turn, inputs, progress, selection, read_history) as build:
            yield build


@contextlib.contextmanager
def built_in(
    turn: Turn,
    inputs: Inputs,
    progress: Progress,
    selection: Sequence[str],
    read_history: Callable[[duckdb.DuckDBPyConnection], None],
    has_book: bool = True,
) -> Iterator[Build]:
    """`read_history` fills the `stored` schema, once the books have landed."""
    workspace, book = turn.workspace, inputs.book_kind.name if has_book else None
    with (
        dbt_standing_by(workspace, selection, turn.memory_limit, book) as run_dbt,
        ThreadPoolExecutor(1) as background,
    ):
        database_path = workspace / BUILD_DATABASE
        progress.step("Loading")
        read_options = replace(inputs.read_options, scratch_dir=workspace, notify=progress.notice)
        inputs = replace(inputs, read_options=read_options)
        with duckdb.connect(database_path) as database:
            land_tables(database, inputs)
            create_stored_schema(database, workspace)

        def finish_loading() -> None:
            land_books(inputs)
            with turn.reading() as warehouse:
                read_history(warehouse)
                release_memory(warehouse, turn.memory_limit)  # dbt's process needs the whole limit
            progress.step("Building")
            if has_book:  # it takes seconds
                background.submit(importlib.import_module, "income_value.quality.gate")

        run_dbt(progress.advance, finish_loading)
        background.shutdown()

        progress.step("Checking")
        with duckdb.connect(database_path, read_only=True) as database:
            require_contracts(database)

            def publish_build(
                keep_history: Callable[[duckdb.DuckDBPyConnection], None] | None = None,
            ) -> None:
                progress.step("Publishing")
                database.close()
                with turn.writing() as warehouse:
                    publish(warehouse, database_path, progress.notice, keep_history)

            yield Build(turn.limited(database), publish_build)
