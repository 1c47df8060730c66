"""Reads the small tables that go with a job, so that a fault in one is reported at once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from income_value.errors import InputError
from income_value.feeds.books import BookKind
from income_value.feeds.contracts import CONTRACTS
from income_value.feeds.market.audit_tables import printed_cases, read_audit_table
from income_value.feeds.market.cpi import read_cpi
from income_value.feeds.market.curves import read_curves
from income_value.feeds.market.treasury import read_treasury
from income_value.feeds.pov.layout import read_layout
from income_value.feeds.pov.reader import PovFormat
from income_value.feeds.references import READERS
from income_value.feeds.tables.databases import named
from income_value.feeds.tables.dates import Order
from income_value.feeds.tables.formats import file_format, is_database, require_file
from income_value.feeds.tables.given import (
    DatabaseTable,
    HeldTable,
    TableInput,
    file_of,
    table_input,
)
from income_value.feeds.tables.mapping import CarrierMapping, read_mapping
from income_value.feeds.tables.reader import ReadOptions
from income_value.jobs.own_mortality import with_own_mortality
from income_value.jobs.project.description import Job, Sender
from income_value.warehouse.history.reach import REMEMBERED_SETTINGS
from income_value.warehouse.inputs import Inputs
from income_value.warehouse.settings import Settings


@dataclass(frozen=True)
class Books:
    """The contract tables, and how their sender writes them."""

    tables: Sequence[TableInput] = ()
    mapping: Path | None = None
    carrier: str | None = None  # for rows that name none
    date_order: Order | None = None
    sheet: str | None = None
    pov_layout: Path | None = None
    kind: BookKind = CONTRACTS
    table: str | None = None  # in those that are DuckDB files


@dataclass(frozen=True)
class Market:
    """Where the rates come from. The seeds stand in for what is not given."""

    curves: Sequence[TableInput] = ()
    audit_table: TableInput | None = None
    treasury: Sequence[TableInput] = ()
    spreads_pct: Sequence[float] = ()
    cpi: TableInput | None = None
    mortality_files: Sequence[Path] = ()
    scale_files: Sequence[Path] = ()
    base_year: int | None = None  # of those mortality rates


def inputs_from_options(
    given: dict[str, Any], notify: Callable[[str], None], kind: BookKind = CONTRACTS
) -> Inputs:
    return inputs_of(Job.of(**given), notify, kind)


def inputs_of(job: Job, notify: Callable[[str], None], kind: BookKind = CONTRACTS) -> Inputs:
    for file in filter(None, map(file_of, job.books)):
        if file.exists() and job.warehouse.exists() and file.samefile(job.warehouse):
            raise InputError(f"{file} is the warehouse itself. Keep the book in another file.")
    usual = job.sender_of(None)
    tables = [_in_database(book, job.table_of(book)) for book in job.books]
    books = Books(
        *(tables, usual.mapping, usual.name, usual.date_order, usual.sheet),
        *(job.pov_layout, kind, job.table),
    )
    inputs = gather_inputs(books, job.part(Market), job.part(Settings), notify)
    senders = {book: job.sender_of(at) for at, book in enumerate(inputs.books)}

    spellings = job.carrier_spellings()
    options = {
        sender: _read_options(sender, kind, notify)
        for sender in dict.fromkeys(senders.values())
        if sender != usual
    } | {usual: inputs.read_options}
    for sender, x in options.items():
        options[sender] = replace(x, mapping=x.mapping.with_spellings("carrier", spellings))
    inputs = replace(
        inputs,
        read_options=replace(options[usual], own_columns=job.own_columns),
        own_read_options={book: options[sender] for book, sender in senders.items()},
        files=[*inputs.files, *(("mapping", sender.mapping) for sender in options)],
    )
    return with_choices(inputs.with_options(own_columns=list(job.own_columns) or None), job, notify)


def with_choices(inputs: Inputs, job: Job, notify: Callable[[str], None]) -> Inputs:
    """The job's reference tables, and its settings for the marts that follow from the values."""
    choices = {x: getattr(job, x) for x in REMEMBERED_SETTINGS if getattr(job, x) is not None}
    inputs = replace(inputs, settings=replace(inputs.settings, **choices))
    plain = ReadOptions(notify=notify, own_columns=job.own_columns)
    respelling = CarrierMapping().with_spellings("carrier", job.carrier_spellings())
    for name, read in READERS.items():
        if path := getattr(job, name):
            inputs = inputs.with_table(name, read(path, replace(plain, mapping=respelling)), path)
    return inputs


def _read_options(sender: Sender, kind: BookKind, notify: Callable[[str], None]) -> ReadOptions:
    mapping = CarrierMapping()
    if sender.mapping:
        require_file(sender.mapping)
        mapping = read_mapping(sender.mapping, kind.columns, notify)
    mapping = mapping.with_default("carrier", sender.name)
    return ReadOptions(mapping, sender.date_order, sender.sheet, notify=notify)


def gather_inputs(
    books: Books, market: Market, settings: Settings, notify: Callable[[str], None]
) -> Inputs:
    for notice in settings.notices():
        notify(notice)
    tables = _found(books)
    kind = books.kind
    if kind is CONTRACTS:
        pov = PovFormat(read_layout(books.pov_layout), settings.valuation_date)
        kind = replace(kind, fixed_layout=pov)
    sender = Sender(books.carrier, books.mapping, books.date_order, books.sheet)
    inputs = Inputs(
        settings,
        tables,
        kind,
        _read_options(sender, kind, notify),
        files=[("mapping", books.mapping), ("pov_layout", books.pov_layout)],
        options={"carrier": books.carrier, "date_order": books.date_order, "sheet": books.sheet},
    )
    return _with_market(
        with_own_mortality(
            inputs, market.mortality_files, market.scale_files, market.base_year, notify
        ),
        market,
        ReadOptions(notify=notify),
    )


def _found(books: Books) -> list[TableInput]:
    """Each under a name of its own. A missing last book should not wait for the first to load."""
    tables = [_in_database(table_input(book), books.table) for book in books.tables]
    for at, book in enumerate(tables):
        if isinstance(book, DatabaseTable):
            tables[at] = named(book)
        elif isinstance(book, Path):
            file_format(book)
        elif len(tables) > 1:
            tables[at] = HeldTable(f"{book} {at + 1}", book.rows)
    if books.table and not any(isinstance(x, DatabaseTable) for x in tables):
        raise InputError("--table goes with a DuckDB file, and no book is one.")
    return tables


def _in_database(book: TableInput, table: str | None) -> TableInput:
    return DatabaseTable(book, table) if isinstance(book, Path) and is_database(book) else book


def _with_market(inputs: Inputs, market: Market, options: ReadOptions) -> Inputs:
    if market.curves and market.treasury:
        raise InputError("Give --curve or --treasury, not both.")
    if market.spreads_pct and not market.treasury:
        raise InputError("--spread goes with --treasury; a curve file has its own spreads.")
    if market.cpi is not None and inputs.settings.cpi_rate_pct is not None:
        raise InputError("Give --cpi or --cpi-rate, not both.")

    points, printed_values = read_curves(market.curves, options)
    if market.treasury:
        points = read_treasury(market.treasury, market.spreads_pct)
        inputs = inputs.with_options(spreads_pct=list(market.spreads_pct))
    inputs = inputs.with_table("yield_curves", points, *market.curves, *market.treasury)
    if market.audit_table and printed_values:
        raise InputError("The curve file has its own audit table, so leave out --audit-table.")
    if market.audit_table:
        cases = read_audit_table(market.audit_table, {x["curve_date"] for x in points}, options)
        inputs = inputs.with_table("audit_valuations", cases, market.audit_table)
    elif printed_values:
        inputs = inputs.with_table("audit_valuations", printed_cases(printed_values))
    if market.cpi is not None:
        inputs = inputs.with_table("cpi_index", read_cpi(market.cpi), market.cpi)
    return inputs
