"""Lands a run's inputs, as text, in the `raw` schema of the database that will be built."""

import glob
import hashlib
import json
import uuid
from collections.abc import Callable, Iterator
from dataclasses import asdict, replace
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet
from duckdb import DuckDBPyConnection

from income_value.catalogue.options import REFERENCE_TABLES
from income_value.catalogue.sources import LANDED_TABLES, SUPPLIED_TABLES
from income_value.database_uris import DatabaseUri
from income_value.errors import InputError
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.formats import parquet_parts
from income_value.feeds.tables.given import file_of, resolved
from income_value.project import seed_paths
from income_value.version import __version__
from income_value.warehouse.inputs import Inputs
from income_value.warehouse.sql import literal, no_rows

RAW_TABLES = [*SUPPLIED_TABLES, *REFERENCE_TABLES, *LANDED_TABLES]


def land_inputs(connection: DuckDBPyConnection, inputs: Inputs) -> None:
    """Every source of the dbt project gets a relation, so that the models need not ask which do."""
    # Views, since Parquet or Arrow takes the text several times as fast as a table would.
    views = dict.fromkeys(RAW_TABLES, no_raw_rows())
    if inputs.staged_books:
        views[inputs.book_kind.name] = parquet_file(inputs.staged_books)
    elif inputs.books:
        connection.register("books", pa.concat_tables(_text(inputs)))
        views[inputs.book_kind.name] = "books"
    if elsewhere := inputs.valued_elsewhere:
        dated = f"date '{inputs.valuation_date}' as valuation_date"
        views["valued_elsewhere"] = f"(select {dated}, * from {parquet_files(elsewhere.folder)})"
    tables = {**inputs.tables, "input_files": input_files(inputs), "settings": _settings(inputs)}
    connection.execute("begin; create schema raw")
    for name, relation in views.items():
        if len(tables.get(name, [])):
            connection.from_arrow(text_table(tables[name])).create(f"raw.{name}")
        else:
            connection.execute(f"create view raw.{name} as from {relation}")
    connection.commit()


def no_raw_rows() -> str:
    """The models add the columns that a source lacks."""
    return no_rows({"basis_name": "varchar"})


def stage_books(inputs: Inputs, folder: Path, notify: Callable[[str], None]) -> Inputs:
    """Reads the books once, into a file that the build then selects from."""
    options = replace(inputs.read_options, scratch_dir=folder, notify=notify)
    inputs = replace(inputs, read_options=options, staged_books=folder / "books.parquet")
    write_books(inputs, folder / "books.parquet")
    return inputs


def rows_of_books(inputs: Inputs) -> str:
    """Those that have been staged, or that Spark has valued."""
    if inputs.valued_elsewhere:
        return parquet_files(inputs.valued_elsewhere.folder)
    assert inputs.staged_books
    return parquet_file(inputs.staged_books)


def write_books(inputs: Inputs, path: Path) -> None:
    """The books' cells as Parquet. On one core, which leaves another for dbt to start on."""
    # A small dictionary gives way early to plain text, which is quicker for ids and amounts.
    layout = {"write_statistics": False, "dictionary_pagesize_limit": 16_384}
    with pa.parquet.ParquetWriter(path, inputs.book_kind.schema, **layout) as writer:
        for batch in _text(inputs):
            writer.write_table(batch)


def _text(inputs: Inputs) -> Iterator[pa.Table]:
    stored = [
        resolved(book) for book in inputs.books if file_of(book) or isinstance(book, DatabaseUri)
    ]
    if repeated := next((book for book in stored if stored.count(book) > 1), None):
        raise InputError(f"{Path(str(repeated)).name} is given twice.")
    for book in inputs.books:
        if isinstance(book, pa.Table):  # a part of what `write_books` wrote; a user's is HeldTable
            yield book.cast(inputs.book_kind.schema)
        else:
            yield from inputs.book_kind.read(book, inputs.read_options_of(book))


def parquet_file(path: Path) -> str:
    return f"read_parquet({literal(glob.escape(str(path)))}, hive_partitioning = false)"


def parquet_files(folder: Path) -> str:
    files = literal(f"{glob.escape(str(folder))}/*.parquet")
    return f"read_parquet({files}, hive_partitioning = false)"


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
    fetched = [
        {"input_role": role, "file_name": str(table), **asdict(table.readings[-1])}
        for role, table in given
        if isinstance(table, DatabaseUri)
    ]
    return fetched + [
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
