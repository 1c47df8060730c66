"""Step 1: reads a job's small tables and finds its books, so that a fault is reported at once."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache
from pathlib import Path

from income_value.catalogue.options import CORRECTIONS, REMEMBERED_SETTINGS, Market
from income_value.catalogue.settings import Settings
from income_value.database_uris import DatabaseUri
from income_value.errors import InputError
from income_value.feeds.books import CONTRACTS, BookKind
from income_value.feeds.market.audit_tables import printed_cases, read_audit_table
from income_value.feeds.market.cpi import read_cpi
from income_value.feeds.market.curves import read_curves
from income_value.feeds.market.spreads import read_spread_history
from income_value.feeds.market.treasury import read_treasury
from income_value.feeds.pov.layout import read_layout
from income_value.feeds.pov.reader import PovFormat
from income_value.feeds.references import READERS
from income_value.feeds.tables.databases import named
from income_value.feeds.tables.formats import file_format, is_database, require_file
from income_value.feeds.tables.given import (
    DatabaseTable,
    HeldTable,
    TableInput,
    file_of,
    with_reading,
)
from income_value.feeds.tables.mapping import CarrierMapping, read_mapping
from income_value.feeds.tables.reader import ReadOptions
from income_value.jobs.own_mortality import with_own_mortality
from income_value.jobs.project.description import Carrier, Job
from income_value.warehouse.inputs import Inputs

Notify = Callable[[str], None]


def describe(job: Job, notify: Notify, kind: BookKind = CONTRACTS) -> Inputs:
    for file in filter(None, map(file_of, job.books)):
        if file.exists() and job.warehouse.exists() and file.samefile(job.warehouse):
            raise InputError(f"{file} is the warehouse itself. Keep the book in another file.")
    inputs = with_books(market_inputs(job, job, notify), job, notify, kind)
    return with_choices(inputs, job, notify)


def market_inputs(market: Market, settings: Settings, notify: Notify) -> Inputs:
    """The curves, CPI and mortality alone. A job serves as both arguments."""
    for notice in settings.notices():
        notify(notice)
    options = ReadOptions(notify=notify)
    inputs = Inputs(settings, read_options=options)
    inputs = with_own_mortality(
        inputs, market.mortality_files, market.scale_files, market.base_year, notify
    )
    if market.curves and market.treasury:
        raise InputError("Give --curve or --treasury, not both.")
    if market.spreads_pct and market.spread_history:
        raise InputError("Give --spread or --spread-history, not both.")
    if (market.spreads_pct or market.spread_history) and not market.treasury:
        raise InputError("--spread goes with --treasury; a curve file has its own spreads.")
    if market.cpi is not None and inputs.settings.cpi_rate_pct is not None:
        raise InputError("Give --cpi or --cpi-rate, not both.")

    points, printed_values = read_curves(market.curves, options)
    if market.treasury:
        history = read_spread_history(market.spread_history, options)
        points = read_treasury(market.treasury, market.spreads_pct, history)
        inputs = inputs.with_options(spreads_pct=list(market.spreads_pct) or None)
    sources = (*market.curves, *market.treasury, *market.spread_history)
    inputs = inputs.with_table("yield_curves", points, *sources)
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


def with_books(inputs: Inputs, job: Job, notify: Notify, kind: BookKind = CONTRACTS) -> Inputs:
    """The job's books, each with the way in which its sender writes it, and their corrections."""
    books = _found(job)
    if kind is CONTRACTS:
        pov = PovFormat(read_layout(job.pov_layout), inputs.settings.valuation_date)
        kind = replace(kind, fixed_layout=pov)
        inputs = _with_tables(inputs, job, notify, [CORRECTIONS])

    @cache
    def read_options(name: str | None, sender: Carrier) -> ReadOptions:
        mapping = CarrierMapping()
        if sender.mapping:
            require_file(sender.mapping)
            mapping = read_mapping(sender.mapping, kind.columns, notify)
        mapping = mapping.with_default("carrier", name)
        mapping = mapping.with_spellings("carrier", job.carrier_spellings())
        reading = ReadOptions(mapping, sender.date_order, sender.sheet, notify=notify)
        return replace(reading, encoding=sender.encoding, is_strict=job.strict)

    name, usual = job.sender_of(None)
    senders = {book: job.sender_of(number) for number, book in enumerate(books)}
    mappings = dict.fromkeys([usual.mapping, *(x.mapping for _, x in senders.values())])
    return replace(
        inputs,
        books=books,
        book_kind=kind,
        read_options=replace(read_options(name, usual), own_columns=job.own_columns),
        own_read_options={book: read_options(*sender) for book, sender in senders.items()},
        files=[*inputs.files, *(("mapping", x) for x in mappings), ("pov_layout", job.pov_layout)],
    ).with_options(
        carrier=name,
        date_order=usual.date_order,
        sheet=usual.sheet,
        encoding=usual.encoding,
        own_columns=list(job.own_columns) or None,
    )


def with_choices(inputs: Inputs, job: Job, notify: Notify) -> Inputs:
    """The job's reference tables, and its settings for the marts that follow from the values."""
    choices = {x: getattr(job, x) for x in REMEMBERED_SETTINGS if getattr(job, x) is not None}
    inputs = replace(inputs, settings=replace(inputs.settings, **choices))
    return _with_tables(inputs, job, notify, [x for x in READERS if x != CORRECTIONS])


def _with_tables(inputs: Inputs, job: Job, notify: Notify, names: Iterable[str]) -> Inputs:
    respelling = CarrierMapping().with_spellings("carrier", job.carrier_spellings())
    options = ReadOptions(
        respelling, notify=notify, own_columns=job.own_columns, is_strict=job.strict
    )
    for name in names:
        if path := getattr(job, name):  # in place of one that `spark` was given
            inputs = replace(inputs, tables={x: y for x, y in inputs.tables.items() if x != name})
            inputs = inputs.with_table(name, READERS[name](path, options), path)
    return inputs


def _found(job: Job) -> list[TableInput]:
    """Each under a name of its own. A missing last book should not wait for the first to load."""
    books: list[TableInput] = list(job.books)
    for at, book in enumerate(books):
        if isinstance(book, DatabaseTable):
            books[at] = named(book)
        elif isinstance(book, DatabaseUri):
            books[at] = Carrier(table=job.table_of(book)).with_its_table(book)
        elif isinstance(book, Path) and is_database(book):
            books[at] = named(DatabaseTable(book, job.table_of(book)))
        elif isinstance(book, Path):
            file_format(with_reading(book)[0])
        elif len(books) > 1:
            books[at] = HeldTable(f"{book} {at + 1}", book.rows)
    if job.table and not any(isinstance(x, DatabaseTable | DatabaseUri) for x in books):
        raise InputError(
            "--table goes with a DuckDB file or a database's address, and no book is one."
        )
    return books
