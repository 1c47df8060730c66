"""The cells of an Excel 97-2003 workbook. xlrd shows their formats and errors."""

import io
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import xlrd

from income_value.errors import InputError
from income_value.feeds.tables.cells import PADDING
from income_value.feeds.tables.sheet_cells import Cells, Merged, number_text

_LARGEST_BYTES = 500 * 10**6  # it is read whole; a full sheet is well under this


class XlsWorkbook:
    def __init__(self, path: Path) -> None:
        if path.stat().st_size > _LARGEST_BYTES:
            raise InputError(f"{path} is over {_LARGEST_BYTES // 10**6} MB. Save it as CSV.")
        try:
            self._book = xlrd.open_workbook(
                file_contents=path.read_bytes(),
                formatting_info=True,
                ragged_rows=True,
                logfile=io.StringIO(),
            )
        except Exception as error:  # xlrd raises whatever a damaged file leads it to
            raise InputError(
                f"{path} is a password-protected workbook, or a damaged old .xls ({error}). Save "
                "it as plain xlsx or CSV."
            ) from error
        self.sheets = {sheet.name: sheet.visibility == 0 for sheet in self._book.sheets()}

    def rows(self, sheet: str) -> Iterator[tuple[int, Cells]]:
        for number, row in enumerate(self._book.sheet_by_name(sheet).get_rows(), start=1):
            if cells := {at: text for at, cell in enumerate(row) if (text := self._text(cell))}:
                yield number, cells

    def merged(self, sheet: str) -> list[Merged]:
        ranges = self._book.sheet_by_name(sheet).merged_cells
        return [(top + 1, bottom, left) for top, bottom, left, _ in ranges]

    def _text(self, cell: Any) -> str | None:
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            shown = self._book.format_map.get(self._book.xf_list[cell.xf_index].format_key)
            return number_text(
                cell.value, (shown and shown.format_str) or "", self._book.datemode == 1
            )
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
        return str(cell.value).strip(PADDING)
