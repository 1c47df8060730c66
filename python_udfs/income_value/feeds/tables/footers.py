"""Rows that are no part of a table: rules, totals, counts of rows and other footers."""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce

import pyarrow as pa
import pyarrow.compute as pc

from income_value.catalogue.column import Column, Kind
from income_value.feeds.tables.cells import ROW, ROW_FAULT
from income_value.feeds.tables.columns import Header
from income_value.wording import first_few

_ROWS_SHOWN = 5
_GAP = "\x1f"  # between a row's cells
_RULE = rf"^[{_GAP}]*[-=_+]{{2}}[-=_+| {_GAP}]*$"
# A cell that says so, in a row whose other cells are only amounts or names.
_LABEL = (
    r"(?:(?:grand|sub|report)[ -]?)?totals?(?: ?\(.*\))?:?"
    r"|\(?[\d,]+ (?:rows?|row\(s\)|records?)(?: affected| selected| in set.*)?\)?\.?"
    r"|(?:total )?(?:records?|rows?|record count|row count)(?:: ?[\d,]*| [\d,]+)"
    r"|record count|trailer|eof|end of (?:file|report|data)|page \d+(?: of \d+)?"
    r"|completion time: .*"
)
# In a book, a row with no date and no code can be told by less.
_LABEL_IN_A_BOOK = rf"totals? [^{_GAP}]*|[^{_GAP}]* total"
_WORDS_ALONE = rf"^{_GAP}*[^{_GAP}]+ [^{_GAP}]+ [^{_GAP}]+{_GAP}*$"


class Footers:
    def __init__(self, columns: Sequence[Column], header: Header) -> None:
        kinds = {x.name: x.kind for x in columns if x.name in header.positions}
        self._names = sorted(kinds, key=header.positions.__getitem__)
        self._texts = [name for name, kind in kinds.items() if kind is Kind.TEXT]
        self._marks = [
            x for x, kind in kinds.items() if kind in (Kind.DATE, Kind.RECENT_DATE, Kind.CODE)
        ]
        self._is_book = "contract_id" in kinds and Kind.CODE in kinds.values()
        self._needs_two_cells = sum(x.is_required and x.name in kinds for x in columns) > 1
        self._rows: list[tuple[int, str]] = []
        self._count = 0

    def without(self, batches: Iterable[pa.Table]) -> Iterator[pa.Table]:
        """A report may end in a blank row and lines of words, so lone cells wait for the end."""
        lone_rows, last_full_row = [], 0
        for batch in (self._without_totals(x) for x in batches if len(x)):
            filled = reduce(pc.add, (batch[x].is_valid().cast(pa.int16()) for x in self._names))
            is_lone = pc.less(filled, 2 * self._needs_two_cells)
            if pc.any(is_lone).as_py():
                lone_rows.append(batch.filter(is_lone))
                batch = batch.filter(pc.invert(is_lone))
            if len(batch):
                last_full_row = max(last_full_row, pc.max(batch[ROW]).as_py())
                yield batch
        if lone_rows and len(
            rest := self._without_closing_words(pa.concat_tables(lone_rows), last_full_row)
        ):
            yield rest

    def _without_closing_words(self, lone: pa.Table, last_full_row: int) -> pa.Table:
        after = lone.filter(pc.greater(lone[ROW], last_full_row))
        text = self._text(after)
        follows_a_blank = last_full_row and last_full_row + 1 not in after[ROW].to_pylist()
        if follows_a_blank and pc.any(pc.match_substring_regex(text, _WORDS_ALONE)).as_py():
            return self._passing_over(lone, after[ROW], text)
        return lone

    def _without_totals(self, batch: pa.Table) -> pa.Table:
        """The label may stand in the first column, whatever that is meant to hold."""
        first = batch[self._names[0]]
        filled = [batch[name].is_valid() for name in self._marks]
        is_odd = pc.or_(batch[ROW_FAULT].is_valid(), pc.starts_with(first, "--").fill_null(False))
        marks = reduce(pc.add, (x.cast(pa.int8()) for x in filled), pa.repeat(0, len(batch)))
        is_odd = pc.or_(is_odd, pc.less(marks, 2 if self._is_book else len(filled) + 1))
        if not pc.any(is_odd).as_py():
            return batch
        odd = batch.filter(is_odd)
        text = self._text(odd)
        is_footer = self._are_footers(odd, text, marks.filter(is_odd))
        return self._passing_over(batch, odd[ROW].filter(is_footer), text.filter(is_footer))

    def _text(self, rows: pa.Table) -> pa.ChunkedArray:
        return pc.binary_join_element_wise(*(rows[x].fill_null("") for x in self._names), _GAP)

    def _passing_over(
        self, batch: pa.Table, rows: pa.ChunkedArray, text: pa.ChunkedArray
    ) -> pa.Table:
        shown = zip(rows[:_ROWS_SHOWN].to_pylist(), text[:_ROWS_SHOWN].to_pylist(), strict=True)
        self._rows += [
            (row, " ".join(cells.replace(_GAP, " ").split())[:30]) for row, cells in shown
        ]
        self._count += len(rows)
        return (
            batch.filter(pc.invert(pc.is_in(batch[ROW], rows.combine_chunks())))
            if len(rows)
            else batch
        )

    def notices(self, name: str) -> list[str]:
        rows = [f'{row} ("{text}")' for row, text in sorted(self._rows)]
        listed = first_few(rows, _ROWS_SHOWN, self._count)
        return [f"{name}: passed over as totals, rules or footers: row {listed}."] * bool(rows)

    def _are_footers(self, rows: pa.Table, text: pa.Array, marks: pa.Array) -> pa.Array:
        def has_cell(pattern: str) -> pa.Array:
            return pc.match_substring_regex(text, rf"(?i)(^|{_GAP})(?:{pattern})({_GAP}|$)")

        starts = pc.match_substring_regex(text, rf"(?i)^{_GAP}*(?:{_LABEL})({_GAP}|$)")
        found = [pc.match_substring_regex(text, _RULE), pc.and_(starts, pc.less(marks, 2))]
        if self._is_book:
            is_bare = pc.equal(marks, 0)
            has_no_names = reduce(pc.and_, (rows[name].is_null() for name in self._texts))
            found += [
                pc.match_substring_regex(text, _WORDS_ALONE),
                pc.and_(is_bare, pc.or_(has_cell(f"{_LABEL}|{_LABEL_IN_A_BOOK}"), has_no_names)),
            ]
        return reduce(pc.or_, found)
