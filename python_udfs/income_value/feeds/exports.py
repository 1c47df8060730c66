"""Writes tables as CSV, xlsx or Parquet."""

import gzip
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from io import BufferedIOBase
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
import pyarrow.parquet

from income_value.errors import InputError
from income_value.feeds.outputs import replacing

FORMATS = ("csv", "xlsx", "parquet")
SHEET_ROWS = 1_048_576


def format_of(path: Path) -> str:
    """By the file's ending; CSV unless it says otherwise."""
    ending = path.suffix.lower().removeprefix(".")
    return ending if ending in FORMATS else "csv"


def write_table(
    rows: object, path: Path, file_format: str | None = None, together: ExitStack | None = None
) -> None:
    """`rows` is anything that streams Arrow batches: a table, a reader, a DuckDB relation.

    With `together`, the file appears only when that stack closes without an error.
    """
    batches = pa.RecordBatchReader.from_stream(rows)
    file_format = file_format or format_of(path)
    with ExitStack() as alone:
        partial = (together or alone).enter_context(replacing(path))
        if file_format == "xlsx":
            _write_workbook(batches, partial)
            return
        is_gzip = file_format == "csv" and path.suffix.lower() == ".gz"
        with gzip.open(partial, "wb", 6) if is_gzip else partial.open("wb") as file:
            if file_format == "parquet":
                _write_parquet(batches, file)
            else:
                _write_csv(batches, file)


def _write_parquet(batches: pa.RecordBatchReader, file: BufferedIOBase) -> None:
    with pa.parquet.ParquetWriter(file, batches.schema) as writer:
        for batch in batches:
            writer.write_batch(batch)


def _write_csv(batches: pa.RecordBatchReader, file: BufferedIOBase) -> None:
    file.write(",".join(batches.schema.names).encode() + b"\n")
    for batch in batches:
        columns = [_never_a_formula(column) for column in batch.columns]
        rows = pa.record_batch(columns, schema=batch.schema)
        try:
            file.write(_as_csv(rows, quoting="none"))
        except pa.ArrowInvalid:  # some cell needs quotes, and Arrow then quotes all text
            file.write(_as_csv(rows, quoting="needed"))


def _as_csv(rows: pa.RecordBatch, quoting: str) -> pa.Buffer:
    text = pa.BufferOutputStream()
    pa.csv.write_csv(rows, text, pa.csv.WriteOptions(include_header=False, quoting_style=quoting))
    return text.getvalue()


def _never_a_formula(column: pa.Array) -> pa.Array:
    """A spreadsheet runs a CSV cell that starts with =, +, - or @, unless an apostrophe leads."""
    if not (pa.types.is_string(column.type) or pa.types.is_large_string(column.type)):
        return column
    return pc.replace_substring_regex(column, r"^(\s*[=+\-@]|[\t\r])", r"'\1", max_replacements=1)


def _write_workbook(batches: pa.RecordBatchReader, path: Path) -> None:
    import xlsxwriter  # slow to import

    options = {"constant_memory": True, "default_date_format": "yyyy-mm-dd"}
    workbook = xlsxwriter.Workbook(path, options)
    sheet = workbook.add_worksheet()
    money = workbook.add_format({"num_format": "#,##0.00"})
    for at, column in enumerate(batches.schema):
        is_money = pa.types.is_decimal(column.type) and column.type.scale == 2
        sheet.set_column(at, at, max(len(column.name) + 2, 14), money if is_money else None)
    sheet.freeze_panes(1, 0)
    sheet.write_row(0, 0, batches.schema.names, workbook.add_format({"bold": True}))
    for number, row in enumerate(_rows(batches), start=1):
        if number >= SHEET_ROWS:
            raise InputError(f"A sheet holds {SHEET_ROWS - 1:,} rows. Write CSV or Parquet.")
        for at, value in enumerate(row):
            if isinstance(value, str):
                sheet.write_string(number, at, value)  # `write` would run text such as =1+1
            elif value is not None:
                sheet.write(number, at, value)
    try:
        workbook.close()
    except xlsxwriter.exceptions.FileCreateError as error:
        raise error.args[0] from error


def _rows(batches: Iterable[pa.RecordBatch]) -> Iterator[tuple[object, ...]]:
    for batch in batches:
        yield from zip(*(column.to_pylist() for column in batch.columns), strict=True)
