"""A table or view in somebody's DuckDB file, as a source of cells."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb
import pyarrow as pa

from income_value.errors import InputError
from income_value.feeds.tables.cells import BATCH_ROWS
from income_value.feeds.tables.columns import HeaderMatcher
from income_value.feeds.tables.given import DatabaseTable
from income_value.feeds.tables.typed_cells import as_cells
from income_value.sql_text import identifier, literal
from income_value.wording import first_few

_MEMORY_LIMIT = "512MB"  # within the least that a run may be given; a view's joins spill
_TABLES_LISTED = 30


class DatabaseSource:
    prefers_decimal_point = True

    def __init__(
        self, table: DatabaseTable, connection: duckdb.DuckDBPyConnection, matcher: HeaderMatcher
    ) -> None:
        self._table, self._connection = table, connection
        self.notices: list[str] = []
        self._relation = ".".join(map(identifier, _place_of(table, connection)))
        with _faults_named(table):
            self.header = matcher.find(str(table), [(1, _columns(connection, self._relation))])

    def batches(self) -> Iterator[pa.Table]:
        columns = ", ".join(
            f"{identifier(self.header.cells[at])} as {identifier(ours)}"
            for ours, at in self.header.positions.items()
        )
        rows_done = 0
        # A cursor for each pass, since a survey of the dates may start in the middle of one.
        with _faults_named(self._table), self._connection.cursor() as cursor:
            rows = cursor.sql(f"select {columns} from {self._relation}")
            batches: pa.RecordBatchReader = rows.to_arrow_reader(BATCH_ROWS)
            for batch in batches:
                cells = dict(zip(batch.column_names, batch.columns, strict=True))
                yield as_cells(str(self._table), cells, rows_done)
                rows_done += batch.num_rows


@contextmanager
def opened(path: Path, scratch_dir: Path | None = None) -> Iterator[duckdb.DuckDBPyConnection]:
    """Read-only, and shut in: its views can reach no other file, extension or address."""
    with (
        TemporaryDirectory(dir=scratch_dir) as spill,
        duckdb.connect(
            config={
                "autoinstall_known_extensions": False,
                "autoload_known_extensions": False,
                "memory_limit": _MEMORY_LIMIT,
                "temp_directory": spill,
            }
        ) as connection,
    ):
        # It keeps its own name, which the views that dbt makes spell out.
        alias = "as book" if path.resolve().name.lower().startswith("memory.") else ""
        try:
            connection.execute(f"attach {literal(path.resolve())} {alias} (type duckdb, read_only)")
        except duckdb.Error as error:
            raise InputError(_why_not_opened(path, error)) from error
        connection.execute(
            "set enable_progress_bar = false; set global timezone = 'UTC'; "
            "set enable_external_access = false; set lock_configuration = true"
        )
        yield connection


def named(table: DatabaseTable) -> DatabaseTable:
    """With its name as the file spells it, so that a table has only one."""
    with opened(table.path) as connection:
        return DatabaseTable(table.path, _shown(_place_of(table, connection)))


def column_names(table: DatabaseTable) -> list[str]:
    with opened(table.path) as connection, _faults_named(table):
        return _columns(connection, ".".join(map(identifier, _place_of(table, connection))))


def _columns(connection: duckdb.DuckDBPyConnection, relation: str) -> list[str]:
    return connection.sql(f"from {relation}").columns


def _place_of(table: DatabaseTable, connection: duckdb.DuckDBPyConnection) -> tuple[str, ...]:
    """Its database, schema and name. What the user wrote is only compared, never run."""
    places: list[tuple[str, ...]] = connection.execute(
        "select table_catalog, table_schema, table_name from information_schema.tables order by all"
    ).fetchall()
    if not places:
        raise InputError(f"{table.path} is a DuckDB database with no table or view.")
    fitting = places
    if table.name is not None:
        wanted = table.name.lower()
        fitting = [x for x in places if wanted in (_shown(x).lower(), ".".join(x[1:]).lower())]
        fitting = fitting or [x for x in places if wanted == x[2].lower()]
    if len(fitting) == 1:
        return fitting[0]
    listed = first_few([_shown(x) for x in fitting or places], _TABLES_LISTED)
    if not fitting:
        raise InputError(f'{table.path} has no table or view "{table.name}". It has: {listed}.')
    raise InputError(
        f"{table.path} has several tables: {listed}. For a book, name one with --table, or with "
        "its carrier's `table`."
    )


def _shown(place: tuple[str, ...]) -> str:
    _, schema, name = place
    return name if schema == "main" else f"{schema}.{name}"


def _why_not_opened(path: Path, error: duckdb.Error) -> str:
    if "lock" in str(error).lower().split() or "already attached" in str(error):
        return (
            f"{path} is in use: a program has it open for writing. Close it there, or open it "
            "read-only, and try again."
        )
    return f"{path} cannot be opened as a DuckDB database: {str(error).splitlines()[0]}"


@contextmanager
def _faults_named(table: DatabaseTable) -> Iterator[None]:
    try:
        yield
    except duckdb.PermissionException as error:
        raise InputError(
            f"{table} is a view that reads from outside its file, which is not allowed. Store "
            "its rows in a table."
        ) from error
    except (duckdb.Error, pa.ArrowException, OSError) as error:
        raise InputError(f"{table} cannot be read: {str(error).splitlines()[0]}") from error
