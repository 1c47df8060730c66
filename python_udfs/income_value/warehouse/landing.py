"""Lands a run's inputs, as text, in the `raw` schema of the database that will be built."""

import glob
import hashlib
import json
import uuid
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

import pyarrow as pa
import pyarrow.parquet
from duckdb import DuckDBPyConnection

from income_value import __version__
from income_value.errors import InputError
from income_value.feeds.books import BookKind
from income_value.feeds.contracts import CONTRACTS
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.reader import ReadOptions
from income_value.project import read_yaml, seed_paths
from income_value.warehouse.settings import Settings
from income_value.warehouse.sql import literal

if TYPE_CHECKING:
    from income_value.feeds.tables.reader import TableInput


@dataclass(frozen=True)
class ValuedElsewhere:
    """One date of a book that Spark has valued, to take the place of a book to value."""

    folder: Path
    rows_read: int
    input_files: Rows


@dataclass(frozen=True)
class Inputs:
    settings: Settings
    books: Sequence["TableInput"] = ()
    book_kind: BookKind = CONTRACTS
    read_options: ReadOptions = field(default_factory=ReadOptions)
    tables: Mapping[str, Rows] = field(default_factory=dict)  # by their names in `raw`
    # For the record only: the files that the tables came from, by role, and other options given.
    files: Sequence[tuple[str, object]] = ()
    options: Mapping[str, object] = field(default_factory=dict)
    memory_limit: str | None = None
    valued_elsewhere: ValuedElsewhere | None = None

    @property
    def valuation_date(self) -> date:
        default = read_yaml("dbt_project.yml")["vars"]["valuation_date"]
        return self.settings.valuation_date or date.fromisoformat(default)

    def with_table(self, name: str, rows: Rows, *sources: object) -> "Inputs":
        tables = {**self.tables, name: [*self.tables.get(name, []), *rows]}
        return replace(self, tables=tables, files=[*self.files, *((name, x) for x in sources)])

    def with_options(self, **options: object) -> "Inputs":
        return replace(self, options={**self.options, **options})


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
            parts = literal(f"{glob.escape(str(inputs.valued_elsewhere.folder))}/*.parquet")
            connection.execute(
                f"create view raw.valued_elsewhere as select date '{inputs.valuation_date}' "
                f"as valuation_date, * from read_parquet({parts}, hive_partitioning = false)"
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
        files = literal(f"{glob.escape(str(folder))}/books*.parquet")
        rows = f"read_parquet({files}, hive_partitioning = false)"
    connection.execute(f"create view raw.{kind.name} as from {rows}")


def write_books(inputs: Inputs, path: Path) -> None:
    """The books' cells as Parquet. On one core, which leaves another for dbt to start on."""
    # A small dictionary gives way early to plain text, which is quicker for ids and amounts.
    layout = {"write_statistics": False, "dictionary_pagesize_limit": 16_384}
    with pa.parquet.ParquetWriter(path, inputs.book_kind.schema, **layout) as writer:
        for batch in _text(inputs):
            writer.write_table(batch)


def _text(inputs: Inputs) -> Iterator[pa.Table]:
    paths = [book.resolve() for book in inputs.books if isinstance(book, Path)]
    if repeated := next((path for path in paths if paths.count(path) > 1), None):
        raise InputError(f"{repeated.name} is given twice.")
    for book in inputs.books:
        if isinstance(book, pa.Table):  # a part of what `write_books` wrote
            yield book.cast(inputs.book_kind.schema)
        else:
            yield from inputs.book_kind.read(book, inputs.read_options)


def _land_rows(connection: DuckDBPyConnection, table: str, rows: Rows) -> None:
    if not rows:
        connection.execute(f"create table raw.{table} (basis_name varchar)")
        return
    columns = {
        name: pa.array(
            [None if row.get(name) is None else str(row[name]) for row in rows], "string"
        )
        for name in rows[0]
    }
    connection.from_arrow(pa.table(columns)).create(f"raw.{table}")


def _settings(inputs: Inputs) -> Rows:
    given = inputs.settings.given()
    options = {name: str(value) for name, value in inputs.options.items() if value is not None}
    about_the_run = {
        "run_id": str(uuid.uuid4()),
        "product_version": __version__,
        "given_settings": json.dumps(given | options),
        "rows_read_elsewhere": inputs.valued_elsewhere.rows_read if inputs.valued_elsewhere else 0,
    }
    return [{"name": name, "value": value} for name, value in (given | about_the_run).items()]


def input_files(inputs: Inputs) -> Rows:
    if inputs.valued_elsewhere:
        return inputs.valued_elsewhere.input_files
    given = [*(("book", book) for book in inputs.books), *inputs.files]
    named = [
        *((role, str(path), path) for role, path in given if isinstance(path, Path)),
        *(("seed", path.name, path) for path in seed_paths().values()),
    ]
    return [
        {
            "input_role": role,
            "file_name": name,
            "sha256": _sha256(path),
            "size_bytes": path.stat().st_size,
        }
        for role, name, path in named
    ]


def _sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
