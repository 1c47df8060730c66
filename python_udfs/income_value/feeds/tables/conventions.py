"""What only the whole file can tell: the order of its dates, and its decimal mark."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property

import pyarrow as pa
import pyarrow.compute as pc

from income_value.catalogue.column import DATE_KINDS, NUMBER_KINDS, Column, Kind
from income_value.errors import InputError
from income_value.feeds.tables.cells import ROW, ROW_FAULT, Source
from income_value.feeds.tables.dates import USUAL_ORDER, DateOrder, Separator, proven_order
from income_value.feeds.tables.numbers import DecimalMarks, proven_mark

_DOLLARS_AND_CENTS = r"^\$?[\d,]+\.\d\d$"


class Conventions:
    """Each is surveyed when a cell first needs it, so a plainly written file is read once."""

    def __init__(
        self, name: str, source: Source, columns: Sequence[Column], date_order: DateOrder | None
    ) -> None:
        self._name, self._source, self._stated_order = name, source, date_order
        self._columns = [column for column in columns if column.name in source.header.positions]

    def date_order(self, separator: Separator) -> DateOrder:
        return self._stated_order or self._date_orders[separator]

    def decimal_marks(self) -> DecimalMarks:
        return self._decimal_marks

    @cached_property
    def _date_orders(self) -> dict[Separator, DateOrder]:
        proofs: dict[tuple[Separator, DateOrder], str] = {}
        for column, cells, rows in self._cells_of(DATE_KINDS):
            for text in cells.unique().drop_null().to_pylist():
                proof = proven_order(text)
                if proof and proof not in proofs:
                    row = rows[pc.index(cells, text).as_py()]
                    proofs[proof] = f'row {row}, column {column.name} ("{text}")'
        orders = dict(USUAL_ORDER)
        for (separator, order), place in proofs.items():
            if order == USUAL_ORDER[separator]:
                continue
            if contrary := proofs.get((separator, USUAL_ORDER[separator])):
                raise InputError(
                    f"{self._name} mixes date orders: {place} is {order}, but {contrary} is "
                    f"{USUAL_ORDER[separator]}. Correct the file, or say which with --date-order."
                )
            orders[separator] = order
            self._source.notices.append(f"{self._name}: dates were read {order}, as {place} is.")
        return orders

    @cached_property
    def _decimal_marks(self) -> DecimalMarks:
        counts: Counter[str | None] = Counter()
        for column, cells, _ in self._cells_of(NUMBER_KINDS):
            is_usual = pc.match_substring_regex(cells, _DOLLARS_AND_CENTS)
            counts["."] += is_usual.true_count
            for entry in cells.filter(pc.invert(is_usual)).value_counts().to_pylist():
                counts[proven_mark(entry["values"], column.kind)] += entry["counts"]
        return DecimalMarks(counts["."], counts[","], self._source.prefers_decimal_point)

    def _cells_of(self, kinds: Sequence[Kind]) -> Iterator[tuple[Column, pa.Array, pa.Array]]:
        for batch in self._source.batches():
            whole_rows = batch.filter(batch[ROW_FAULT].is_null())
            for column in self._columns:
                if column.kind in kinds:
                    yield column, whole_rows[column.name].combine_chunks(), whole_rows[ROW]
