"""The warehouse file: opening it, making it, and its format version."""

import contextlib
import re
import time
from collections.abc import Iterator
from datetime import date
from pathlib import Path

import duckdb

from income_value.catalogue.options import Access
from income_value.errors import InputError, WarehouseError, WarehouseInUseError
from income_value.feeds.permissions import follow, no_more_open_than
from income_value.warehouse.dbt_marts import use_dbt_marts
from income_value.warehouse.marts import FORMAT_VERSION
from income_value.warehouse.sql import has_table as has_table
from income_value.warehouse.sql import literal
from income_value.warehouse.time_limits import stopped_when_overdue
from income_value.warehouse.workspace import workspace_for

# DuckDB's own default cannot be opened by the 1.x clients that BI tools ship.
PORTABLE_STORAGE = "storage_version 'v1.0.0'"
_USUAL_WAIT_SECONDS = 3.0  # enough for a dashboard's query, or a small run's publishing


@contextlib.contextmanager
def open_for_reading(
    path: Path, needs: str = "fct_income_values", wait_seconds: float | None = None
) -> Iterator[duckdb.DuckDBPyConnection]:
    """A connection on which `marts` is the warehouse's."""
    require_warehouse(path)
    follow(path)
    with reading(path, wait_seconds) as connection:
        use_dbt_marts(connection)
        if not has_table(connection, "marts", needs):
            raise WarehouseError(f"{path} holds no valuations yet.")
        yield connection


def require_warehouse(path: Path) -> None:
    if not path.exists():
        nearby = ", ".join(sorted(file.name for file in path.parent.glob("*.duckdb")))
        hint = f"This folder has {nearby}; name one with --warehouse." if nearby else ""
        raise WarehouseError(f"There is no warehouse at {path}. {hint}".strip())


@contextlib.contextmanager
def reading(path: Path, wait_seconds: float | None = None) -> Iterator[duckdb.DuckDBPyConnection]:
    """As `open_for_reading`, but a warehouse that is yet to be made reads as an empty one."""
    if _is_absent(path):
        with duckdb.connect() as connection:
            connection.execute("attach ':memory:' as warehouse; use warehouse")
            yield connection
    else:
        with _attach(path, "read_only", wait_seconds) as connection:
            yield connection


@contextlib.contextmanager
def writing(
    path: Path, workspace: Path, wait_seconds: float | None = None
) -> Iterator[duckdb.DuckDBPyConnection]:
    """Holds the warehouse, made if need be, against readers too."""
    is_new = _create_if_absent(path, workspace)
    with no_more_open_than(path), _attach(path, "read_write", wait_seconds) as connection:
        try:
            yield connection
        finally:
            if is_new and _is_blank(connection):
                with contextlib.suppress(OSError):
                    path.resolve().unlink()


@contextlib.contextmanager
def open_for_writing(path: Path) -> Iterator[tuple[duckdb.DuckDBPyConnection, Path]]:
    """Hold the warehouse, made if need be, with an empty folder to build in."""
    with workspace_for(path, Access()) as workspace:
        refuse_snapshot(path)
        with writing(path, workspace) as connection:
            yield connection, workspace


def refuse_snapshot(path: Path, wait_seconds: float | None = None) -> None:
    with reading(path, wait_seconds) as connection:
        if is_snapshot(connection):
            raise WarehouseError(
                f"{path} is a snapshot, which cannot be changed. Name the warehouse that it was "
                "written from."
            )


def require_history(connection: duckdb.DuckDBPyConnection) -> None:
    """A snapshot would pass for format 1, where no run was undone and no doubt accepted."""
    if is_snapshot(connection):
        raise WarehouseError("This is a snapshot, which has no history. Name its warehouse.")


def is_snapshot(connection: duckdb.DuckDBPyConnection) -> bool:
    return has_table(connection, "meta", "snapshot")


def chosen_date(connection: duckdb.DuckDBPyConnection, as_of: date | None) -> date:
    """The date asked for, if it has been valued; without one, the latest."""
    return one_of_dates(valuation_dates(connection), as_of)


def valuation_dates(connection: duckdb.DuckDBPyConnection) -> list[date]:
    query = "select distinct valuation_date from marts.carrier_loads order by 1"
    return [day for (day,) in connection.execute(query).fetchall()]


def one_of_dates(dates: list[date], as_of: date | None) -> date:
    if not dates:
        raise InputError("The warehouse holds no values.")
    if as_of and as_of not in dates:
        latest = ", ".join(map(str, dates[-6:]))
        raise InputError(f"The warehouse has no values of {as_of}. Its latest dates: {latest}.")
    return as_of or dates[-1]


def stamp_format(connection: duckdb.DuckDBPyConnection) -> None:
    connection.execute("create schema if not exists meta")
    connection.execute("create table if not exists meta.format (format_version integer)")
    connection.execute(
        f"delete from meta.format; insert into meta.format values ({FORMAT_VERSION})"
    )


def _is_blank(connection: duckdb.DuckDBPyConnection) -> bool:
    try:
        return not has_table(connection, "meta", "format")
    except duckdb.Error:  # a write failed so badly that nothing can have been committed
        return True


def _is_absent(path: Path) -> bool:
    return not path.exists() or (path.is_file() and path.stat().st_size == 0)


def _create_if_absent(path: Path, workspace: Path) -> bool:
    """Made aside and moved into place, so that a kill never leaves half a file."""
    if not _is_absent(path):
        return False
    blank = workspace / "blank.duckdb"
    with duckdb.connect() as connection:
        connection.execute(f"attach {literal(blank)} ({PORTABLE_STORAGE})")
    blank.replace(path.resolve())
    return True


@contextlib.contextmanager
def _attach(
    path: Path, mode: str, wait_seconds: float | None
) -> Iterator[duckdb.DuckDBPyConnection]:
    if not path.is_file():
        raise WarehouseError(f"{path} is not a file.")
    deadline = time.monotonic() + (_USUAL_WAIT_SECONDS if wait_seconds is None else wait_seconds)
    # Attached under a fixed name: a file called marts.duckdb would make `marts` ambiguous.
    attach = f"attach {literal(path.resolve())} as warehouse (type duckdb, {mode})"
    with duckdb.connect(config={"autoinstall_known_extensions": False}) as connection:
        while True:
            try:
                connection.execute(attach)
                break
            except duckdb.Error as error:
                if not _is_in_use(str(error)) or time.monotonic() >= deadline:
                    kind = WarehouseInUseError if _is_in_use(str(error)) else WarehouseError
                    raise kind(_why_not_opened(path, str(error))) from error
                time.sleep(0.02)
        connection.execute("use warehouse; set enable_progress_bar = false")
        _refuse_newer_format(path, connection)
        with stopped_when_overdue(connection):
            yield connection


def _is_in_use(message: str) -> bool:
    return "lock" in message.lower().split() or "already" in message


def _why_not_opened(path: Path, message: str) -> str:
    if _is_in_use(message):
        holder = re.search(r"\(PID \d+\)", message)
        return (
            f"{path} is in use by another process{f' {holder[0]}' if holder else ''}. "
            "Close it and try again, or give a run --wait SECONDS."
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
