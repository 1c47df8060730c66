"""Moves a checked build's marts into the warehouse, all in one transaction."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from income_value.stopping import Committed, committing
from income_value.warehouse.comments import store_comments
from income_value.warehouse.later_marts import add_position_gaps
from income_value.warehouse.marts import Mart, read_marts
from income_value.warehouse.migration import migrate
from income_value.warehouse.sql import literal, table_names
from income_value.warehouse.store import stamp_format
from income_value.warehouse.views import create_views

_UNTOUCHED = "intermediate.int_untouched_carriers"


@contextmanager
def publishing(
    warehouse: duckdb.DuckDBPyConnection,
    build_database: Path,
    notify: Callable[[str], None],
    change: Committed,
) -> Iterator[None]:
    """Adds every mart that the build holds, in place of the rows that it restates.

    The body runs first in the same transaction, while those rows are still there.
    """
    warehouse.execute(f"attach {literal(build_database)} as build (read_only)")
    warehouse.execute("set preserve_insertion_order = false")
    built = table_names(warehouse, "build")
    is_touched = _is_touched(warehouse) if _UNTOUCHED in built else "true"
    with changing(warehouse, notify, change):
        yield
        present = table_names(warehouse)
        for mart in read_marts().values():
            table = f"marts.{mart.name}"
            keys = f"intermediate.{mart.listed_in}" if mart.listed_in else table
            rows = is_touched if mart.keeps_untouched_carriers else "true"
            # Also where the mart was not built this time, since its rows would now be stale.
            if mart.replaced_by and keys in built and table in present:
                _delete_restated_rows(warehouse, mart, f"build.{keys}", rows)
            if table in built:
                append_to(warehouse, mart.name, f"build.{table} where {rows}")
    warehouse.execute("detach build")


@contextmanager
def changing(
    warehouse: duckdb.DuckDBPyConnection, notify: Callable[[str], None], change: Committed
) -> Iterator[None]:
    """One transaction, which first brings the warehouse up to this release's format."""
    # The commit then only writes the log, so it either succeeds or leaves no trace.
    warehouse.execute("set checkpoint_threshold = '1TB'")
    warehouse.begin()
    stamp_format(warehouse)
    warehouse.execute("create schema if not exists marts")
    migrate(warehouse)
    add_position_gaps(warehouse)
    yield
    store_comments(warehouse, read_marts().values())
    create_views(warehouse, notify)
    with committing(change):
        warehouse.commit()

    try:
        warehouse.execute("checkpoint warehouse")
    except duckdb.Error as error:
        notify(
            "The results are published, but still partly in the warehouse's .wal file, which "
            f"must stay beside it: {str(error).splitlines()[0]}"
        )


def append_to(warehouse: duckdb.DuckDBPyConnection, mart: str, rows: str) -> None:
    warehouse.execute(f"create table if not exists marts.{mart} ({read_marts()[mart].definition})")
    warehouse.execute(f"insert into marts.{mart} by name from {rows}")


def _is_touched(warehouse: duckdb.DuckDBPyConnection) -> str:
    names = [literal(x) for (x,) in warehouse.execute(f"from build.{_UNTOUCHED}").fetchall()]
    return f"carrier not in ({', '.join(names)})" if names else "true"


def _delete_restated_rows(
    warehouse: duckdb.DuckDBPyConnection, mart: Mart, keys: str, among: str
) -> None:
    key = ", ".join(mart.replaced_by)
    if mart.mart_group:
        keys = f"(from {keys} where mart_group = '{mart.mart_group}')"
    condition = f"({key}) in (select ({key}) from {keys}) and {among}"
    if "valuation_date" in mart.replaced_by:
        # Asked for by value, the dates let DuckDB skip every other month.
        [dates] = warehouse.execute(
            f"select min(valuation_date), max(valuation_date) from {keys}"
        ).fetchall()
        if None in dates:
            return
        condition += " and valuation_date between '{}' and '{}'".format(*dates)
    warehouse.execute(f"delete from marts.{mart.name} where {condition}")
