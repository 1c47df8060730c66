"""Lands a run's inputs, as text, in the `raw` schema of the database that will be built."""

import hashlib
import json
import uuid
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pyarrow as pa
from duckdb import DuckDBPyConnection

from income_value import __version__
from income_value.errors import InputError
from income_value.feeds.audit_tables import AuditCase
from income_value.feeds.contracts import CONTRACT_SCHEMA, read_contracts
from income_value.feeds.curves import CurvePoint
from income_value.feeds.tables.reader import FixedLayout, ReadOptions
from income_value.project import seed_paths
from income_value.warehouse.settings import Settings

if TYPE_CHECKING:
    from income_value.feeds.tables.reader import TableInput


@dataclass(frozen=True)
class Inputs:
    settings: Settings
    books: Sequence["TableInput"] = ()
    read_options: ReadOptions = field(default_factory=ReadOptions)
    pov: FixedLayout | None = None
    curves: Sequence[CurvePoint] = ()
    audit_cases: Sequence[AuditCase] = ()
    # For the record only: the files that the above came from, by role, and other options given.
    other_files: Mapping[str, Path | None] = field(default_factory=dict)
    other_options: Mapping[str, object] = field(default_factory=dict)


@dataclass(frozen=True)
class _Setting:
    name: str
    value: str


@dataclass(frozen=True)
class _InputFile:
    input_role: str
    file_name: str
    sha256: str
    size_bytes: int


@dataclass(frozen=True)
class _CpiRate:
    cpi_month: str
    cpi_rate_pct: str


def land(connection: DuckDBPyConnection, inputs: Inputs) -> None:
    connection.execute("create schema raw")
    _land_books(connection, inputs)
    _land_rows(connection, "yield_curves", CurvePoint, inputs.curves)
    _land_rows(connection, "cpi_rates", _CpiRate, [])
    _land_rows(connection, "audit_valuations", AuditCase, inputs.audit_cases)
    _land_rows(connection, "input_files", _InputFile, _input_files(inputs))
    _land_rows(connection, "settings", _Setting, _settings(inputs))


def _land_books(connection: DuckDBPyConnection, inputs: Inputs) -> None:
    paths = [book.resolve() for book in inputs.books if isinstance(book, Path)]
    if repeated := next((path for path in paths if paths.count(path) > 1), None):
        raise InputError(f"{repeated.name} is given twice.")
    connection.from_arrow(CONTRACT_SCHEMA.empty_table()).create("raw.contracts")
    connection.begin()
    for book in inputs.books:
        for batch in read_contracts(book, inputs.read_options, inputs.pov):
            connection.from_arrow(batch).insert_into("raw.contracts")
    connection.commit()


def _land_rows(
    connection: DuckDBPyConnection, table: str, row_type: type, rows: Iterable[Any]
) -> None:
    schema = pa.schema([(column.name, pa.string()) for column in fields(row_type)])
    texts = [{name: str(value) for name, value in asdict(row).items()} for row in rows]
    connection.from_arrow(pa.Table.from_pylist(texts, schema)).create(f"raw.{table}")


def _settings(inputs: Inputs) -> list[_Setting]:
    given = inputs.settings.given()
    options = {name: str(v) for name, v in inputs.other_options.items() if v is not None}
    about_the_run = {
        "run_id": str(uuid.uuid4()),
        "product_version": __version__,
        "given_settings": json.dumps(given | options),
    }
    return [_Setting(name, value) for name, value in (given | about_the_run).items()]


def _input_files(inputs: Inputs) -> list[_InputFile]:
    named = [
        *(("book", str(book), book) for book in inputs.books if isinstance(book, Path)),
        *((role, str(path), path) for role, path in inputs.other_files.items() if path),
        *(("seed", path.name, path) for path in seed_paths().values()),
    ]
    return [
        _InputFile(role, name, _sha256(path), path.stat().st_size) for role, name, path in named
    ]


def _sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
