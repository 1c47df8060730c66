"""Where each field of a POV record lies. The layout is a table, which a user may replace."""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from income_value.catalogue.column import Column, Kind
from income_value.errors import InputError
from income_value.feeds.tables.reader import ReadOptions
from income_value.feeds.tables.typed_rows import TypedRow, typed_rows
from income_value.project import seed_paths

# Each record, with the groups of fields that it shares.
_GROUPS = {
    "10": ["all", "10"],
    "12": ["all", "12"],
    "13": ["all", "13"],
    **{record: ["all", "13", record] for record in ("13/01", "13/02", "13/05", "13/09", "13/11")},
}
_NEEDED = {
    "all": ["record_type"],
    "10": ["participant"],
    "12": ["contra_participant"],
    "13": ["sequence", "contract_id"],
    "13/02": ["amount_1", "qualifier_1"],
    "13/09": ["role"],
}
_COLUMNS = [
    Column("record", Kind.CODE, is_required=True),
    Column("field", Kind.TEXT, is_required=True),
    Column("first_position", Kind.AMOUNT, is_required=True),
    Column("last_position", Kind.AMOUNT, is_required=True),
    Column("implied_decimals", Kind.AMOUNT, is_required=True),
    Column("constant", Kind.TEXT),
]
_LONGEST_RECORD = 2_000


@dataclass(frozen=True)
class Field:
    name: str
    span: slice
    implied_decimals: int | None  # None for text and dates
    constant: str

    @property
    def width(self) -> int:
        return int(self.span.stop - self.span.start)

    def holds(self, text: str) -> bool:
        return len(text) <= self.width and text.isascii() and text.isprintable()

    def written(self, value: str | int | Decimal) -> str:
        """Text is padded on the right, a number with zeros on the left. Nothing is cut."""
        text = str(value)
        if not isinstance(value, str):
            digits = Decimal(value).scaleb(self.implied_decimals or 0)
            if digits < 0 or digits % 1:
                raise InputError(f"The POV field {self.name} cannot hold {value}.")
            text = f"{int(digits):0{self.width}}"
        if not self.holds(text):
            raise InputError(
                f"The POV field {self.name} holds {self.width} plain ASCII characters, so it "
                f"cannot hold {str(value)!r}."
            )
        return text.ljust(self.width)


@dataclass(frozen=True)
class Layout:
    records: Mapping[str, Mapping[str, Field]]  # each with its shared fields too
    record_length: int


def read_layout(path: Path | None = None) -> Layout:
    """The user's layout, or else the seed."""
    path = path or seed_paths()["pov_layout"]
    groups: dict[str, dict[str, Field]] = {name: {} for name in ("all", *_GROUPS)}
    for row in typed_rows(path, _COLUMNS, ReadOptions()):
        record, field = row.text("record"), _field(row)
        if record not in groups:
            raise row.error("record", f'"{record}" is not one of {", ".join(groups)}')
        if field.name in groups[record]:
            raise row.error("field", f"duplicate: record {record} already has {field.name}")
        groups[record][field.name] = field
    for record, names in _NEEDED.items():
        if missing := [name for name in names if name not in groups[record]]:
            raise InputError(f"{path}: record {record} lacks the field {missing[0]}.")

    records = {
        record: {name: field for group in shared for name, field in groups[group].items()}
        for record, shared in _GROUPS.items()
    }
    for record, fields in records.items():
        ordered = sorted(fields.values(), key=lambda field: field.span.start)
        for first, second in itertools.pairwise(ordered):
            if first.span.stop > second.span.start:
                raise InputError(f"{path}: {first.name} overlaps {second.name} in record {record}.")
    length = max(field.span.stop for fields in records.values() for field in fields.values())
    return Layout(records, length)


def _field(row: TypedRow) -> Field:
    first = row.whole_number("first_position", 1, _LONGEST_RECORD)
    return Field(
        row.text("field"),
        slice(first - 1, row.whole_number("last_position", first, _LONGEST_RECORD)),
        row.whole_number("implied_decimals", 0, 12) if row.has("implied_decimals") else None,
        row.cells["constant"] or "",
    )
