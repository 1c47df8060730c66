"""One description of a job, whether the project file, flags or Python give it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from datetime import date
from decimal import Decimal, InvalidOperation
from functools import lru_cache
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import (
    AfterValidator,
    BeforeValidator,
    ConfigDict,
    Field,
    GetPydanticSchema,
    TypeAdapter,
    ValidationError,
    with_config,
)
from pydantic_core.core_schema import no_info_plain_validator_function

from income_value.errors import InputError
from income_value.feeds.tables.dates import Order
from income_value.feeds.tables.given import DatabaseTable, TableInput, file_of, table_input
from income_value.jobs import USUAL_MARTS, USUAL_WAREHOUSE
from income_value.warehouse.history.reach import DISTRIBUTIONS, GROUPS, is_year_end
from income_value.warehouse.load_checks import LOAD_CHECKS
from income_value.warehouse.settings import Settings
from income_value.warehouse.snapshots.writing import format_of
from income_value.wording import unknown

Part = TypeVar("Part")

_AS_IN_BOOKS = {"tables": "books", "mapping": "mappings"}  # the names of `jobs.inputs.Books`


@dataclass(frozen=True)
class RejectionLimit:
    amount: Decimal
    is_percent: bool

    @classmethod
    def parse(cls, given: object) -> "RejectionLimit":
        is_percent = (text := str(given)).endswith("%")
        try:
            amount = Decimal(text.removesuffix("%"))
            is_usable = amount >= 0 and (amount <= 100 if is_percent else amount % 1 == 0)
        except InvalidOperation:
            is_usable = False
        if not is_usable:
            raise InputError(f'"{text}" is neither a count such as 25 nor a share such as 2%.')
        return cls(amount, is_percent)

    def rows(self, rows_read: int) -> int:
        return int(self.amount * rows_read / 100 if self.is_percent else self.amount)

    def __str__(self) -> str:
        return f"{self.amount}{'%' if self.is_percent else ''}"


def _group(name: str) -> str:
    if name not in GROUPS:
        raise InputError(unknown(name, "a group of marts", GROUPS))
    return name


def _reason(text: str) -> str:
    if not text.strip():
        raise InputError("give the reason in words.")
    return text.strip()


def _snapshot(path: Path) -> Path:
    if "{date" in str(path):
        raise InputError("it holds every date, so its path takes no {date}.")
    format_of(path)
    return path


_One = TypeVar("_One")
# One thing may stand for a list of one.
Several = Annotated[
    tuple[_One, ...], BeforeValidator(lambda x: x if isinstance(x, list | tuple) else [x])
]
Table = Annotated[
    TableInput, GetPydanticSchema(lambda *_: no_info_plain_validator_function(table_input))
]
Group = Annotated[str, AfterValidator(_group)]
_NO_OTHER_KEYS = ConfigDict(extra="forbid", allow_inf_nan=False)


@with_config(_NO_OTHER_KEYS)
@dataclass(frozen=True)
class Carrier:
    """Where a carrier's files are, and how it writes them."""

    files: Several[Path] = ()
    mapping: Path | None = None
    also_spelled: Several[str] = ()
    date_order: Order | None = None
    sheet: str | None = None
    table: str | None = None  # in a DuckDB file


@dataclass(frozen=True)
class Sender:
    """How to read one book."""

    name: str | None  # the carrier of rows that name none
    mapping: Path | None
    date_order: Order | None
    sheet: str | None


@with_config(_NO_OTHER_KEYS)
@dataclass(frozen=True)
class Job(Settings):
    """Make one with `Job.of` or `describe_job`, which check it. The keys are the project file's."""

    warehouse: Path = Path(USUAL_WAREHOUSE)
    memory_limit: str | None = None
    wait_seconds: Annotated[float, Field(ge=0)] | None = None
    snapshot: Several[Annotated[Path, AfterValidator(_snapshot)]] = ()

    books: Several[Table] = ()
    mappings: Several[Path] = ()  # one for all the books, or one for each
    carrier: str | None = None
    date_order: Order | None = None
    sheet: str | None = None
    table: str | None = None
    pov_layout: Path | None = None
    add: bool = False
    own_columns: Several[str] = ()  # the user's, to pass through to the marts
    # A job with no books takes these.
    carriers: Mapping[str, Carrier] = field(default_factory=dict)
    inbox: Several[Path] = ()

    curves: Several[Table] = ()
    audit_table: Table | None = None
    treasury: Several[Table] = ()
    spreads_pct: Several[float] = ()
    cpi: Table | None = None
    mortality_files: Several[Path] = ()
    scale_files: Several[Path] = ()
    base_year: Annotated[int, Field(ge=1900, le=2199)] | None = None

    roster: Table | None = None
    statement_rules: Table | None = None
    fee_schedules: Table | None = None
    other_assets: Table | None = None
    retirement_accounts: Table | None = None
    industry: Table | None = None
    shocks: Table | None = None
    reference_yields: Table | None = None
    statutory_rates: Table | None = None
    bucket_rates: Table | None = None
    products: Table | None = None
    product_schedules: Table | None = None
    incidence_rates: Table | None = None
    methodology_options: Table | None = None
    survey_premiums: Table | None = None

    marts: Several[Group] = USUAL_MARTS
    with_marts: Several[Group] = ()
    without_marts: Several[Group] = ()

    strict: bool = False
    accept: Annotated[str, AfterValidator(_reason)] | None = None
    dry_run: bool = False
    max_rejected: Annotated[RejectionLimit, BeforeValidator(RejectionLimit.parse)] | None = None
    rejected_out: Path | None = None
    data_docs: Path | None = None

    described_in: Path | None = None  # the folder that relative paths start from

    @classmethod
    def of(cls, **options: Any) -> "Job":
        """An option that is None counts as not given."""
        given = {_AS_IN_BOOKS.get(name, name): x for name, x in options.items() if x is not None}
        try:
            return _validator().validate_python(given)
        except ValidationError as error:
            raise InputError(_in_plain_words(error.errors()[0])) from None

    def __post_init__(self) -> None:
        super().__post_init__()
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
            for name, group in GROUPS.items()
            for option in (*group.tables, *group.settings)
            if getattr(self, option) is not None and option != "rate_ties"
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
        """A dataclass whose fields are some of these."""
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

    def sender_of(self, book_number: int | None) -> Sender:
        """The flags' word comes first, and then that of the carrier whose file the book is."""
        name = self.name_of(self.carrier) if self.carrier else None
        mapping = self.mappings[0] if len(self.mappings) == 1 else None
        if book_number is not None:
            name = name or self.carrier_with(self.books[book_number])
            mapping = self.mappings[book_number] if len(self.mappings) > 1 else mapping
        own = self.carriers.get(name or "", Carrier())
        return Sender(
            name, mapping or own.mapping, self.date_order or own.date_order, self.sheet or own.sheet
        )

    def table_of(self, book: TableInput) -> str | None:
        """The one to read, if the book is a DuckDB file."""
        name = self.name_of(self.carrier) if self.carrier else self.carrier_with(book)
        return self.table or self.carriers.get(name or "", Carrier()).table

    def carrier_with(self, book: TableInput) -> str | None:
        if not (file := file_of(book)):
            return None
        names = [
            name
            for name, carrier in self.carriers.items()
            if file.resolve() in (path.resolve() for path in carrier.files)
        ]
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
