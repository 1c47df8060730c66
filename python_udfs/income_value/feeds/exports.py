"""Writes tables as CSV, xlsx or Parquet."""

import csv
import gzip
import io
import math
from collections.abc import Iterable, Iterator, Sized
from contextlib import ExitStack
from decimal import Decimal
from io import BufferedIOBase
from pathlib import Path
from tempfile import TemporaryDirectory
from uuid import UUID

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
import pyarrow.parquet

from income_value.errors import InputError
from income_value.feeds.outputs import replacing

FORMATS = ("csv", "xlsx", "parquet")
SHEET_ROWS = 1_048_576
_LONGEST_CELL = 32_767


def format_of(path: Path) -> str:
    """By the file's ending; CSV unless it says otherwise."""
    ending = path.suffix.lower().removeprefix(".")
    return ending if ending in FORMATS else "csv"


def write_table(
    rows: object,
    path: Path,
    file_format: str | None = None,
    together: ExitStack | None = None,
    row_count: int | None = None,
) -> None:
    """`rows` is anything that streams Arrow batches: a table, a reader, a DuckDB relation.

    With `together`, the file appears only when that stack closes without an error. A caller that
    knows the `row_count` saves a relation from being run twice for a workbook.
    """
    file_format = file_format or format_of(path)
    if file_format == "xlsx":  # or it would fail only after a million rows had been written
        require_room(row_count or (len(rows) if isinstance(rows, Sized) else 0))
    batches = pa.RecordBatchReader.from_stream(rows)
    with ExitStack() as alone:
        partial = (together or alone).enter_context(replacing(path))
        if file_format == "xlsx":
            with TemporaryDirectory(prefix=f"{partial.name}.", dir=partial.parent) as scratch:
                _write_workbook(batches, partial, scratch)
            return
        is_gzip = file_format == "csv" and path.suffix.lower() == ".gz"
        with gzip.open(partial, "wb", 6) if is_gzip else partial.open("wb") as file:
            if file_format == "parquet":
                _write_parquet(batches, file)
            else:
                _write_csv(batches, file)


def require_room(row_count: int) -> None:
    if row_count >= SHEET_ROWS:
        raise InputError(f"A sheet holds {SHEET_ROWS - 1:,} rows. Write CSV or Parquet.")


def _write_parquet(batches: pa.RecordBatchReader, file: BufferedIOBase) -> None:
    with pa.parquet.ParquetWriter(file, batches.schema) as writer:
        for batch in batches:
            writer.write_batch(batch)


def _write_csv(batches: pa.RecordBatchReader, file: BufferedIOBase) -> None:
    csv.writer(header := io.StringIO(), lineterminator="\n").writerow(batches.schema.names)
    file.write(header.getvalue().encode())
    for batch in batches:
        columns = [_without_exponents(never_a_formula(column)) for column in batch.columns]
        rows = pa.record_batch(columns, names=batch.schema.names)
        try:
            file.write(_as_csv(rows, quoting="none"))
        except pa.ArrowInvalid:  # some cell needs quotes, and Arrow then quotes all text
            file.write(_as_csv(rows, quoting="needed"))


def _as_csv(rows: pa.RecordBatch, quoting: str) -> pa.Buffer:
    text = pa.BufferOutputStream()
    pa.csv.write_csv(rows, text, pa.csv.WriteOptions(include_header=False, quoting_style=quoting))
    return text.getvalue()


def _without_exponents(column: pa.Array) -> pa.Array:
    """Arrow writes a decimal under a millionth with one, even a zero: 0E-8."""
    if not (pa.types.is_decimal(column.type) and column.type.scale > 6):
        return column
    text = column.cast(pa.string())
    has_exponent = pc.match_substring(text, "E")
    plain = [f"{Decimal(x):f}" for x in text.filter(has_exponent).to_pylist()]
    return pc.replace_with_mask(text, has_exponent, pa.array(plain)) if plain else column


def never_a_formula(column: pa.Array) -> pa.Array:
    """A spreadsheet runs a CSV cell that starts with =, +, - or @, unless an apostrophe leads."""
    if not (pa.types.is_string(column.type) or pa.types.is_large_string(column.type)):
        return column
    return pc.replace_substring_regex(column, r"^(\s*[=+\-@]|[\t\r])", r"'\1", max_replacements=1)


def _write_workbook(batches: pa.RecordBatchReader, path: Path, scratch: str) -> None:
    import xlsxwriter  # slow to import

    options = {
        "constant_memory": True,
        "default_date_format": "yyyy-mm-dd",
        "use_zip64": True,  # only used where a sheet passes 2 GB, as a full one does
        "tmpdir": scratch,
    }
    workbook = xlsxwriter.Workbook(path, options)
    sheet = workbook.add_worksheet()
    money = workbook.add_format({"num_format": "#,##0.00"})
    for at, column in enumerate(batches.schema):
        is_money = pa.types.is_decimal(column.type) and column.type.scale == 2
        sheet.set_column(at, at, max(len(column.name) + 2, 14), money if is_money else None)
    sheet.freeze_panes(1, 0)
    bold = workbook.add_format({"bold": True})
    for at, name in enumerate(batches.schema.names):
        sheet.write_string(0, at, name, bold)
    for number, row in enumerate(_rows(batches), start=1):
        require_room(number)
        for at, value in enumerate(row):
            if isinstance(value, str) and len(value) > _LONGEST_CELL:
                raise InputError(
                    f"Row {number:,} has {len(value):,} characters in {batches.schema.names[at]}, "
                    f"and a cell holds {_LONGEST_CELL:,}. Write CSV or Parquet."
                )
            if isinstance(value, str):
                sheet.write_string(number, at, value)  # `write` would run text such as =1+1
            elif isinstance(value, list | dict | bytes | UUID) or (
                isinstance(value, float) and not math.isfinite(value)
            ):  # a sheet has no such value
                sheet.write_string(number, at, str(value))
            elif value is not None:
                sheet.write(number, at, value)
    try:
        workbook.close()
    except xlsxwriter.exceptions.FileCreateError as error:
        raise error.args[0] from error


def _rows(batches: Iterable[pa.RecordBatch]) -> Iterator[tuple[object, ...]]:
    for batch in batches:
        yield from zip(*(column.to_pylist() for column in batch.columns), strict=True)
