"""One description of a job, whether the project file, flags or Python give it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from datetime import date
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ConfigDict, TypeAdapter, ValidationError, field_validator, with_config

from income_value.catalogue.checks import LOAD_CHECKS
from income_value.catalogue.groups import DISTRIBUTIONS, GROUPS
from income_value.catalogue.option import Table
from income_value.catalogue.options import OPTIONS, DateOrder, Options, remembered_by
from income_value.catalogue.rejection_limit import RejectionLimit
from income_value.database_uris import DatabaseUri
from income_value.errors import InputError
from income_value.feeds.tables.given import (
    DatabaseTable,
    TableInput,
    file_of,
    resolved,
    table_input,
)
from income_value.warehouse.history.restatement import is_year_end
from income_value.warehouse.snapshots.writing import Place, format_of
from income_value.wording import unknown

Part = TypeVar("Part")
_EARLIER_NAMES = {"tables": "books", "mapping": "mappings"}
_NO_OTHER_KEYS = ConfigDict(extra="forbid", allow_inf_nan=False)


def _as_several(value: object) -> object:
    """One thing may stand for a list of one."""
    return value if isinstance(value, list | tuple) else [value]


@with_config(_NO_OTHER_KEYS)
@dataclass(frozen=True)
class Carrier:
    """Where a carrier's files are, and how it writes them."""

    files: tuple[Table, ...] = ()
    mapping: Path | None = None
    also_spelled: tuple[str, ...] = ()
    date_order: DateOrder | None = None
    sheet: str | None = None
    table: str | None = None  # in a database
    encoding: str | None = None

    _several = field_validator("files", "also_spelled", mode="before")(_as_several)
    _tables = field_validator("files")(lambda files: tuple(map(table_input, files)))

    def with_its_table(self, place: DatabaseUri) -> DatabaseUri:
        return place if place.table or place.query else replace(place, table=self.table)

    def has(self, book: TableInput) -> bool:
        if isinstance(book, DatabaseUri):
            places = [x for x in self.files if isinstance(x, DatabaseUri)]
            return book in (*places, *map(self.with_its_table, places))
        file = file_of(book)
        return bool(file and file.resolve() in map(resolved, self.files))


@with_config(_NO_OTHER_KEYS)
@dataclass(frozen=True)
class Job(Options):
    """Make one with `Job.of` or `describe_job`, which check it. The catalogue has its options."""

    carriers: Mapping[str, Carrier] = field(default_factory=dict)
    described_in: Path | None = None  # the folder that relative paths start from

    @classmethod
    def of(cls, **options: Any) -> "Job":
        """An option that is None counts as not given."""
        given = {_EARLIER_NAMES.get(name, name): x for name, x in options.items() if x is not None}
        try:
            return _validator().validate_python(given)
        except ValidationError as error:
            raise InputError(_in_plain_words(error.errors()[0])) from None

    _several = field_validator(
        *(name for name, x in OPTIONS.items() if x.is_several), mode="before"
    )(_as_several)
    _limit = field_validator("max_rejected", mode="before")(lambda x: RejectionLimit.parse(x))

    @field_validator(*(name for name, x in OPTIONS.items() if x.kind == Table))
    @classmethod
    def _tables(cls, given: Any) -> object:
        return tuple(map(table_input, given)) if isinstance(given, tuple) else table_input(given)

    @field_validator("marts", "with_marts", "without_marts")
    @classmethod
    def _groups(cls, names: tuple[str, ...]) -> tuple[str, ...]:
        for name in names:
            if name not in GROUPS:
                raise InputError(unknown(name, "a group of marts", GROUPS))
        return names

    @field_validator("accept")
    @classmethod
    def _reason(cls, text: str) -> str:
        if not text.strip():
            raise InputError("give the reason in words.")
        return text.strip()

    @field_validator("snapshot")
    @classmethod
    def _snapshots(cls, paths: tuple[Place, ...]) -> tuple[Place, ...]:
        for path in paths:
            if "{date" in str(path):
                raise InputError("it holds every date, so its path takes no {date}.")
            format_of(path)
        return paths

    def __post_init__(self) -> None:
        super().__post_init__()
        if (self.wait_seconds or 0) < 0:
            raise InputError(f"wait_seconds should be 0 or more; it is {self.wait_seconds:g}.")
        if self.base_year is not None and not 1900 <= self.base_year <= 2199:
            raise InputError(f"base_year should be from 1900 to 2199; it is {self.base_year}.")
        for name in (self.check_skip or "").split():
            if name not in LOAD_CHECKS:
                raise InputError(unknown(name, "a check", LOAD_CHECKS))
        if len(self.mappings) > 1 and len(self.mappings) != len(self.books):
            raise InputError(
                f"There are {len(self.mappings)} mappings for {len(self.books)} books. Give "
                "--mapping once for all, or once for each in their order, or name each carrier's "
                "in the project file."
            )
        if self._is_within_a_year and (
            self.retirement_accounts or DISTRIBUTIONS in self.with_marts
        ):
            flag = "--retirement-accounts" if self.retirement_accounts else "--with distributions"
            raise InputError(
                f"{flag} is for a 31 December, whose values set the next year's distributions. "
                f"This job is of {self.valuation_date}."
            )
        self.carrier_spellings()

    @property
    def as_of(self) -> date:
        if not self.valuation_date:
            raise InputError("The job has no valuation date.")
        return self.valuation_date

    @property
    def groups(self) -> set[str]:
        """Giving a group one of its tables or settings asks for it."""
        implied = {
            name
            for name in GROUPS
            for option in remembered_by(name)
            if option.asks_for_group and getattr(self, option.name) is not None
        }
        chosen = {*self.marts, *self.with_marts, *implied} - {*self.without_marts}
        return chosen - {DISTRIBUTIONS} if self._is_within_a_year else chosen

    @property
    def _is_within_a_year(self) -> bool:
        return self.valuation_date is not None and not is_year_end(self.valuation_date)

    def from_here(self) -> "Job":
        """The same files, though a scheduler runs it in another folder than it was described in."""
        if not self.described_in or self.described_in == Path.cwd():
            return self
        job: Job = _starting_from(self.described_in, self)
        return job

    def part(self, kind: type[Part]) -> Part:
        """A copy of some of its fields alone, such as its `Settings`."""
        return kind(**{x.name: getattr(self, x.name) for x in fields(kind)})  # type: ignore[arg-type]

    def carrier_spellings(self) -> dict[str, str]:
        """Each carrier's name by every spelling of it, in upper case."""
        names: dict[str, str] = {}
        for name, carrier in self.carriers.items():
            for spelling in (name, *carrier.also_spelled):
                if (other := names.setdefault(spelling.strip().upper(), name)) != name:
                    raise InputError(f'"{spelling}" is a spelling of both {other} and {name}.')
        return names

    def name_of(self, spelling: str) -> str:
        return self.carrier_spellings().get(spelling.strip().upper(), spelling)

    def sender_of(self, book_number: int | None) -> tuple[str | None, Carrier]:
        """The carrier of a book's rows that name none, and how to read the book.

        The flags' word comes first, and then that of the carrier whose file the book is.
        """
        name = self.name_of(self.carrier) if self.carrier else None
        mapping = self.mappings[0] if len(self.mappings) == 1 else None
        if book_number is not None:
            name = name or self.carrier_with(self.books[book_number])
            mapping = self.mappings[book_number] if len(self.mappings) > 1 else mapping
        own = self.carriers.get(name or "", Carrier())
        return name, Carrier(
            mapping=mapping or own.mapping,
            date_order=self.date_order or own.date_order,
            sheet=self.sheet or own.sheet,
            encoding=self.encoding or own.encoding,
        )

    def table_of(self, book: TableInput) -> str | None:
        """The one to read, if the book is a database."""
        name = self.name_of(self.carrier) if self.carrier else self.carrier_with(book)
        return self.table or self.carriers.get(name or "", Carrier()).table

    def carrier_with(self, book: TableInput) -> str | None:
        names = [name for name, carrier in self.carriers.items() if carrier.has(book)]
        # Carriers may share a database, each with a table of its own.
        if table := book.name if isinstance(book, DatabaseTable) else self.table:
            names = [x for x in names if self.carriers[x].table == table] or names
        if len(names) > 1:
            raise InputError(f"{book} fits the file patterns of both {names[0]} and {names[1]}.")
        return names[0] if names else None


def _starting_from(folder: Path, value: Any) -> Any:
    if isinstance(value, Path):
        return folder / value
    if isinstance(value, tuple):
        return tuple(_starting_from(folder, x) for x in value)
    if isinstance(value, Mapping):
        return {key: _starting_from(folder, x) for key, x in value.items()}
    if isinstance(value, Job | Carrier | DatabaseTable):
        return replace(value, **_starting_from(folder, vars(value)))
    return value


@lru_cache(maxsize=1)
def _validator() -> TypeAdapter[Job]:
    return TypeAdapter(Job)


def _in_plain_words(error: Any) -> str:
    keys = [key for key in error["loc"] if isinstance(key, str)]
    if error["type"] == "unexpected_keyword_argument":
        known = (x.name for x in fields(Carrier if len(keys) > 1 else Job))
        return ": ".join([*keys[:-1], unknown(keys[-1], "a key", known)])
    if error["type"] == "value_error":
        return ": ".join([*keys, str(error["ctx"]["error"])])
    expected = 'should hold "key: value" pairs' if "dict" in error["msg"] else error["msg"]
    return f"{': '.join(keys)} {expected.removeprefix('Input ')}; it is {error['input']!r}."
