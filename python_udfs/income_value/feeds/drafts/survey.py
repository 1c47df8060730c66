"""What each column of an unknown layout holds."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, reduce
from statistics import median

import pyarrow as pa
import pyarrow.compute as pc

from income_value.catalogue.column import Column, Kind
from income_value.catalogue.columns import CONTRACT_COLUMNS
from income_value.errors import InputError
from income_value.feeds.tables.cells import FAULT_MARK, ROW_FAULT
from income_value.feeds.tables.columns import (
    MOST_COLUMNS,
    Header,
    HeaderMatcher,
    MissingHeaderError,
    header_key,
)
from income_value.feeds.tables.dates import DateOrder, is_no_date, proven_order, spell_date
from income_value.feeds.tables.footers import Footers
from income_value.feeds.tables.given import TableInput
from income_value.feeds.tables.header_meanings import meanings
from income_value.feeds.tables.numbers import DecimalMarks, spell_number
from income_value.feeds.tables.reader import ReadOptions, open_source
from income_value.feeds.tables.respelling import NULL_WORDS
from income_value.feeds.tables.stated_formats import Speller, date_speller

OUR_NAMES = {header_key(x): c.name for c in CONTRACT_COLUMNS for x in (*c.aliases, c.name)}

_ROWS_SAMPLED = 2_000
_MOST_CODES = 200
_MOSTLY = 0.8  # of a column's cells: the rest may be wrong, and are rejected row by row
_LEAST_HEADERS = 3
_LEAST_DAY_COUNT = 1_000
_DATE_FORMS = ["MMDDYYYY", "DDMMYYYY", "YYYYDDD", "CYYMMDD", "excel", "sas"]
_SHORT_YEAR_FORMS = ["MM/DD/YY", "DD/MM/YY", "MM-DD-YY", "DD.MM.YY", "DD-MON-YY", "DDMONYY"]
_SHORT_YEAR_FORMS += ["YYMMDD", "MMDDYY", "DDMMYY"]


@dataclass
class SentColumn:
    header: str
    sample: list[str | None] = field(default_factory=list)  # of the first rows
    counts: Counter[str] | None = field(default_factory=Counter)  # in all rows, if they are few

    @cached_property
    def filled(self) -> list[str]:
        return [x for x in self.sample if x] or list(self.counts or ())

    @cached_property
    def numbers(self) -> list[float]:
        """Empty unless that is what it mostly holds."""
        marks = DecimalMarks(0, 0, prefers_point=True)
        texts = (spell_number(x, Kind.AMOUNT_OR_PERCENT, lambda: marks) for x in self.filled)
        read = [float(x.strip("$%")) for x in texts if not x.startswith(FAULT_MARK)]
        return read if len(read) >= _MOSTLY * len(self.filled) else []

    @property
    def usual_number(self) -> float:
        return median([x for x in self.numbers if x] or [0])

    @cached_property
    def dates(self) -> list[str | None]:
        """Each sampled row's, where it needs no stated form."""
        proofs = (proof[1] for x in self.filled if (proof := proven_order(x)))
        order: DateOrder = next(proofs, "month-first")
        spelled = (x and spell_date(x, lambda _: order, False) for x in self.sample)
        return [x if _is_likely_date(x) else None for x in spelled]

    @cached_property
    def date_forms(self) -> list[str] | None:
        """Those that fit best: none if it needs no stated form, and None if it holds no dates."""
        written = [x for x in self.filled if not is_no_date(x) and x.strip("9")]
        if sum(map(bool, self.dates)) >= _MOSTLY * len(written) or not any(self.sample):
            return []
        forms = [*_DATE_FORMS, *(f"{x} from 1930" for x in _SHORT_YEAR_FORMS)]
        if abs(self.usual_number) < _LEAST_DAY_COUNT or any(x % 1 for x in self.numbers):
            forms = [x for x in forms if x not in ("excel", "sas")]
        read = {x: _dates_read(date_speller(x), written) for x in forms}
        most = max(read.values())
        return [x for x in forms if read[x] == most] if most >= _MOSTLY * len(written) else None

    @property
    def is_unique(self) -> bool:
        return len(set(self.filled)) >= len(self.filled) / 2

    def add(self, cells: pa.Array) -> None:
        blanks = pa.array([x for x in NULL_WORDS if x != "None"])
        cells = pc.if_else(pc.is_in(cells, blanks), None, cells)
        self.sample += cells[: _ROWS_SAMPLED - len(self.sample)].to_pylist()
        if self.counts is not None:
            for x in pc.value_counts(cells.drop_null())[: _MOST_CODES + 1].to_pylist():
                self.counts[re.sub(r"^(\d+)\.0+$", r"\1", x["values"])] += x["counts"]
            self.counts = self.counts if len(self.counts) <= _MOST_CODES else None


def survey(table: TableInput, options: ReadOptions) -> list[SentColumn]:
    with open_source(table, _AnyHeader([], options.mapping.renames), options) as source:
        columns = {
            name: SentColumn(source.header.cells[at].strip())
            for name, at in source.header.positions.items()
        }
        footers = Footers([Column(name, Kind.TEXT) for name in columns], source.header)
        for batch in footers.without(source.batches()):
            filled = reduce(pc.add, (batch[x].is_valid().cast(pa.int16()) for x in columns))
            # A trailer that is not known by its words has few cells.
            is_whole = pc.and_(batch[ROW_FAULT].is_null(), pc.greater_equal(filled, _LEAST_HEADERS))
            for name, column in columns.items():
                column.add(batch[name].filter(is_whole).combine_chunks())
    if not any(x.sample for x in columns.values()):
        raise InputError(f"{table} has a header, but no contracts.")
    return list(columns.values())


class _AnyHeader(HeaderMatcher):
    """Takes every column, under the first row that has a few known headers, or only names."""

    def find(self, file_name: str, rows: Iterable[tuple[int, Sequence[str]]]) -> Header:
        for row, cells in rows:
            if len(cells) <= MOST_COLUMNS and self._is_header([x.strip() for x in cells]):
                return Header(row, cells, {str(at): at for at, x in enumerate(cells) if x.strip()})
        raise MissingHeaderError(
            f"{file_name}: no row reads as a book's header. If its records have fixed widths, "
            "write their `positions` in a mapping, and give it as --mapping. "
            "See docs/guides/mappings.md."
        )

    def _is_header(self, cells: list[str]) -> bool:
        known = [x for x in cells if header_key(x) in (*OUR_NAMES, *self.renames) or meanings(x)]
        names = {x for x in cells if re.fullmatch(r"[^\W\d][\w#$-]*", x)}
        return len(known) >= _LEAST_HEADERS or len(names) == len(cells) > 2 * _LEAST_HEADERS


def _dates_read(speller: Speller, cells: list[str]) -> int:
    return sum(_is_likely_date(speller(x)) for x in cells)


def _is_likely_date(spelled: str | None) -> bool:
    return bool(spelled and ("1900" < spelled < "2100" or spelled.startswith("9999")))
