"""Drops old dates for good."""

import shutil
from datetime import date
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection

from income_value.catalogue.options import REMEMBERED_TABLES, STANDING_TABLES
from income_value.warehouse.marts import read_marts
from income_value.warehouse.sql import literal
from income_value.warehouse.store import PORTABLE_STORAGE, has_table

_RUNS = "from marts.runs where valuation_date < $1 and subject != 'calibration'"


def dates_held_before(warehouse: DuckDBPyConnection, before: date) -> list[date]:
    """Every date that was ever run, whether or not its loads still stand."""
    if not has_table(warehouse, "marts", "runs"):
        return []
    query = f"select distinct valuation_date {_RUNS} and rows_read > 0 order by 1"
    return [day for (day,) in warehouse.execute(query, [before]).fetchall()]


def erase_dates(warehouse: DuckDBPyConnection, before: date) -> None:
    """Every row of an earlier date, standing or kept, with the records of its runs."""

    def delete(schema: str, table: str, condition: str, *parameters: date) -> None:
        if has_table(warehouse, schema, table):
            warehouse.execute(f"delete from {schema}.{table} where {condition}", parameters)

    for mart in sorted(read_marts().values(), key=lambda mart: mart.name == "runs"):
        if "valuation_date" in mart.types and mart.name != "runs":
            for schema in ("marts", "history"):
                delete(schema, mart.name, "valuation_date < $1", before)
        elif "run_id" in mart.types and not mart.replaced_by:
            delete("marts", mart.name, f"run_id in (select run_id {_RUNS})", before)
    delete("marts", "fct_daily_values", "terms_as_of < $1", before)
    for table in ("changes", "entries", "loads"):
        delete("history", table, "valuation_date < $1", before)
    delete("history", "entries", "change_number not in (select change_number from history.changes)")
    for table in (*REMEMBERED_TABLES, *STANDING_TABLES):
        in_use = "select value from history.entries where value is not null"
        delete("history", table, f"version not in ({in_use})")


def rewrite(warehouse: DuckDBPyConnection, path: Path, workspace: Path) -> None:
    """Deleted rows linger in a DuckDB file, so a fresh copy takes its place."""
    warehouse.execute("checkpoint warehouse")  # the copy must not meet this file's log
    try:
        fresh = _copied(warehouse, workspace, "portable", PORTABLE_STORAGE)
    except (duckdb.InvalidInputException, duckdb.BinderException):
        fresh = _copied(warehouse, workspace, "newest", "read_write")  # for a user's own types
    shutil.copymode(path, fresh)
    fresh.replace(path.resolve())


def _copied(warehouse: DuckDBPyConnection, workspace: Path, name: str, options: str) -> Path:
    path = workspace / f"{name}.duckdb"
    warehouse.execute(f"attach {literal(path)} as {name} ({options})")
    warehouse.execute(f"copy from database warehouse to {name}")
    warehouse.execute(f"checkpoint {name}; detach {name}")
    return path
