"""Ids that a spreadsheet has turned into an error value or a rounded number."""

from collections.abc import Collection, Sequence

import pyarrow as pa
import pyarrow.compute as pc

from income_value.catalogue.column import ERROR_VALUE, ROUNDED_NUMBER, Column, Kind
from income_value.errors import InputError
from income_value.feeds.tables.cells import ROW, stored_bytes
from income_value.wording import WARNING

_ROUNDED = "is a number that a spreadsheet has rounded. Export the column as text"
_ERROR = "is a spreadsheet's error value"


class SpoiltIds:
    """One refuses its table, except in the `tolerated` columns, which the models see to."""

    def __init__(self, name: str, columns: Sequence[Column], tolerated: Collection[str]) -> None:
        self._name, self._tolerated = name, tolerated
        self._columns = [x for x in columns if x.kind is Kind.TEXT]
        self._found: dict[str, tuple[int, str]] = {}  # by column: how many, and the first

    def check(self, batch: pa.Table) -> pa.Table:
        for column in self._columns:
            is_tolerated = column.name in self._tolerated
            if is_tolerated and not column.is_id:
                continue
            cells = batch[column.name].combine_chunks()
            written = stored_bytes(cells)
            for marks, pattern, cause in [
                ((b"#", b"Err:"), ERROR_VALUE, _ERROR),
                ((b"+",) * column.is_id, ROUNDED_NUMBER, _ROUNDED),
            ]:
                if not any(mark in written for mark in marks):
                    continue
                rows = batch.filter(pc.match_substring_regex(cells, f"^({pattern})$"))
                if len(rows):
                    cell = rows[column.name][0]
                    place = f'row {rows[ROW][0]}, column {column.name}: "{cell}" {cause}'
                    if not is_tolerated:
                        raise InputError(f"{self._name}, {place}.")
                    count, first = self._found.get(column.name, (0, place))
                    self._found[column.name] = count + len(rows), first
        return batch

    def notices(self) -> list[str]:
        return [
            f"{WARNING}{self._name}, {first}. Such ids join nothing, and the column has {count:,}."
            for count, first in self._found.values()
        ]
