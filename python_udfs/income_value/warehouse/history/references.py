"""The reference tables that are facts. Each is stored once, under a hash of its rows."""

import hashlib
from collections.abc import Mapping
from pathlib import Path

import pyarrow as pa
import pyarrow.csv
from duckdb import DuckDBPyConnection

from income_value.catalogue.options import REMEMBERED_TABLES
from income_value.errors import InputError
from income_value.feeds.references import READERS
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.reader import ReadOptions
from income_value.warehouse.history.facts import FactKey
from income_value.warehouse.landing import sha256_of, text_table
from income_value.warehouse.sql import ensure_table, full_name, has_table, literal, rows_as_query

_FILE = "file:"


def version_of_file(sha256: str) -> str:
    """Format 1 stored a table's file name and hash, but not its rows."""
    return _FILE + sha256


def version_of(rows: "Rows | pa.Table") -> str:
    table = _without_places(rows)
    digest = hashlib.sha256(",".join(table.column_names).encode())
    for batch in table.to_batches(65_536):
        text = pa.BufferOutputStream()
        pa.csv.write_csv(batch, text, pa.csv.WriteOptions(include_header=False))
        digest.update(text.getvalue())
    return digest.hexdigest()


class References:
    """Those of the warehouse, and those that the change being made will add to it."""

    def __init__(self, new: Mapping[tuple[str, str], "Rows | pa.Table"] | None = None) -> None:
        """Each new one is under its name and version."""
        self._new = {key: _without_places(rows) for key, rows in (new or {}).items()}

    def with_table(self, name: str, version: str, rows: pa.Table) -> "References":
        return References({**self._new, (name, version): rows})

    def read(self, warehouse: DuckDBPyConnection, fact: FactKey, version: str) -> pa.Table:
        key = fact.name, version
        if key not in self._new and (stored := _stored(warehouse, *key)):
            return warehouse.sql(stored).to_arrow_table()
        if key not in self._new:
            self._new[key] = _read_again(warehouse, fact, version.removeprefix(_FILE))
        return self._new[key]

    def query(self, warehouse: DuckDBPyConnection, fact: FactKey, version: str) -> str:
        """For the same rows."""
        if stored := _stored(warehouse, fact.name, version):
            return stored
        table = self.read(warehouse, fact, version)
        return rows_as_query(table.to_pylist(), dict.fromkeys(table.column_names, "varchar"))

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
    table = full_name(warehouse, f"history.{name}")
    rows = f"select * exclude (version) from {table} where version = {literal(version)}"
    is_stored = has_table(warehouse, "history", name) and warehouse.sql(rows).limit(1).fetchall()
    return rows if is_stored else None


def _without_places(rows: "Rows | pa.Table") -> pa.Table:
    table = text_table(rows)
    return table.select([name for name in table.column_names if name != "place"])


def _read_again(warehouse: DuckDBPyConnection, fact: FactKey, sha256: str) -> pa.Table:
    query = "select distinct file_name from marts.run_inputs where sha256 = ? order by 1"
    paths = [Path(name) for (name,) in warehouse.execute(query, [sha256]).fetchall()]
    for path in paths:
        if path.is_file() and sha256_of(path) == sha256:
            return _without_places(READERS[fact.name](path, ReadOptions()))
    raise InputError(
        f"The marts of {fact.valuation_date} need its {fact.name.replace('_', ' ')}, which an "
        f"earlier release did not store, and {' or '.join(map(str, paths))} has moved or changed. "
        f"First run `income-value rebuild --as-of {fact.valuation_date}` with "
        f"--{fact.name.replace('_', '-')} FILE, or with --without {REMEMBERED_TABLES[fact.name]}."
    )
