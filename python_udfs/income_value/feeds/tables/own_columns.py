"""The user's own columns, which travel together as one column of JSON."""

import json
from collections.abc import Mapping, Sequence

import pyarrow as pa
import pyarrow.compute as pc

from income_value.catalogue.column import Column, Kind

_ESCAPED = ["\\", '"', *map(chr, range(32))]  # the backslash must be first


def columns_for(names: Sequence[str]) -> dict[str, Column]:
    return {name: Column(f"own column {at}", Kind.TEXT, [name]) for at, name in enumerate(names)}


def as_json(cells: Mapping[str, pa.ChunkedArray]) -> pa.ChunkedArray:
    """An object for each row, of its cells that are not blank. Null if all are."""
    members = [
        pc.binary_join_element_wise(
            f', {json.dumps(name, ensure_ascii=False)}: "', _escaped(column), '"', ""
        ).fill_null("")
        for name, column in cells.items()
    ]
    inside = pc.utf8_slice_codeunits(pc.binary_join_element_wise(*members, ""), 2)
    return pc.if_else(pc.equal(inside, ""), None, pc.binary_join_element_wise("{", inside, "}", ""))


def _escaped(column: pa.ChunkedArray) -> pa.ChunkedArray:
    if pc.any(pc.match_substring_regex(column, r'[\\"\x00-\x1f]')).as_py():
        for character in _ESCAPED:
            column = pc.replace_substring(column, character, json.dumps(character)[1:-1])
    return column
