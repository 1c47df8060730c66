"""Deleted rows linger in a DuckDB file, so a fresh copy takes its place."""

import sys
from graphlib import TopologicalSorter
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection

from income_value.feeds.permissions import give_access
from income_value.warehouse.sql import identifier, literal, records
from income_value.warehouse.store import PORTABLE_STORAGE


def rewrite(warehouse: DuckDBPyConnection, path: Path, workspace: Path) -> None:
    warehouse.execute("checkpoint warehouse")  # the copy must not meet this file's log
    try:
        fresh = _copied(warehouse, workspace, "portable", PORTABLE_STORAGE)
    except (duckdb.InvalidInputException, duckdb.BinderException):
        fresh = _copied(warehouse, workspace, "newest", "read_write")  # for a user's own types
    give_access(fresh, path)
    if sys.platform == "win32":  # it will not replace a file that is open
        warehouse.execute("use memory; detach warehouse")
    fresh.replace(path.resolve())


def _copied(warehouse: DuckDBPyConnection, workspace: Path, name: str, options: str) -> Path:
    path = workspace / f"{name}.duckdb"
    warehouse.execute(f"attach {literal(path)} as {name} ({options})")
    warehouse.execute(f"copy from database warehouse to {name} (schema)")
    keys = records(
        warehouse,
        "from duckdb_constraints() "
        "where database_name = 'warehouse' and constraint_type = 'FOREIGN KEY'",
    )
    tables = warehouse.execute(
        "select schema_name, table_name, list(column_name) from duckdb_columns() "
        "semi join duckdb_tables() using (database_name, table_oid) "
        "where database_name = 'warehouse' and not is_generated group by all"
    ).fetchall()
    columns = {(schema, table): names for schema, table, names in tables}
    order = TopologicalSorter[tuple[str, str]](dict.fromkeys(columns, ()))
    for x in keys:
        if x["referenced_table"] != x["table_name"]:
            order.add(
                (x["schema_name"], x["table_name"]), (x["schema_name"], x["referenced_table"])
            )
    for schema, table in order.static_order():
        own_keys = [
            (x["constraint_column_names"], x["referenced_column_names"])
            for x in keys
            if (x["schema_name"], x["table_name"], x["referenced_table"]) == (schema, table, table)
        ]
        place = f"{identifier(schema)}.{identifier(table)}"
        _copy_rows(
            warehouse, f"warehouse.{place}", f"{name}.{place}", columns[schema, table], own_keys
        )
    warehouse.execute(f"checkpoint {name}; detach {name}")
    return path


def _copy_rows(
    warehouse: DuckDBPyConnection,
    source: str,
    target: str,
    columns: list[str],
    own_keys: list[tuple[list[str], list[str]]],
) -> None:
    """A row that refers to another of its table can only go in after that one has."""
    insert = f"insert into {target} by name select {_listed(columns)} from {source}"
    if not own_keys:
        warehouse.execute(insert)
        return
    is_ready = " and ".join(
        f"({' or '.join(f'{identifier(x)} is null' for x in child)} "
        f"or ({_listed(child)}) in (select {_listed(parent)} from {target}))"
        for child, parent in own_keys
    )
    warehouse.execute(
        f"create or replace temp table waiting as select rowid as place from {source}"
    )
    while warehouse.execute("from waiting limit 1").fetchall():
        [(count,)] = warehouse.execute(
            f"create or replace temp table ready as select rowid as place from {source} "
            f"where rowid in (from waiting) and {is_ready}"
        ).fetchall()
        turn = "ready" if count else "waiting"  # rows in a circle, which DuckDB then refuses
        warehouse.execute(f"{insert} where rowid in (from {turn})")
        warehouse.execute(f"delete from waiting where place in (from {turn})")


def _listed(columns: list[str]) -> str:
    return ", ".join(map(identifier, columns))
