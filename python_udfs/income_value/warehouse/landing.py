"""Lands a run's inputs, as text, in the `raw` schema of the database that will be built."""

import glob
import hashlib
import json
import uuid
from collections.abc import Iterator
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet
from duckdb import DuckDBPyConnection

from income_value.errors import InputError
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.formats import parquet_parts
from income_value.feeds.tables.given import file_of, resolved
from income_value.project import read_yaml, seed_paths
from income_value.version import __version__
from income_value.warehouse.inputs import Inputs as Inputs
from income_value.warehouse.inputs import ValuedElsewhere as ValuedElsewhere
from income_value.warehouse.sql import literal


def land(connection: DuckDBPyConnection, inputs: Inputs) -> None:
    land_tables(connection, inputs)
    land_books(inputs)


def land_tables(connection: DuckDBPyConnection, inputs: Inputs) -> None:
    """Every source of the dbt project gets a table, so that the models need not ask which do.

    With a scratch folder, the books' stays empty until `land_books`, which needs no connection.
    """
    connection.begin()
    connection.execute("create schema raw")
    _create_books_view(connection, inputs)
    tables = {**inputs.tables, "input_files": input_files(inputs), "settings": _settings(inputs)}
    for source in read_yaml("models/staging/_sources.yml")["sources"][0]["tables"]:
        if source["name"] == "valued_elsewhere" and inputs.valued_elsewhere:
            connection.execute(
                f"create view raw.valued_elsewhere as select date '{inputs.valuation_date}' "
                f"as valuation_date, * from {parquet_files(inputs.valued_elsewhere.folder, '*')}"
            )
        elif source["name"] != inputs.book_kind.name:
            _land_rows(connection, source["name"], tables.get(source["name"], []))
    connection.commit()


def land_books(inputs: Inputs) -> None:
    if folder := inputs.read_options.scratch_dir:
        write_books(inputs, unfinished := folder / "unfinished.parquet")
        unfinished.replace(folder / "books.parquet")


def _create_books_view(connection: DuckDBPyConnection, inputs: Inputs) -> None:
    """A view, since Parquet or Arrow takes the text several times as fast as a table would."""
    kind, folder = inputs.book_kind, inputs.read_options.scratch_dir
    if folder is None:
        connection.register("books", pa.concat_tables([kind.schema.empty_table(), *_text(inputs)]))
        rows = "books"
    else:
        pa.parquet.write_table(kind.schema.empty_table(), folder / "books_columns.parquet")
        rows = parquet_files(folder, "books*")
    connection.execute(f"create view raw.{kind.name} as from {rows}")


def write_books(inputs: Inputs, path: Path) -> None:
    """The books' cells as Parquet. On one core, which leaves another for dbt to start on."""
    # A small dictionary gives way early to plain text, which is quicker for ids and amounts.
    layout = {"write_statistics": False, "dictionary_pagesize_limit": 16_384}
    with pa.parquet.ParquetWriter(path, inputs.book_kind.schema, **layout) as writer:
        for batch in _text(inputs):
            writer.write_table(batch)


def _text(inputs: Inputs) -> Iterator[pa.Table]:
    stored = [resolved(book) for book in inputs.books if file_of(book)]
    if repeated := next((book for book in stored if stored.count(book) > 1), None):
        raise InputError(f"{Path(str(repeated)).name} is given twice.")
    for book in inputs.books:
        if isinstance(book, pa.Table):  # a part of what `write_books` wrote; a user's is HeldTable
            yield book.cast(inputs.book_kind.schema)
        else:
            yield from inputs.book_kind.read(book, inputs.read_options_of(book))


def landed_books(inputs: Inputs, workspace: Path) -> str:
    """The rows that `land_books` has written, or that Spark has valued, as SQL can name them."""
    elsewhere = inputs.valued_elsewhere
    folder, files = (elsewhere.folder, "*") if elsewhere else (workspace, "books*")
    return parquet_files(folder, files)


def parquet_files(folder: Path, stems: str) -> str:
    files = literal(f"{glob.escape(str(folder))}/{stems}.parquet")
    return f"read_parquet({files}, hive_partitioning = false)"


def _land_rows(connection: DuckDBPyConnection, table: str, rows: "Rows | pa.Table") -> None:
    if len(rows):
        connection.from_arrow(text_table(rows)).create(f"raw.{table}")
    else:
        connection.execute(f"create table raw.{table} (basis_name varchar)")


def text_table(rows: "Rows | pa.Table") -> pa.Table:
    if isinstance(rows, pa.Table):
        return rows
    return pa.table(
        {
            name: pa.array([None if x.get(name) is None else str(x[name]) for x in rows], "string")
            for name in rows[0]
        }
    )


def _settings(inputs: Inputs) -> Rows:
    given = inputs.settings.given()
    options = {name: str(value) for name, value in inputs.options.items() if value is not None}
    about_the_run = {
        "run_id": str(uuid.uuid4()),
        "product_version": __version__,
        "given_settings": json.dumps(given | options),
        "rows_read_elsewhere": inputs.valued_elsewhere.rows_read if inputs.valued_elsewhere else 0,
        **inputs.about_the_run,
    }
    return [{"name": name, "value": value} for name, value in (given | about_the_run).items()]


def input_files(inputs: Inputs) -> Rows:
    if inputs.valued_elsewhere:
        return inputs.valued_elsewhere.input_files
    given = [*(("book", book) for book in inputs.books), *inputs.files]
    named = [
        *((role, str(table), path) for role, table in given if (path := file_of(table))),
        *(("seed", path.name, path) for path in seed_paths().values()),
    ]
    return [
        {
            "input_role": role,
            "file_name": name,
            "sha256": sha256_of(path),
            "size_bytes": sum(part.stat().st_size for part in parquet_parts(path)),
        }
        for role, name, path in named
    ]


def sha256_of(path: Path) -> str:
    """Of a folder of Parquet, that of its files' names and hashes."""
    if path.is_dir():
        parts = (f"{x.relative_to(path).as_posix()} {sha256_of(x)}\n" for x in parquet_parts(path))
        return hashlib.sha256("".join(parts).encode()).hexdigest()
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
