"""The reference tables that dates remember. Each is stored once, under a hash of its rows."""

import hashlib
from collections.abc import Mapping
from pathlib import Path

import pyarrow as pa
import pyarrow.csv
from duckdb import DuckDBPyConnection

from income_value.errors import InputError
from income_value.feeds.references import READERS
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.reader import ReadOptions
from income_value.warehouse.history.facts import Slot
from income_value.warehouse.history.reach import REMEMBERED_TABLES
from income_value.warehouse.landing import sha256_of, text_table
from income_value.warehouse.sql import ensure_table, has_table, literal

_FILE = "file:"


def version_of_file(sha256: str) -> str:
    """Format 1 stored a table's file name and hash, but not its rows."""
    return _FILE + sha256


class References:
    """Those of the warehouse, and those that the change being made will add to it."""

    def __init__(self) -> None:
        self._new: dict[tuple[str, str], pa.Table] = {}

    def add(self, name: str, rows: "Rows | pa.Table") -> str:
        """Returns the table's version."""
        table = _without_places(rows)
        version = _digest(table)
        self._new[name, version] = table
        return version

    def read(self, warehouse: DuckDBPyConnection, slot: Slot, version: str) -> pa.Table:
        key = slot.name, version
        if key not in self._new and (stored := _stored(warehouse, *key)):
            return warehouse.sql(stored).to_arrow_table()
        if key not in self._new:
            self._new[key] = _read_again(warehouse, slot, version.removeprefix(_FILE))
        return self._new[key]

    def store(self, warehouse: DuckDBPyConnection) -> None:
        for (name, version), table in self._new.items():
            if not _stored(warehouse, name, version):
                types: Mapping[str, str] = dict.fromkeys(
                    ["version", *table.column_names], "varchar"
                )
                ensure_table(warehouse, f"history.{name}", types)
                warehouse.register("new_rows", table)
                warehouse.execute(
                    f"insert into history.{name} by name select ? as version, * from new_rows",
                    [version],
                )
                warehouse.unregister("new_rows")


def _stored(warehouse: DuckDBPyConnection, name: str, version: str) -> str | None:
    """A query for the table's rows, if the warehouse has them."""
    rows = f"select * exclude (version) from history.{name} where version = {literal(version)}"
    is_stored = has_table(warehouse, "history", name) and warehouse.sql(rows).limit(1).fetchall()
    return rows if is_stored else None


def _digest(table: pa.Table) -> str:
    digest = hashlib.sha256(",".join(table.column_names).encode())
    for batch in table.to_batches(65_536):
        text = pa.BufferOutputStream()
        pa.csv.write_csv(batch, text, pa.csv.WriteOptions(include_header=False))
        digest.update(text.getvalue())
    return digest.hexdigest()


def _without_places(rows: "Rows | pa.Table") -> pa.Table:
    table = text_table(rows)
    return table.select([name for name in table.column_names if name != "place"])


def _read_again(warehouse: DuckDBPyConnection, slot: Slot, sha256: str) -> pa.Table:
    query = "select distinct file_name from marts.run_inputs where sha256 = ? order by 1"
    paths = [Path(name) for (name,) in warehouse.execute(query, [sha256]).fetchall()]
    for path in paths:
        if path.is_file() and sha256_of(path) == sha256:
            return _without_places(READERS[slot.name](path, ReadOptions()))
    raise InputError(
        f"The marts of {slot.valuation_date} need its {slot.name.replace('_', ' ')}, which an "
        f"earlier release did not store, and {' or '.join(map(str, paths))} has moved or changed. "
        f"First run `income-value rebuild --as-of {slot.valuation_date}` with "
        f"--{slot.name.replace('_', '-')} FILE, or with --without {REMEMBERED_TABLES[slot.name]}."
    )
