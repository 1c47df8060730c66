"""DataFrames, Arrow tables, and rows already in memory, as sources of cells."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

import pyarrow as pa

from income_value.feeds.tables.cells import BATCH_ROWS, value_as_text
from income_value.feeds.tables.columns import Header, HeaderMatcher
from income_value.feeds.tables.parquet import ParquetSource as ParquetSource
from income_value.feeds.tables.typed_cells import as_cells

if TYPE_CHECKING:
    import pandas as pd


class RowsSource:
    prefers_decimal_point = True

    def __init__(
        self, name: str, rows: Sequence[Mapping[str, str | None]], matcher: HeaderMatcher
    ) -> None:
        self.name, self.rows = name, rows
        self.notices: list[str] = []
        self.header = matcher.find(name, [(1, list(dict.fromkeys(x for row in rows for x in row)))])

    def batches(self) -> Iterator[pa.Table]:
        columns = {
            name: pa.array([row.get(self.header.cells[at]) for row in self.rows], pa.string())
            for name, at in self.header.positions.items()
        }
        yield as_cells(self.name, columns, 0)


class FrameSource:
    prefers_decimal_point = True

    def __init__(self, name: str, frame: "pd.DataFrame", matcher: HeaderMatcher) -> None:
        self.name, self.frame = name, frame
        self.notices: list[str] = []
        self.header: Header = matcher.find(name, [(1, [str(cell) for cell in frame.columns])])

    def batches(self) -> Iterator[pa.Table]:
        for start in range(0, len(self.frame), BATCH_ROWS):
            rows = self.frame.iloc[start : start + BATCH_ROWS]
            columns = {
                name: _as_arrow(rows.iloc[:, at]) for name, at in self.header.positions.items()
            }
            yield as_cells(self.name, columns, start)


class ArrowSource:
    prefers_decimal_point = True

    def __init__(self, name: str, table: pa.Table, matcher: HeaderMatcher) -> None:
        self.name, self.table = name, table
        self.notices: list[str] = []
        self.header = matcher.find(name, [(1, table.column_names)])

    def batches(self) -> Iterator[pa.Table]:
        for start in range(0, len(self.table), BATCH_ROWS):
            rows = self.table.slice(start, BATCH_ROWS)
            columns = {
                name: rows.column(at).combine_chunks() for name, at in self.header.positions.items()
            }
            yield as_cells(self.name, columns, start)


def _as_arrow(series: "pd.Series") -> pa.Array:
    if series.dtype == object:  # may mix text, numbers and dates
        values = series.where(series.notna(), None)
        return pa.array([value_as_text(value) for value in values], pa.string())
    return pa.chunked_array(pa.array(series)).combine_chunks()
