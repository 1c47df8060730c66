"""Text cells: the form in which every source hands over its rows."""

import math
import re
from collections.abc import Callable, Iterator
from datetime import date, datetime
from decimal import Decimal
from typing import Protocol

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from income_value.feeds.tables.columns import Header

ROW = "source_row"
ROW_FAULT = "row_fault"  # the row is torn, so none of its cells can be trusted
RECORD_FAULT = "record_fault"  # the row is whole, but its source knows it to be unusable
BATCH_ROWS = 100_000
PADDING = " \t\r\n\x00\x1a\xa0\u2007\u200b\u202f\u3000\ufeff"

# Starts a cell that could be read in more than one way; the cause follows. stg_contracts and
# `typed_rows` turn it into a message.
FAULT_MARK = "\x15"

# A number such as 1.234, which is a thousand and more where the comma is the decimal mark.
POINT_OR_THOUSANDS = r"^(-?[1-9]\d{0,2}\.\d{3})$"


class Source(Protocol):
    header: Header
    notices: list[str]
    prefers_decimal_point: bool  # for a number like 1.234, where nothing else in the file tells

    def batches(self) -> Iterator[pa.Table]:
        """Every row that is not blank: a text column per matched header, `ROW` and `ROW_FAULT`."""
        ...


def fault(text: str, cause: str) -> str:
    return f'{FAULT_MARK}"{text[:40]}" {cause}'


def stored_bytes(cells: pa.Array) -> bytes:
    """All the cells' text end to end, and maybe more. Searching it spares a pass over the cells."""
    data = cells.buffers()[2]
    return b"" if data is None else bytes(data.to_pybytes())


def tidy(cells: pa.Array) -> pa.Array:
    """Padding removed, and blanks as nulls."""
    if cells.null_count == len(cells):
        return cells
    # Padding is a space, a control character, or beyond ASCII and so negative here.
    if np.frombuffer(stored_bytes(cells), np.int8).min(initial=127) <= ord(" "):
        cells = pc.utf8_trim(cells, PADDING)
    blank = pc.equal(pc.binary_length(cells), 0)
    return pc.if_else(blank, None, cells) if blank.true_count else cells


def respell(cells: pa.Array, plain: str, spell: Callable[[str], str | None]) -> pa.Array:
    """Apply `spell` to each distinct cell that the pattern `plain` does not match."""
    distinct = cells.unique()
    others = distinct.filter(pc.invert(pc.match_substring_regex(distinct, plain)))
    if len(others) == 0:
        return cells
    spelled = [x if x.startswith(FAULT_MARK) else spell(x) for x in others.to_pylist()]
    return replaced(cells, pc.index_in(cells, others), spelled)


def replaced(cells: pa.Array, positions: pa.Array, texts: list[str | None]) -> pa.Array:
    """Each cell that has a position takes the text at that position."""
    return pc.if_else(positions.is_valid(), pa.array(texts, pa.string()).take(positions), cells)


def value_as_text(value: object) -> str | None:
    """A typed value as text that has one reading, whatever the file's conventions."""
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, datetime):
        return value.date().isoformat()
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, float) and math.isnan(value):
        return None
    if isinstance(value, Decimal) and value.is_nan():
        return None
    if isinstance(value, Decimal) and value.is_finite() and abs(value.adjusted()) < 100:
        text = re.sub(r"\.0+$", "", f"{value:f}")
        return re.sub(POINT_OR_THOUSANDS, r"\g<1>0", text)
    if isinstance(value, float | Decimal):
        # Fifteen digits are all that a float is sure of. Past them the exponent stays, which
        # is how a long id shows that it has been rounded.
        text = f"{value:.15g}".upper()
        return re.sub(POINT_OR_THOUSANDS, r"\g<1>0", text)
    return str(value)
