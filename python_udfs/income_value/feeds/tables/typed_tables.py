"""Parquet files and DataFrames as sources of cells."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet

from income_value.errors import InputError
from income_value.feeds.tables.cells import (
    BATCH_ROWS,
    POINT_OR_THOUSANDS,
    ROW,
    ROW_FAULT,
    tidy,
    value_as_text,
)
from income_value.feeds.tables.columns import Header, HeaderMatcher

if TYPE_CHECKING:
    import pandas as pd


class ParquetSource:
    prefers_decimal_point = True

    def __init__(self, path: Path, matcher: HeaderMatcher) -> None:
        self.path = path
        self.notices: list[str] = []
        try:
            names = pa.parquet.read_schema(path).names
        except (pa.ArrowException, OSError) as error:
            raise self._unreadable(error) from error
        self.header = matcher.find(str(path), [(1, names)])

    def batches(self) -> Iterator[pa.Table]:
        names = {ours: self.header.cells[at] for ours, at in self.header.positions.items()}
        rows_done = 0
        try:
            with pa.parquet.ParquetFile(self.path) as file:
                for batch in file.iter_batches(BATCH_ROWS, columns=list(names.values())):
                    columns = {ours: batch[theirs] for ours, theirs in names.items()}
                    yield _cells(str(self.path), columns, rows_done)
                    rows_done += batch.num_rows
        except (pa.ArrowException, OSError) as error:
            raise self._unreadable(error) from error

    def _unreadable(self, error: Exception) -> InputError:
        return InputError(f"{self.path} is a damaged or incomplete Parquet file: {error}")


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
            yield _cells(self.name, columns, start)


def _as_arrow(series: "pd.Series") -> pa.Array:
    if series.dtype == object:  # may mix text, numbers and dates
        values = series.where(series.notna(), None)
        return pa.array([value_as_text(value) for value in values], pa.string())
    return pa.chunked_array(pa.array(series)).combine_chunks()


def _cells(name: str, columns: dict[str, pa.Array], rows_before: int) -> pa.Table:
    texts = {}
    for column_name, column in columns.items():
        try:
            texts[column_name] = _as_text(column)
        except pa.ArrowException as error:
            raise InputError(
                f"{name}, column {column_name}: values of type {column.type} cannot be read."
            ) from error
    count = len(next(iter(texts.values())))
    rows = np.arange(count) + rows_before + 1
    return pa.table(texts | {ROW: rows, ROW_FAULT: pa.nulls(count, pa.string())})


def _as_text(column: pa.Array) -> pa.Array:
    if pa.types.is_dictionary(column.type):
        column = column.dictionary_decode()
    if pa.types.is_timestamp(column.type):
        column = column.cast(pa.date32(), safe=False)
    if pa.types.is_floating(column.type):
        column = pc.if_else(pc.is_nan(column), None, column)
        # pandas holds whole numbers as floats once one is missing; ids must keep their digits.
        is_whole = pc.and_(pc.equal(pc.floor(column), column), pc.less(pc.abs(column), 1e15))
        whole = pc.if_else(is_whole, column, None).cast(pa.int64()).cast(pa.string())
        return pc.coalesce(whole, _unambiguous(column))
    if pa.types.is_decimal(column.type):
        return _unambiguous(column)
    return tidy(column.cast(pa.string()))


def _unambiguous(numbers: pa.Array) -> pa.Array:
    return pc.replace_substring_regex(numbers.cast(pa.string()), POINT_OR_THOUSANDS, r"\10")
