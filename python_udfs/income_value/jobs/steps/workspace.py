"""The right to change a warehouse, which the steps after `describe` need."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from duckdb import DuckDBPyConnection

from income_value.catalogue.options import Access
from income_value.feeds.permissions import follow
from income_value.jobs.progress import Progress
from income_value.sql_text import literal
from income_value.warehouse.dbt_build import BUILD_DATABASE
from income_value.warehouse.history.adoption import read_ledger
from income_value.warehouse.history.ledger import Ledger
from income_value.warehouse.memory import duckdb_memory_limit, keep_within
from income_value.warehouse.store import reading, refuse_snapshot, writing
from income_value.warehouse.workspace import workspace_for


@dataclass(frozen=True)
class Workspace:
    """A folder to build in. Readers are kept out of the warehouse only while it is written."""

    warehouse: Path
    folder: Path
    access: Access
    progress: Progress

    @property
    def build_database(self) -> Path:
        return self.folder / BUILD_DATABASE

    @property
    def memory_limit(self) -> str:
        return duckdb_memory_limit(self.access.memory_limit)

    @contextmanager
    def reading(self) -> Iterator[DuckDBPyConnection]:
        with reading(self.warehouse, self.access.wait_seconds) as connection:
            yield self.limited(connection)

    @contextmanager
    def writing(self) -> Iterator[DuckDBPyConnection]:
        with writing(self.warehouse, self.folder, self.access.wait_seconds) as connection:
            yield self.limited(connection)

    @contextmanager
    def in_build(self, mode: str = "read_only") -> Iterator[DuckDBPyConnection]:
        """The database that dbt builds in, beside the warehouse that some of its views read."""
        with self.reading() as connection:
            connection.execute(
                f"attach {literal(self.build_database)} as build ({mode}); use build"
            )
            yield connection

    def limited(self, connection: DuckDBPyConnection) -> DuckDBPyConnection:
        return keep_within(connection, self.memory_limit, self.folder)

    def read_ledger(self) -> Ledger:
        with self.reading() as warehouse:
            return read_ledger(warehouse)


@contextmanager
def open_workspace(warehouse: Path, access: Access, progress: Progress) -> Iterator[Workspace]:
    """While it lasts, no other command can change the warehouse."""
    with workspace_for(warehouse, access) as folder:
        refuse_snapshot(warehouse, access.wait_seconds)
        follow(warehouse)
        progress.step("Loading")
        yield Workspace(warehouse, folder, access, progress)
