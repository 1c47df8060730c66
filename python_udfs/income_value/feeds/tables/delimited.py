"""Delimited text as a source of cells."""

import csv
import re
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from income_value.errors import InputError
from income_value.feeds.tables.cells import PADDING, ROW, ROW_FAULT, stored_bytes, tidy
from income_value.feeds.tables.columns import HEADER_SEARCH_ROWS, HeaderMatcher
from income_value.feeds.tables.text_files import LONGEST_LINE

if TYPE_CHECKING:
    from _csv import Reader

DELIMITERS = ",\t;|"
_BLOCK_BYTES = 8 * LONGEST_LINE
_SAMPLED_LINES = 1_000
_SPLIT_THOUSANDS = re.compile(r"(^|,)\$?\d{1,3},\d{3}(\.\d+)?(,|$)")


class DelimitedSource:
    def __init__(self, name: str, utf8_copy: Path, matcher: HeaderMatcher) -> None:
        self.name, self.path = name, utf8_copy
        self.notices: list[str] = []
        csv.field_size_limit(max(csv.field_size_limit(), _BLOCK_BYTES))
        with utf8_copy.open(encoding="utf-8", newline="\n") as file:
            lines = list(islice(file, HEADER_SEARCH_ROWS + _SAMPLED_LINES))

        attempts: list[tuple[str, int]] = []

        def each_way_to_split() -> Iterator[tuple[int, list[str]]]:
            for start in range(min(len(lines), HEADER_SEARCH_ROWS)):
                for delimiter in DELIMITERS:
                    # A header's cells may be wrapped over a few lines.
                    records = _records(lines[start : start + 100], delimiter)
                    cells = next(records, [])
                    attempts.append((delimiter, start + records.line_num))
                    yield start + 1, cells

        self.header = matcher.find(name, each_way_to_split())
        self.delimiter, header_lines = attempts[-1]
        self.prefers_decimal_point = self.delimiter != ";"
        self._data_offset = sum(len(line.encode()) for line in lines[:header_lines])
        self._width = self._row_width(lines[header_lines:])

    def batches(self) -> Iterator[pa.Table]:
        ragged: list[pa.csv.InvalidRow] = []
        rows_done = 0
        for batch in self._parse(ragged):
            # The parser leaves ragged rows out and may have read ahead, so number around them.
            numbers = np.arange(1, batch.num_rows + len(ragged) + 1) + rows_done
            numbers = numbers[~np.isin(numbers, [row.number for row in ragged])][: batch.num_rows]
            rows_done = int(numbers[-1]) if batch.num_rows else rows_done
            yield self._cells(batch, numbers + self.header.row)
            passed = [row for row in ragged if row.number < rows_done]
            del ragged[: len(passed)]
            yield self._ragged_cells(passed)
        yield self._ragged_cells(ragged)

    def _row_width(self, data_lines: Sequence[str]) -> int:
        """The header's width, unless all rows agree on another by their trailing delimiters."""
        cells = self.header.cells
        named = max(at for at, cell in enumerate(cells) if cell.strip()) + 1
        rows = [row for row in _records(data_lines, self.delimiter) if any(row)]
        widths = {len(row) for row in rows if len(row) > 1 or named == 1}  # one cell is a footer
        if len(widths) != 1 or min(widths) < named or any(any(row[len(cells) :]) for row in rows):
            return len(cells)
        # An unquoted 1,000.00 also makes a row longer, and moves every cell after it.
        if min(widths) > len(cells) and all(map(_SPLIT_THOUSANDS.search, data_lines[:1])):
            return len(cells)
        return min(widths)

    def _parse(self, ragged: list[pa.csv.InvalidRow]) -> Iterator[pa.RecordBatch]:
        if self._data_offset == self.path.stat().st_size:
            return

        def set_aside(row: pa.csv.InvalidRow) -> str:
            ragged.append(row)
            return "skip"

        names = [str(at) for at in range(self._width)]
        with pa.OSFile(str(self.path)) as file:
            file.seek(self._data_offset)
            try:
                yield from pa.csv.open_csv(
                    file,
                    pa.csv.ReadOptions(
                        column_names=names, block_size=_BLOCK_BYTES, use_threads=False
                    ),
                    pa.csv.ParseOptions(
                        delimiter=self.delimiter,
                        newlines_in_values=True,
                        ignore_empty_lines=False,
                        invalid_row_handler=set_aside,
                    ),
                    pa.csv.ConvertOptions(
                        column_types=dict.fromkeys(names, pa.string()),
                        null_values=[""],
                        strings_can_be_null=True,
                        check_utf8=False,
                    ),
                )
            except pa.ArrowInvalid as error:
                raise InputError(
                    f"{self.name} cannot be split into rows; look for a quote that is never "
                    f"closed ({error})."
                ) from error

    def _cells(self, batch: pa.RecordBatch, rows: np.ndarray) -> pa.Table:
        columns = [tidy(column) for column in batch.columns]
        for column in columns:
            self._refuse_swallowed_rows(column, rows)
        table = pa.table(
            {name: columns[at] for name, at in self.header.positions.items()}
            | {ROW: rows, ROW_FAULT: pa.nulls(len(rows), pa.string())}
        )
        is_written = reduce(pc.or_, (column.is_valid() for column in columns))
        return table if is_written.false_count == 0 else table.filter(is_written)

    def _ragged_cells(self, rows: Sequence[pa.csv.InvalidRow]) -> pa.Table:
        """A ragged row's cells may have moved, so they serve only to help the user find it."""
        records = []
        for row in rows:
            if not row.text.strip(PADDING + self.delimiter):
                continue
            number = row.number + self.header.row
            cells = next(_records([row.text], self.delimiter))
            self._refuse_swallowed_rows(pa.array(cells), np.full(len(cells), number))
            records.append(
                {
                    name: cells[at].strip(PADDING) or None
                    for name, at in self.header.positions.items()
                    if at < len(cells)
                }
                | {
                    ROW: number,
                    ROW_FAULT: f"the row has {row.actual_columns} cells, "
                    f"but the header has {self._width}",
                }
            )
        fields = [(name, pa.string()) for name in self.header.positions]
        schema = pa.schema([*fields, (ROW, pa.int64()), (ROW_FAULT, pa.string())])
        return pa.Table.from_pylist(records, schema)

    def _refuse_swallowed_rows(self, cells: pa.Array, rows: np.ndarray) -> None:
        """A stray quote runs on to the next one, and hides the rows between inside a cell."""
        if b"\n" not in stored_bytes(cells):
            return
        is_swallowing = pc.and_(
            pc.match_substring(cells, "\n"),
            pc.greater_equal(pc.count_substring(cells, self.delimiter), self._width - 1),
        )
        if is_swallowing.true_count:
            row = rows[pc.index(is_swallowing, True).as_py()]
            raise InputError(
                f"{self.name}, row {row}: a quote is opened and not closed, so the rows after "
                "it would be lost."
            )


def _records(lines: Sequence[str], delimiter: str) -> "Reader":
    return csv.reader(lines, delimiter=delimiter)
