"""Converts between Arrow structs and the kernels' records."""

from enum import IntEnum
from functools import cache
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from income_value.actuarial.compiling import Records
from income_value.actuarial.records import RecordType


def to_records(struct: pa.Array | pa.ChunkedArray, kind: RecordType) -> Records:
    """A field that is null or left out takes its default; an unknown field is refused."""
    if not pa.types.is_struct(struct.type):
        raise ValueError("the terms must be a struct")
    struct = whole(struct)
    records = kind.blank(len(struct))
    for field, column in zip(struct.type, struct.flatten(), strict=True):
        name = field.name
        if name not in kind.defaults:
            raise ValueError(f"{name} is not a term; the terms are {', '.join(kind.defaults)}")
        if column.null_count == len(column):
            continue
        if name in kind.codes:
            column = _decode(name, column, kind.codes[name])
        elif pa.types.is_temporal(column.type):
            column = column.cast(pa.date32()).view(pa.int32())
        elif not (pa.types.is_integer(column.type) or pa.types.is_float64(column.type)):
            column = column.cast(pa.float64())
        if (
            name.endswith("_date")
            and kind.dtype[name].kind == "i"
            and not pa.types.is_temporal(field.type)
        ):
            raise ValueError(f"{name} must be a date")
        values = column.to_numpy(zero_copy_only=False)  # a null becomes NaN
        if values.dtype.kind == "f":
            values = np.where(np.isnan(values), kind.defaults[name], values)
        records[name] = values
    return records


def to_struct(records: Records) -> pa.StructArray:
    """NaN becomes null."""
    names = records.dtype.names or ()
    columns = [pa.array(np.ascontiguousarray(records[name]), from_pandas=True) for name in names]
    return pa.StructArray.from_arrays(columns, names)


def to_lists(tables: list[Records], dtype: np.dtype[Any]) -> pa.ListArray:
    offsets = np.cumsum([0, *map(len, tables)])
    return pa.ListArray.from_arrays(
        offsets, to_struct(np.concatenate([np.empty(0, dtype), *tables]))
    )


def struct_type(records: np.dtype[Any]) -> str:
    """DuckDB's name for what `to_struct` makes of these records."""
    kinds = {"f": "double", "i": "bigint"}
    fields = (f"{name} {kinds[records[name].kind]}" for name in records.names or ())
    return f"struct({', '.join(fields)})"


def whole(column: pa.Array | pa.ChunkedArray) -> pa.Array:
    if not isinstance(column, pa.ChunkedArray):
        return column
    return column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()


def _decode(name: str, column: pa.Array, codes: type[IntEnum]) -> pa.Array:
    """Each enumeration counts from zero, so a name's position is its value."""
    positions = pc.index_in(column, _names(codes))
    if positions.null_count > column.null_count:
        unknown = column.filter(pc.and_(column.is_valid(), positions.is_null()))[0]
        raise ValueError(f"{name} is {unknown}, not one of {', '.join(codes.__members__)}")
    return positions


@cache
def _names(codes: type[IntEnum]) -> pa.Array:
    return pa.array(list(codes.__members__))
