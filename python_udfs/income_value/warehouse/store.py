"""The warehouse file: opening it, its format version, and a workspace beside it."""

import contextlib
import re
import shutil
import tempfile
from collections.abc import Iterator
from datetime import date
from pathlib import Path

import duckdb

from income_value.errors import InputError, WarehouseError
from income_value.warehouse.sql import literal

FORMAT_VERSION = 1


@contextlib.contextmanager
def open_for_reading(
    path: Path, needs: str = "fct_income_values"
) -> Iterator[duckdb.DuckDBPyConnection]:
    """A connection on which `marts` is the warehouse's."""
    if not path.exists():
        nearby = ", ".join(sorted(file.name for file in path.parent.glob("*.duckdb")))
        hint = f"This folder has {nearby}; name one with --warehouse." if nearby else ""
        raise WarehouseError(f"There is no warehouse at {path}. {hint}".strip())
    with _attach(path, read_only=True) as connection:
        if not has_table(connection, "marts", needs):
            raise WarehouseError(f"{path} holds no valuations yet.")
        yield connection


@contextlib.contextmanager
def open_for_writing(path: Path) -> Iterator[tuple[duckdb.DuckDBPyConnection, Path]]:
    """Hold the warehouse, made if need be, with an empty folder to build in.

    The folder is beside the warehouse because a build is about as large as the book, and the
    system's temporary folder is often small, or memory.
    """
    builds = path.with_name(f"{path.name}.build")
    try:
        is_new = _create_if_absent(path, builds)
        with _attach(path, read_only=False) as connection:
            try:
                shutil.rmtree(builds, ignore_errors=True)  # what a killed run left
                builds.mkdir(exist_ok=True)
                yield connection, Path(tempfile.mkdtemp(dir=builds)).resolve()
            finally:
                if is_new and _is_blank(connection):
                    with contextlib.suppress(OSError):
                        path.unlink()
                shutil.rmtree(builds, ignore_errors=True)
    except (
        OSError,
        duckdb.IOException,
        duckdb.FatalException,
        duckdb.TransactionException,
    ) as error:
        cause = getattr(error, "strerror", None) or " ".join(str(error).split())
        raise WarehouseError(f"{path} cannot be written: {cause}") from error


def chosen_date(connection: duckdb.DuckDBPyConnection, as_of: date | None) -> date:
    """The date asked for, if it has been valued; without one, the latest."""
    query = "select distinct valuation_date from marts.carrier_loads order by 1"
    dates: list[date] = [day for (day,) in connection.execute(query).fetchall()]
    if as_of and as_of not in dates:
        latest = ", ".join(map(str, dates[-6:]))
        raise InputError(f"The warehouse has no values of {as_of}. Its latest dates: {latest}.")
    return as_of or dates[-1]


def has_table(connection: duckdb.DuckDBPyConnection, schema: str, table: str) -> bool:
    return bool(
        connection.execute(
            "from duckdb_tables() "
            "where database_name = 'warehouse' and schema_name = ? and table_name = ?",
            [schema, table],
        ).fetchall()
    )


def stamp_format(connection: duckdb.DuckDBPyConnection) -> None:
    connection.execute("create schema if not exists meta")
    connection.execute(
        f"create table if not exists meta.format as select {FORMAT_VERSION} as format_version"
    )


def _is_blank(connection: duckdb.DuckDBPyConnection) -> bool:
    try:
        return not has_table(connection, "meta", "format")
    except duckdb.Error:  # a write failed so badly that nothing can have been committed
        return True


def _create_if_absent(path: Path, builds: Path) -> bool:
    """Made aside and linked into place, so that a kill never leaves half a file."""
    if path.is_file() and path.stat().st_size == 0:
        path.unlink()
    if path.exists():
        return False
    builds.mkdir(parents=True, exist_ok=True)
    try:
        with tempfile.TemporaryDirectory(dir=builds) as folder:
            blank = Path(folder).resolve() / "blank.duckdb"
            duckdb.connect(blank).close()
            try:
                path.hardlink_to(blank)
            except FileExistsError:  # another run got there first
                return False
            except OSError:  # a file system without links
                blank.replace(path)
        return True
    finally:
        with contextlib.suppress(OSError):
            builds.rmdir()


@contextlib.contextmanager
def _attach(path: Path, read_only: bool) -> Iterator[duckdb.DuckDBPyConnection]:
    if not path.is_file():
        raise WarehouseError(f"{path} is not a file.")
    # Attached under a fixed name: a file called marts.duckdb would make `marts` ambiguous.
    with duckdb.connect(config={"autoinstall_known_extensions": False}) as connection:
        mode = "read_only" if read_only else "read_write"
        try:
            connection.execute(
                f"attach {literal(path.resolve())} as warehouse (type duckdb, {mode})"
            )
        except duckdb.Error as error:
            raise WarehouseError(_why_not_opened(path, str(error))) from error
        connection.execute("use warehouse; set enable_progress_bar = false")
        _refuse_newer_format(path, connection)
        yield connection


def _why_not_opened(path: Path, message: str) -> str:
    if "lock" in message.lower().split() or "already" in message:
        holder = re.search(r"\(PID \d+\)", message)
        return (
            f"{path} is in use by another process{f' {holder[0]}' if holder else ''}. "
            "Close it and try again."
        )
    return f"{path} cannot be opened as a warehouse: {message.splitlines()[0]}"


def _refuse_newer_format(path: Path, connection: duckdb.DuckDBPyConnection) -> None:
    if has_table(connection, "meta", "format"):
        [(version,)] = connection.execute("select max(format_version) from meta.format").fetchall()
        if version > FORMAT_VERSION:
            raise WarehouseError(
                f"{path} has format version {version}, which is newer than this release reads "
                f"({FORMAT_VERSION}). Upgrade income-value."
            )
