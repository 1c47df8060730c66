"""A snapshot as one read-only DuckDB file."""

import stat
import sys
from datetime import UTC
from pathlib import Path

from duckdb import DuckDBPyConnection

from income_value.errors import InputError
from income_value.feeds.permissions import give_access
from income_value.feeds.tables.formats import is_database
from income_value.warehouse.comments import store_comments
from income_value.warehouse.snapshots.contents import Origin, marts_in
from income_value.warehouse.sql import identifier, literal, records
from income_value.warehouse.store import PORTABLE_STORAGE, is_snapshot, reading

_WRITABLE = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


def write(warehouse: DuckDBPyConnection, path: Path, origin: Origin) -> dict[str, int]:
    """Returns each mart's row count. Views become tables."""
    warehouse.execute(f"attach {literal(path)} as snapshot (read_write, {PORTABLE_STORAGE})")
    warehouse.execute("create schema snapshot.marts; create schema snapshot.meta")
    marts, row_counts = marts_in(warehouse), {}
    for mart in marts:
        table = f"marts.{identifier(mart.name)}"
        copying = warehouse.execute(f"create table snapshot.{table} as from {table}")
        [(row_counts[mart.name],)] = copying.fetchall()
    with warehouse.cursor() as snapshot:
        snapshot.execute("use snapshot")
        store_comments(snapshot, marts)
        _describe(snapshot, origin, list(row_counts))
    warehouse.execute("checkpoint snapshot; detach snapshot")
    return row_counts


def _describe(snapshot: DuckDBPyConnection, origin: Origin, marts: list[str]) -> None:
    snapshot.execute(
        "create table meta.snapshot (product_version varchar, written_at timestamp, "
        "latest_run_id varchar, latest_valuation_date date, marts varchar[])"
    )
    snapshot.execute(
        "insert into meta.snapshot values (?, ?, ?, ?, ?)",
        [
            *(origin.product_version, origin.written_at.replace(tzinfo=None)),
            *(origin.latest_run_id, origin.latest_valuation_date, marts),
        ],
    )


def require_replaceable(out: Path) -> None:
    """Only an earlier snapshot is, and only as it was written."""
    if (log := out.with_name(f"{out.name}.wal")).exists():  # DuckDB would apply it to the new file
        raise InputError(f"{log} holds changes that were made to {out}, so both are left alone.")
    if not out.exists():
        return
    not_ours = InputError(f"{out} is not a snapshot, and will not be overwritten.")
    if not is_database(out):
        raise not_ours
    with reading(out) as earlier:
        if not is_snapshot(earlier):
            raise not_ours
        added = earlier.execute(
            """
            select table_schema || '.' || table_name as name from information_schema.tables
            where table_catalog = current_database() and name != 'meta.snapshot'
                and name not in (select 'marts.' || unnest(marts) from meta.snapshot)
            order by name
            """
        ).fetchall()
    if added:
        raise InputError(f"{added[0][0]} has been added to {out}, so it will not be overwritten.")


def put_in_place(fresh: Path, out: Path) -> None:
    """Whoever has the earlier file open goes on reading it."""
    give_access(fresh, out)
    fresh.chmod(stat.S_IMODE(fresh.stat().st_mode) & ~_WRITABLE)
    if sys.platform == "win32" and out.exists():  # it will not replace a read-only file
        out.chmod(stat.S_IWRITE)
    fresh.replace(out)


def origin_in(out: Path) -> Origin:
    with reading(out) as snapshot:
        [row] = records(snapshot, "select * exclude (marts) from meta.snapshot")
    return Origin(**row | {"written_at": row["written_at"].replace(tzinfo=UTC)})
