"""Writes a snapshot aside, and then puts it in the place of the one before."""

import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb
from duckdb import DuckDBPyConnection

from income_value.catalogue.options import Access
from income_value.database_uris import POSTGRES_SCHEMES, DatabaseUri
from income_value.errors import IncomeValueError, InputError
from income_value.feeds.database_logins import postgres_library
from income_value.warehouse.dbt_marts import use_dbt_marts
from income_value.warehouse.issued import last_invoiced_at
from income_value.warehouse.memory import duckdb_memory_limit, keep_within
from income_value.warehouse.snapshots import database, parquet
from income_value.warehouse.snapshots.contents import Snapshot, marts_in, origin_of
from income_value.warehouse.store import open_for_reading, reading, require_warehouse
from income_value.warehouse.workspace import workspace_for

Place = Path | DatabaseUri

_FORMS = {"duckdb": database, "parquet": parquet}
_BY_ENDING = dict.fromkeys([".duckdb", ".ddb", ".db"], "duckdb") | dict.fromkeys(
    ["", ".parquet"], "parquet"
)


def format_of(out: Place, stated: str | None = None) -> str:
    if isinstance(out, DatabaseUri) and out.scheme in POSTGRES_SCHEMES:
        if out.table or out.query or stated:
            raise InputError(f"A snapshot to {out.uri} takes only a #schema=NAME, and no format.")
        return "postgres"
    if isinstance(out, DatabaseUri) or re.match(r"[A-Za-z]\w+:/", out.as_posix()):
        raise InputError("A snapshot goes to a local path or to PostgreSQL, and nowhere else.")
    if stated and stated not in _FORMS:
        raise InputError(f'"{stated}" is not a format of snapshots: {" or ".join(_FORMS)}.')
    if found := stated or _BY_ENDING.get(out.suffix.lower(), "parquet" if out.is_dir() else None):
        return found
    raise InputError(
        f"The ending of {out} names no format of snapshots. End a DuckDB file in .duckdb, and "
        "give a folder of Parquet no ending."
    )


def snapshot_to(
    out: Place,
    warehouse: Path,
    access: Access,
    notify: Callable[[str], None],
    file_format: str | None = None,
) -> Snapshot:
    """All of it comes through one connection, during which no run can publish."""
    file_format = format_of(out, file_format)
    require_warehouse(warehouse)
    if isinstance(out, DatabaseUri):
        postgres_library("psycopg")
        from income_value.warehouse.snapshots import postgres

        with (
            postgres.connected(out, access.wait_seconds) as server,
            TemporaryDirectory() as folder,
            _opened(warehouse, access, Path(folder)) as connection,
        ):
            return postgres.write(connection, server, out)
    form = _FORMS[file_format]
    if out.exists() and out.samefile(warehouse):
        raise InputError(f"{out} is the warehouse itself, and will not be overwritten.")
    # Taken before the warehouse is opened, so that an older state never replaces a newer.
    with workspace_for(out, access) as workspace:
        form.require_replaceable(out)
        fresh = workspace / "snapshot"
        with _opened(warehouse, access, workspace) as connection:
            origin = origin_of(connection)
            row_counts = form.write(connection, fresh, origin)
        _flush(fresh)
        form.require_replaceable(out)  # writing may have taken minutes
        form.put_in_place(fresh, out.resolve())
    if form is database and out.stem.lower() == "marts":
        notify(
            f"A client names the database after {out.name}, and then finds marts.runs ambiguous. "
            "Write marts.marts.runs there, or give the snapshot another name."
        )
    return Snapshot(out, file_format, origin, row_counts)


def is_stale(out: Place, warehouse: DuckDBPyConnection) -> bool:
    """Whether it is absent, cannot be read, or lacks the warehouse's latest run or invoices."""
    try:
        if isinstance(out, DatabaseUri):
            from income_value.warehouse.snapshots import postgres

            written = postgres.origin_in(out)
        else:
            written = _FORMS[format_of(out)].origin_in(out)
    except (IncomeValueError, ImportError, OSError, ValueError, duckdb.Error):
        return True
    if written.latest_run_id != origin_of(warehouse).latest_run_id:
        return True
    invoiced_at = last_invoiced_at(warehouse)
    return bool(invoiced_at and written.written_at < invoiced_at.replace(microsecond=0, tzinfo=UTC))


@contextmanager
def _opened(warehouse: Path, access: Access, spill_folder: Path) -> Iterator[DuckDBPyConnection]:
    memory_limit, needs = duckdb_memory_limit(access.memory_limit), _any_mart(warehouse, access)
    with open_for_reading(warehouse, needs, access.wait_seconds) as connection:
        yield keep_within(connection, memory_limit, spill_folder)


def _any_mart(warehouse: Path, access: Access) -> str:
    """No one mart is in every warehouse: `audit` and `compare` record no run."""
    with reading(warehouse, access.wait_seconds) as connection:
        use_dbt_marts(connection)
        return next((mart.name for mart in marts_in(connection)), "fct_income_values")


def _flush(fresh: Path) -> None:
    """Or a power cut could keep the new name, and lose what it names."""
    for path in filter(Path.is_file, [fresh, *fresh.rglob("*")]):
        with path.open("r+b") as file:
            os.fsync(file.fileno())
