"""Excel workbooks as a source of cells."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import takewhile
from pathlib import Path

import pyarrow as pa

from income_value.catalogue.column import Kind
from income_value.errors import InputError
from income_value.feeds.tables.cells import ROW, ROW_FAULT
from income_value.feeds.tables.columns import (
    HEADER_SEARCH_ROWS,
    Header,
    HeaderMatcher,
    MissingHeaderError,
)
from income_value.feeds.tables.formats import require_file
from income_value.feeds.tables.sheet_cells import Cells
from income_value.feeds.tables.text_files import require_modest
from income_value.feeds.tables.xls import XlsWorkbook
from income_value.feeds.tables.xlsx import LARGEST_WORKBOOK_BYTES as LARGEST_WORKBOOK_BYTES
from income_value.feeds.tables.xlsx import XlsxWorkbook

_MOST_ROWS = 1_048_576

Row = list[str | None]
Workbook = XlsWorkbook | XlsxWorkbook


class WorkbookSource:
    prefers_decimal_point = True

    def __init__(self, path: Path, matcher: HeaderMatcher, sheet: str | None) -> None:
        self.path, self._workbook = path, _opened(path)
        self.notices: list[str] = []
        self.sheet, self.header = _find_table(path, self._workbook, matcher, sheet)
        self._ids = {column.name for column in matcher.columns if column.kind is Kind.TEXT}
        self._table: pa.Table | None = None

    def batches(self) -> Iterator[pa.Table]:
        # A sheet is small enough to keep, and too slow to read twice.
        if self._table is None:
            self._table = self._read()
        yield self._table

    def _read(self) -> pa.Table:
        columns: dict[str, Row] = {name: [] for name in self.header.positions}
        numbers = []
        for number, cells in self._workbook.rows(self.sheet):
            if number > self.header.row:
                numbers.append(number)
                for name, at in self.header.positions.items():
                    columns[name].append(cells.get(at))
        for first_row, last_row, at in self._workbook.merged(self.sheet):
            start, end = bisect_left(numbers, first_row), bisect_right(numbers, last_row)
            for name in (name for name, x in self.header.positions.items() if x == at):
                if first_row in numbers[start : start + 1]:
                    columns[name][start:end] = [columns[name][start]] * (end - start)
        # So far a text that many cells share is held only once.
        require_modest(self.path, sum(len(x or "") for cells in columns.values() for x in cells))
        for name in self._ids & columns.keys():
            columns[name] = [getattr(cell, "as_id", cell) for cell in columns[name]]
        return pa.table(
            {name: pa.array(cells, pa.string()) for name, cells in columns.items()}
            | {ROW: pa.array(numbers, pa.int64()), ROW_FAULT: pa.nulls(len(numbers), pa.string())}
        )


def sheet_names(path: Path, chosen: str | None) -> list[str]:
    """The chosen sheet, or else all that are visible."""
    return _sheets_to_read(path, _opened(path), chosen)


def sheet_rows(path: Path, sheet: str) -> Iterator[Row]:
    """Every row from the first, as text; formulas give the values that were saved with them."""
    done = 0
    for number, cells in _opened(path).rows(sheet):
        yield from ([] for _ in range(min(number, _MOST_ROWS) - done - 1))
        yield _listed(cells)
        done = number


def _opened(path: Path) -> Workbook:
    return XlsxWorkbook(path) if require_file(path).startswith(b"PK") else XlsWorkbook(path)


def _listed(cells: Cells) -> Row:
    return [cells.get(at) for at in range(max(cells) + 1)]


def _sheets_to_read(path: Path, workbook: Workbook, chosen: str | None) -> list[str]:
    if chosen is None:
        return [name for name, is_visible in workbook.sheets.items() if is_visible]
    if chosen not in workbook.sheets:
        raise InputError(f'{path} has no sheet "{chosen}". It has: {", ".join(workbook.sheets)}.')
    return [chosen]


def _find_table(
    path: Path, workbook: Workbook, matcher: HeaderMatcher, chosen: str | None
) -> tuple[str, Header]:
    headers, misses = {}, []
    for sheet in _sheets_to_read(path, workbook, chosen):
        rows = takewhile(lambda row: row[0] <= HEADER_SEARCH_ROWS, workbook.rows(sheet))
        texts = ((number, [cell or "" for cell in _listed(cells)]) for number, cells in rows)
        try:
            headers[sheet] = matcher.find(f"{path}, sheet {sheet}", texts)
        except MissingHeaderError as miss:
            misses.append(str(miss))
    if not headers:
        raise MissingHeaderError(" ".join(misses) or f"{path} has no visible sheet.")
    if len(headers) > 1:
        raise InputError(
            f"{path}: sheets {' and '.join(headers)} each hold such a table. Name one with --sheet "
            f'for a book, or for any table as in "{path.name}#sheet={next(iter(headers))}".'
        )
    return next(iter(headers.items()))
