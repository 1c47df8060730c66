"""Excel workbooks as a source of cells.

openpyxl is slower than python-calamine, but calamine shows neither number formats nor errors:
it would read a 3% cell as 0.03 and #N/A as blank.
"""

import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import ParseError

import openpyxl
import pyarrow as pa

from income_value.errors import InputError
from income_value.feeds.tables.cells import PADDING, ROW, ROW_FAULT, value_as_text
from income_value.feeds.tables.columns import (
    HEADER_SEARCH_ROWS,
    Header,
    HeaderMatcher,
    MissingHeaderError,
)
from income_value.feeds.tables.text_files import GREATEST_EXPANSION

LARGEST_WORKBOOK_BYTES = 4 * 10**9  # unzipped; a full sheet of 50 columns is about half of it

_QUOTED_IN_FORMAT = re.compile(r'"[^"]*"|\\.')
_DAMAGE = (zipfile.BadZipFile, zlib.error, ParseError, KeyError, EOFError, OSError, ValueError)

Row = list[str | None]


class WorkbookSource:
    prefers_decimal_point = True

    def __init__(self, path: Path, matcher: HeaderMatcher, sheet: str | None) -> None:
        self.path = path
        self.notices: list[str] = []
        self.sheet, self.header = _find_table(path, matcher, sheet)
        self._table: pa.Table | None = None

    def batches(self) -> Iterator[pa.Table]:
        # A sheet is small enough to keep, and too slow to read twice.
        if self._table is None:
            self._table = self._read()
        yield self._table

    def _read(self) -> pa.Table:
        columns: dict[str, Row] = {name: [] for name in self.header.positions}
        numbers = []
        for number, cells in enumerate(sheet_rows(self.path, self.sheet), start=1):
            if number > self.header.row and any(cells):
                numbers.append(number)
                for name, at in self.header.positions.items():
                    columns[name].append(cells[at] if at < len(cells) else None)
        return pa.table(
            {name: pa.array(cells, pa.string()) for name, cells in columns.items()}
            | {ROW: pa.array(numbers, pa.int64()), ROW_FAULT: pa.nulls(len(numbers), pa.string())}
        )


def sheet_names(path: Path, chosen: str | None) -> list[str]:
    """The chosen sheet, or else all that are visible."""
    with _workbook(path) as workbook:
        if chosen is None:
            return [sheet.title for sheet in workbook.worksheets if sheet.sheet_state == "visible"]
        if chosen not in workbook.sheetnames:
            names = ", ".join(workbook.sheetnames)
            raise InputError(f'{path} has no sheet "{chosen}". It has: {names}.')
        return [chosen]


def sheet_rows(path: Path, sheet: str) -> Iterator[Row]:
    """Every row from the first, as text; formulas give the values that were saved with them."""
    saved = enumerate(_cell_rows(path, sheet, saved_values=True))
    for index, cells in enumerate(_cell_rows(path, sheet, saved_values=False)):
        if any(cell.data_type == "f" for cell in cells):
            values = next(row for at, row in saved if at == index)
            yield [_formula_text(*pair) for pair in zip(cells, values, strict=True)]
        else:
            yield [_cell_text(cell) for cell in cells]


def _find_table(path: Path, matcher: HeaderMatcher, chosen: str | None) -> tuple[str, Header]:
    headers, misses = {}, []
    for sheet in sheet_names(path, chosen):
        rows = islice(sheet_rows(path, sheet), HEADER_SEARCH_ROWS)
        texts = ([cell or "" for cell in row] for row in rows)
        try:
            headers[sheet] = matcher.find(f"{path}, sheet {sheet}", enumerate(texts, start=1))
        except MissingHeaderError as miss:
            misses.append(str(miss))
    if not headers:
        raise MissingHeaderError(" ".join(misses) or f"{path} has no visible sheet.")
    if len(headers) > 1:
        raise InputError(
            f"{path}: sheets {' and '.join(headers)} each hold such a table. Name one with --sheet."
        )
    return next(iter(headers.items()))


@contextmanager
def _workbook(path: Path, saved_values: bool = False) -> Iterator[Any]:
    try:
        with zipfile.ZipFile(path) as archive:
            size = sum(member.file_size for member in archive.infolist())
        if size > min(LARGEST_WORKBOOK_BYTES, GREATEST_EXPANSION * path.stat().st_size):
            raise InputError(
                f"{path} unzips to {size:,} bytes. The limit is {LARGEST_WORKBOOK_BYTES // 10**9} "
                f"GB, or {GREATEST_EXPANSION} times the file. Save it as CSV."
            )
        with path.open("rb") as file:
            with warnings.catch_warnings(action="ignore"):  # about styles that we do not use
                workbook = openpyxl.load_workbook(file, read_only=True, data_only=saved_values)
            yield workbook
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(
            f"{path} is a zip file, but not a whole xlsx workbook ({error})."
        ) from error


def _cell_rows(path: Path, sheet: str, saved_values: bool) -> Iterator[tuple[Any, ...]]:
    with _workbook(path, saved_values) as workbook:
        workbook[sheet].reset_dimensions()  # some writers understate them, which would cut rows
        yield from workbook[sheet].iter_rows()


def _formula_text(formula: Any, saved: Any) -> str | None:
    never_calculated = formula.data_type == "f" and saved.value is None and saved.data_type == "n"
    return "#N/A" if never_calculated else _cell_text(saved)


def _cell_text(cell: Any) -> str | None:
    value = cell.value
    if isinstance(value, int | float) and not isinstance(value, bool):
        number_format = _QUOTED_IN_FORMAT.sub("", cell.number_format or "")
        if "%" in number_format:
            return f"{value_as_text(value * 100.0)}%"
        # An id kept as a number shows its leading zeros through a format such as 000000.
        if value == int(value) and abs(value) < 1e15 and set(number_format) == {"0"}:
            return f"{int(value):0{len(number_format)}}"
        value = float(value)
    return (value_as_text(value) or "").strip(PADDING) or None
