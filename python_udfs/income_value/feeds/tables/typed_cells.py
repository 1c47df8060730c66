"""Typed columns as text cells."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from income_value.errors import InputError
from income_value.feeds.tables.cells import POINT_OR_THOUSANDS, ROW, ROW_FAULT, tidy


def as_cells(name: str, columns: dict[str, pa.Array], rows_before: int) -> pa.Table:
    texts = {}
    for column_name, column in columns.items():
        try:
            texts[column_name] = as_text(column)
        except pa.ArrowException as error:
            raise InputError(
                f"{name}, column {column_name}: values of type {column.type} cannot be read."
            ) from error
    count = len(next(iter(texts.values())))
    rows = np.arange(count) + rows_before + 1
    return pa.table(texts | {ROW: rows, ROW_FAULT: pa.nulls(count, pa.string())})


def as_text(column: pa.Array) -> pa.Array:
    if pa.types.is_run_end_encoded(column.type):
        column = pc.run_end_decode(column)
    if pa.types.is_dictionary(column.type):
        return as_text(column.dictionary).take(column.indices)
    if column.type == pa.uuid():
        return pa.array([x and str(x) for x in column.to_pylist()], pa.string())
    if pa.types.is_timestamp(column.type):
        column = column.cast(pa.date32(), safe=False)
    if pa.types.is_floating(column.type):
        column = pc.if_else(pc.is_nan(column), None, column)
        # pandas holds whole numbers as floats once one is missing; ids must keep their digits.
        is_whole = pc.and_(pc.equal(pc.floor(column), column), pc.less(pc.abs(column), 1e15))
        whole = pc.if_else(is_whole, column, None).cast(pa.int64()).cast(pa.string())
        return pc.coalesce(whole, _unambiguous(column))
    if pa.types.is_decimal(column.type):
        # Databases give ids and counts a scale too. Arrow writes a zero of that kind as 0E-10.
        digits = pc.replace_substring_regex(column.cast(pa.string()), r"^-?0E-\d+$", "0")
        return _unambiguous(pc.replace_substring_regex(digits, r"\.0+$", ""))
    return tidy(column.cast(pa.string()))


def _unambiguous(numbers: pa.Array) -> pa.Array:
    return pc.replace_substring_regex(numbers.cast(pa.string()), POINT_OR_THOUSANDS, r"\10")
