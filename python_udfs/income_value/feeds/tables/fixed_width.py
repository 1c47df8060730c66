"""Records whose fields a mapping gives by position, as a source of cells."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from income_value.feeds.tables.cells import BATCH_ROWS, ROW, ROW_FAULT, tidy
from income_value.feeds.tables.columns import HeaderMatcher


@dataclass(frozen=True)
class FixedWidth:
    positions: Mapping[str, tuple[int, int]]  # each field's first and last character, from 1
    record_length: int | None = None
    skip_lines: tuple[str, ...] = ()  # how those that are no contract start


class FixedWidthSource:
    prefers_decimal_point = True

    def __init__(
        self, name: str, utf8_copy: Path, layout: FixedWidth, matcher: HeaderMatcher
    ) -> None:
        self._name, self._path, self._layout = name, utf8_copy, layout
        self.notices: list[str] = []
        self.header = matcher.find(f"The mapping of {name}", [(1, list(layout.positions))])

    def batches(self) -> Iterator[pa.Table]:
        done = skipped = 0
        with self._path.open(encoding="utf-8", newline="\n") as file:
            while texts := [line.removesuffix("\n") for line in islice(file, BATCH_ROWS)]:
                lines = pa.array(texts, pa.string())
                is_skipped = pa.array([x.startswith(self._layout.skip_lines) for x in texts])
                rows = self._cells(lines, np.arange(len(texts)) + done + 1)
                yield rows.filter(pc.and_not(tidy(lines).is_valid(), is_skipped))
                done, skipped = done + len(texts), skipped + is_skipped.true_count
        notice = f"{self._name}: the mapping's skip_lines passed over {skipped:,} of its lines."
        self.notices += [notice] * (skipped > 0 and notice not in self.notices)

    def _cells(self, lines: pa.Array, numbers: np.ndarray) -> pa.Table:
        cells, lengths = {}, pc.utf8_length(lines)
        is_torn = pc.not_equal(lengths, self._layout.record_length or lengths)
        for name, at in self.header.positions.items():
            first, last = self._layout.positions[self.header.cells[at]]
            written = pc.utf8_slice_codeunits(lines, first - 1, last)
            cells[name] = tidy(written)
            # Spaces at a line's end are often dropped, but a number that is set right has none.
            is_set_right = pc.match_substring_regex(written, r"^( +|0)[\d.]*\d$")
            is_torn = pc.or_(is_torn, pc.and_(pc.less(lengths, last), is_set_right))
        expected = self._layout.record_length
        cause = f" characters, and not {expected}" if expected else " characters, and is cut short"
        faults = pc.binary_join_element_wise("the record has ", lengths.cast("string"), cause, "")
        return pa.table(cells | {ROW: numbers, ROW_FAULT: pc.if_else(is_torn, faults, None)})
