"""Small tables described field by field, read whole, and refused at the first fault."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from income_value.catalogue.column import Column, Kind
from income_value.errors import InputError
from income_value.feeds.tables.columns import header_key
from income_value.feeds.tables.reader import ReadOptions
from income_value.feeds.tables.typed_rows import TypedRow, typed_rows

if TYPE_CHECKING:
    from income_value.feeds.tables.reader import TableInput

Rows = list[dict[str, Any]]

_YES, _NO = ("true", "yes", "y", "1"), ("false", "no", "n", "0")


@dataclass(frozen=True)
class Field:
    column: Column
    parse: Callable[[TypedRow, str], object]
    may_be_blank: bool = False

    def optional(self) -> "Field":
        """The column may be absent, and its cells blank."""
        column = Column(self.column.name, self.column.kind, self.column.aliases)
        return Field(column, self.parse, may_be_blank=True)

    def or_blank(self) -> "Field":
        return Field(self.column, self.parse, may_be_blank=True)


def text(name: str, *aliases: str) -> Field:
    return Field(Column(name, Kind.TEXT, aliases, is_required=True), TypedRow.text)


def day(name: str, *aliases: str, kind: Kind = Kind.RECENT_DATE) -> Field:
    return Field(Column(name, kind, aliases, is_required=True), TypedRow.date)


def month(name: str, *aliases: str) -> Field:
    """Any day of a month, as its first."""
    column = Column(name, Kind.DATE, aliases, is_required=True)
    return Field(column, lambda row, name: row.date(name).replace(day=1))


def whole(name: str, lowest: int, highest: int, *aliases: str) -> Field:
    column = Column(name, Kind.AMOUNT, aliases, is_required=True)
    return Field(column, lambda row, name: row.whole_number(name, lowest, highest))


def amount(name: str, lowest: float, highest: float, *aliases: str, hint: str = "") -> Field:
    column = Column(name, Kind.AMOUNT, aliases, is_required=True)
    return Field(column, lambda row, name: row.number_in(name, lowest, highest, hint))


def rate(name: str, lowest: float, highest: float, *aliases: str) -> Field:
    hint = " percent. Is it in basis points, or a fraction?" if name.endswith("_pct") else ""
    column = Column(name, Kind.RATE, aliases, is_required=True)
    return Field(column, lambda row, name: row.number_in(name, lowest, highest, hint))


def choice(name: str, spellings: Sequence[str] | dict[str, Any], *aliases: str) -> Field:
    """One of some words, in any case or spacing; a dict also says what each stands for."""
    meanings = spellings if isinstance(spellings, dict) else {word: word for word in spellings}
    by_key = {header_key(word): meaning for word, meaning in meanings.items()}

    def parse(row: TypedRow, name: str) -> object:
        if (key := header_key(row.text(name))) not in by_key:
            raise row.error(name, f'"{row.text(name)}" is not one of {", ".join(meanings)}')
        return by_key[key]

    return Field(Column(name, Kind.CODE, aliases, is_required=True), parse)


def flag(name: str) -> Field:
    return choice(name, dict.fromkeys(_YES, True) | dict.fromkeys(_NO, False))


GENDER = choice("gender", {"M": "M", "F": "F", "Male": "M", "Female": "F"}, "Sex")


def checked_table(
    table: "TableInput", fields: Sequence[Field], key: Sequence[str], options: ReadOptions
) -> Rows:
    return checked_rows(typed_rows(table, [x.column for x in fields], options), fields, key)


def checked_rows(rows: Iterable[TypedRow], fields: Sequence[Field], key: Sequence[str]) -> Rows:
    """Typed values by field, and the row's `place`. No two rows may have the same `key`."""
    checked: dict[tuple[object, ...], dict[str, Any]] = {}
    for row in rows:
        values: dict[str, Any] = {"place": f"{row.file_name}, row {row.number}"}
        for field in fields:
            name = field.column.name
            is_blank = field.may_be_blank and not row.has(name)
            values[name] = None if is_blank else field.parse(row, name)
        identity = tuple(values[name] for name in key)
        if identity in checked:
            given = ", ".join(f"{name} {values[name]}" for name in key if values[name] is not None)
            raise row.error(key[0], f"duplicate: {checked[identity]['place']} also has {given}")
        checked[identity] = values
    return list(checked.values())


def require_percent(rates_pct: Iterable[Any], least: float, what: str, advice: str = "") -> None:
    """Rates that all lie under `least` were written as fractions. `what` starts the message."""
    if 0 < max((abs(float(rate)) for rate in rates_pct), default=0) < least:
        raise InputError(
            f"{what} under {least}, so they look like fractions. "
            f"Give them in percent: 3.08, not 0.0308.{advice}"
        )
