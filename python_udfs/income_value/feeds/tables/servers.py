"""A table or query at a database's address, read through ADBC, as a source of cells."""

import hashlib
import importlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any
from urllib.parse import quote, urlencode

import pyarrow as pa
import pyarrow.csv

from income_value.database_uris import POSTGRES_SCHEMES, DatabaseUri, RowsRead
from income_value.errors import InputError
from income_value.feeds.database_logins import (
    cause_of,
    password,
    postgres_library,
    postgres_options,
)
from income_value.feeds.tables.columns import HeaderMatcher
from income_value.feeds.tables.typed_cells import as_cells, as_text
from income_value.sql_text import identifier

_POSTGRES_SESSION = ("transaction read only", "timezone = 'UTC'", "datestyle = 'ISO'")


class ServerSource:
    """The rows are fetched once, so that every pass of the reader sees the same."""

    prefers_decimal_point = True

    def __init__(self, table: DatabaseUri, matcher: HeaderMatcher, spool: IO[bytes]) -> None:
        self._name = str(table)
        self.notices: list[str] = []
        with _cursor(table) as cursor:
            names = _column_names(cursor, table)
            self.header = matcher.find(self._name, [(1, names)])
            cursor.execute(_selecting(table, len(names)))
            table.readings.append(_spooled(cursor.fetch_record_batch(), names, spool))
        self._rows = pa.ipc.open_file(spool)

    def batches(self) -> Iterator[pa.Table]:
        done = 0
        for batch in map(self._rows.get_batch, range(self._rows.num_record_batches)):
            cells = {name: batch.column(at) for name, at in self.header.positions.items()}
            yield as_cells(self._name, cells, done)
            done += batch.num_rows


@contextmanager
def fetched(
    table: DatabaseUri, matcher: HeaderMatcher, scratch_dir: Path | None
) -> Iterator[ServerSource]:
    with TemporaryFile(dir=scratch_dir) as spool:  # it has no name, so a kill leaves nothing
        yield ServerSource(table, matcher, spool)


def server_column_names(table: DatabaseUri) -> list[str]:
    with _cursor(table) as cursor:
        return _column_names(cursor, table)


def has_rows(table: DatabaseUri) -> bool:
    with _cursor(table) as cursor:
        cursor.execute(f"select 1 as found from {_relation(table)} as given limit 1")
        return bool(cursor.fetch_arrow_table().num_rows)


def _spooled(batches: pa.RecordBatchReader, names: list[str], spool: IO[bytes]) -> RowsRead:
    """The hash is that of the rows as CSV, so it does not depend on how they were batched."""
    schema = pa.schema([(name, pa.string()) for name in names])
    digest, size = hashlib.sha256(heading := _as_csv(schema.empty_table(), True)), len(heading)
    with pa.ipc.new_file(spool, schema, options=pa.ipc.IpcWriteOptions(compression="lz4")) as file:
        for batch in batches:
            cells = pa.Table.from_arrays([_any_as_text(x) for x in batch.columns], schema=schema)
            digest.update(text := _as_csv(cells, False))
            size += len(text)
            file.write_table(cells)
    return RowsRead(digest.hexdigest(), size)


def _as_csv(cells: pa.Table, with_header: bool) -> pa.Buffer:
    text = pa.BufferOutputStream()
    pa.csv.write_csv(cells, text, pa.csv.WriteOptions(include_header=with_header))
    return text.getvalue()


def _any_as_text(column: pa.Array) -> pa.Array:
    """A column that we do not need may be of any type."""
    with suppress(pa.ArrowException):
        return as_text(column)
    return pa.array([x if x is None else str(x) for x in column.to_pylist()], pa.string())


def _column_names(cursor: Any, table: DatabaseUri) -> list[str]:
    cursor.execute(f"select * from {_relation(table)} as given where 1 = 0")
    return list(cursor.fetch_arrow_table().column_names)


def _selecting(table: DatabaseUri, width: int) -> str:
    if table.scheme not in POSTGRES_SCHEMES:
        return f"select * from {_relation(table)} as given"
    # As text, since the driver gives `money` in cents and has no form for an infinite date.
    names = [f"c{at}" for at in range(width)]
    texts = ", ".join(f"cast({x} as text)" for x in names)
    return f"select {texts} from {_relation(table)} as given ({', '.join(names)})"


def _relation(table: DatabaseUri) -> str:
    if table.query:
        return f"({table.query.rstrip('; ')}\n)"
    if table.table:
        return ".".join(map(identifier, table.table.split(".")))
    raise InputError(f"{table} names no table. End it in #table=[SCHEMA.]NAME or #query=SQL.")


@contextmanager
def _cursor(table: DatabaseUri) -> Iterator[Any]:
    """Nothing is ever committed."""
    _relation(table)
    adbc = postgres_library("adbc_driver_manager")
    try:
        with _connection(table) as connection, connection.cursor() as cursor:
            for setting in _POSTGRES_SESSION if table.scheme in POSTGRES_SCHEMES else ():
                cursor.execute(f"set {setting}")
            yield cursor
    except (adbc.Error, pa.ArrowException, OSError) as error:
        cause = cause_of(error).rpartition("[libpq] ")[2]
        raise InputError(f"{table} cannot be read: {cause}.") from None


def _connection(table: DatabaseUri) -> Any:
    uri, joiner = table.uri, "&" if "?" in table.uri else "?"
    if table.scheme in POSTGRES_SCHEMES:
        options = urlencode(postgres_options(uri) | {"client_encoding": "UTF8"}, quote_via=quote)
        return postgres_library("adbc_driver_postgresql.dbapi").connect(uri + joiner + options)
    login = {"db_kwargs": {"password": given}} if (given := password()) else {}
    if table.scheme == "sqlite":  # or a misspelt name would make a new file
        uri, login = f"{uri}{joiner}mode=ro", {}
    with suppress(ImportError):
        return importlib.import_module(f"adbc_driver_{table.scheme}.dbapi").connect(uri, **login)
    manager = importlib.import_module("adbc_driver_manager.dbapi")
    try:
        return manager.connect(driver=table.scheme, uri=uri, **login)
    except manager.ProgrammingError as error:
        if "Could not load" not in str(error):
            raise
        raise InputError(
            f"{table} needs an ADBC driver for {table.scheme}, and none is installed."
        ) from None
