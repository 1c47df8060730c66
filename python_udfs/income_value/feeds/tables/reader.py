"""Opens a table in any supported format and gives its rows as plainly spelled text."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Protocol

import pyarrow as pa
import pyarrow.compute as pc

from income_value.errors import InputError
from income_value.feeds.tables.cells import (
    RECORD_FAULT,
    ROW,
    ROW_FAULT,
    Source,
    replaced,
    respell,
    stored_bytes,
)
from income_value.feeds.tables.columns import Column, HeaderMatcher, Kind
from income_value.feeds.tables.conventions import DATE_KINDS, NUMBER_KINDS, Conventions
from income_value.feeds.tables.dates import ISO_DATE, Order, spell_date
from income_value.feeds.tables.delimited import DelimitedSource
from income_value.feeds.tables.mapping import CarrierMapping
from income_value.feeds.tables.numbers import PLAIN_NUMBER, spell_number
from income_value.feeds.tables.own_columns import OWN_COLUMNS, as_json, columns_for
from income_value.feeds.tables.text_files import copy_as_utf8, opening_text
from income_value.feeds.tables.typed_tables import FrameSource, ParquetSource

if TYPE_CHECKING:
    import pandas as pd

    TableInput = Path | pd.DataFrame

_DATABASE_NULLS = ["NULL", "null", "Null", "(null)", r"\N"]
_NOT_APPLICABLE = ["N/A", "n/a", "NA", "-"]
_WRONG_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old .xls or password-protected workbook. Save it as plain xlsx or CSV",
    b"%PDF": "a PDF. Export the table as CSV or xlsx",
    b"BZh9": "compressed with bzip2. Unpack it, or use gzip",
    b"\x28\xb5\x2f\xfd": "compressed with Zstandard. Unpack it, or use gzip",
}


def _say_nothing(notice: str) -> None: ...


@dataclass(frozen=True)
class ReadOptions:
    mapping: CarrierMapping = field(default_factory=CarrierMapping)
    date_order: Order | None = None
    sheet: str | None = None
    scratch_dir: Path | None = None  # for a text file's UTF-8 copy; else the system's
    notify: Callable[[str], None] = _say_nothing
    own_columns: Sequence[
        str
    ] = ()  # the user's, to pass through where a table has a place for them


class FixedLayout(Protocol):
    """Records of one length, which a text file may hold in place of a delimited table."""

    @property
    def record_length(self) -> int: ...

    def recognises(self, opening_text: str) -> bool: ...

    def source(self, name: str, utf8_copy: Path) -> Source: ...


def read_table(
    table: "TableInput",
    columns: Sequence[Column],
    options: ReadOptions,
    fixed_layout: FixedLayout | None = None,
) -> Iterator[pa.Table]:
    """Batches with a text column for each of `columns`, `ROW` and the two kinds of fault."""
    name = table_name(table)
    own = columns_for(options.own_columns if OWN_COLUMNS in (x.name for x in columns) else ())
    columns = [*columns, *own.values()]
    matcher = HeaderMatcher(columns, options.mapping.columns, options.mapping.defaults)
    with _open_source(table, matcher, options, fixed_layout) as source:
        conventions = Conventions(name, source, columns, options.date_order)
        for batch in source.batches():
            if batch.num_rows:
                yield _folded(_respelled(batch, source, columns, options.mapping, conventions), own)
        for notice in source.notices:
            options.notify(notice)
        if ignored := source.header.ignored:
            guesses = matcher.near_misses(source.header)
            named = (f"{x} (is it {guesses[x]}?)" if x in guesses else x for x in ignored)
            options.notify(f"{name}: ignored columns: {', '.join(named)}.")


def table_name(table: "TableInput") -> str:
    return str(table) if isinstance(table, Path) else "DataFrame"


def file_format(path: Path) -> str:
    """`workbook`, `parquet` or `text`, by content: file endings are often wrong."""
    if path.exists() and not path.is_file():
        raise InputError(f"{path} is not a file.")
    try:
        with path.open("rb") as file:
            magic = file.read(4)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from error
    if not magic:
        raise InputError(f"{path} is empty.")
    if magic in _WRONG_FORMATS:
        raise InputError(f"{path} is {_WRONG_FORMATS[magic]}.")
    return {b"PK\x03\x04": "workbook", b"PAR1": "parquet"}.get(magic, "text")


@contextmanager
def _open_source(
    table: "TableInput",
    matcher: HeaderMatcher,
    options: ReadOptions,
    fixed_layout: FixedLayout | None,
) -> Iterator[Source]:
    if not isinstance(table, Path):
        yield FrameSource(table_name(table), table, matcher)
    elif (kind := file_format(table)) == "parquet":
        yield ParquetSource(table, matcher)
    elif kind == "workbook":
        from income_value.feeds.tables.workbooks import WorkbookSource  # slow to import

        yield WorkbookSource(table, matcher, options.sheet)
    else:
        with TemporaryDirectory(dir=options.scratch_dir) as folder:
            copy = Path(folder) / "utf8"
            opening = opening_text(table)
            if fixed_layout and fixed_layout.recognises(opening):
                # A mainframe sends its records end to end, with nothing between them.
                is_blocked = "\n" not in opening.strip()
                notices = copy_as_utf8(table, copy, is_blocked * fixed_layout.record_length)
                source = fixed_layout.source(str(table), copy)
            else:
                notices = copy_as_utf8(table, copy)
                source = DelimitedSource(str(table), copy, matcher)
            source.notices.extend(notices)
            yield source


def _respelled(
    batch: pa.Table,
    source: Source,
    columns: Sequence[Column],
    mapping: CarrierMapping,
    conventions: Conventions,
) -> pa.Table:
    spelled = {}
    for column in columns:
        cells = _without_null_words(_cells_or_nulls(batch, column.name), column.kind)
        if codes := mapping.codes.get(column.name):
            cells = _translated(cells, dict(codes))
        if default := mapping.defaults.get(column.name):
            cells = cells.fill_null(default)
        spelled[column.name] = _plainly_spelled(cells, column.kind, conventions)

    name, at = next(iter(source.header.positions.items()))
    repeats_header = pc.equal(batch[name], source.header.cells[at].strip()).fill_null(False)
    row_faults = pc.if_else(repeats_header, "the row repeats the header", batch[ROW_FAULT])
    about_rows = {ROW: batch[ROW], ROW_FAULT: row_faults}
    return pa.table(spelled | about_rows | {RECORD_FAULT: _cells_or_nulls(batch, RECORD_FAULT)})


def _folded(batch: pa.Table, own: dict[str, Column]) -> pa.Table:
    if not own:
        return batch
    cells = as_json({name: batch[column.name] for name, column in own.items()})
    batch = batch.set_column(batch.column_names.index(OWN_COLUMNS), OWN_COLUMNS, cells)
    return batch.drop_columns([column.name for column in own.values()])


def _cells_or_nulls(batch: pa.Table, name: str) -> pa.Array:
    if name in batch.column_names:
        return batch[name].combine_chunks()
    return pa.nulls(batch.num_rows, pa.string())


def _without_null_words(cells: pa.Array, kind: Kind) -> pa.Array:
    if cells.null_count == len(cells):
        return cells
    words = _DATABASE_NULLS if kind is Kind.TEXT else _DATABASE_NULLS + _NOT_APPLICABLE
    is_null_word = pc.is_in(cells, pa.array(words))
    return pc.if_else(is_null_word, None, cells) if is_null_word.true_count else cells


def _translated(cells: pa.Array, codes: dict[str, str]) -> pa.Array:
    theirs = pa.array([code.strip().upper() for code in codes], pa.string())
    ours = [code or None for code in codes.values()]
    return replaced(cells, pc.index_in(pc.utf8_upper(cells), theirs), ours)


def _plainly_spelled(cells: pa.Array, kind: Kind, conventions: Conventions) -> pa.Array:
    if cells.null_count == len(cells):
        return cells
    if kind in DATE_KINDS:
        is_recent = kind is Kind.RECENT_DATE
        return respell(cells, ISO_DATE, lambda x: spell_date(x, conventions.date_order, is_recent))
    if kind in NUMBER_KINDS:
        return respell(
            cells, PLAIN_NUMBER, lambda x: spell_number(x, kind, conventions.decimal_marks)
        )
    if kind is not Kind.TEXT:
        return cells
    written = stored_bytes(cells)
    if b"\xa0" in written:
        cells = pc.replace_substring(cells, "\xa0", " ")  # or one firm would become two
    if b"=" in written:
        # ="00123" is how a CSV keeps its leading zeros from Excel.
        return pc.replace_substring_regex(cells, r'^="([^"]*)"$', r"\1")
    return cells
