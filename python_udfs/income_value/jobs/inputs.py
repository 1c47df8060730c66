"""Reads the small tables that go with a job, so that a fault in one is reported at once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from income_value.errors import InputError
from income_value.feeds import distribution, reserves
from income_value.feeds.books import BookKind
from income_value.feeds.contracts import CONTRACTS
from income_value.feeds.market import quotes
from income_value.feeds.market.audit_tables import printed_cases, read_audit_table
from income_value.feeds.market.cpi import read_cpi
from income_value.feeds.market.curves import read_curves
from income_value.feeds.market.treasury import read_treasury
from income_value.feeds.pov.layout import read_layout
from income_value.feeds.pov.reader import PovFormat
from income_value.feeds.tables.dates import Order
from income_value.feeds.tables.mapping import CarrierMapping, read_mapping
from income_value.feeds.tables.reader import ReadOptions, file_format
from income_value.warehouse.landing import Inputs
from income_value.warehouse.settings import Settings

if TYPE_CHECKING:
    from income_value.feeds.tables.reader import TableInput


@dataclass(frozen=True)
class Books:
    """The contract tables, and how their sender writes them."""

    tables: Sequence["TableInput"] = ()
    mapping: Path | None = None
    carrier: str | None = None  # for rows that name none
    date_order: Order | None = None
    sheet: str | None = None
    pov_layout: Path | None = None
    kind: BookKind = CONTRACTS


@dataclass(frozen=True)
class Market:
    """Where the rates come from. The seeds stand in for what is not given."""

    curves: Sequence["TableInput"] = ()
    audit_table: Path | None = None
    treasury: Sequence["TableInput"] = ()
    spreads_pct: Sequence[float] = ()
    cpi: "TableInput | None" = None


# The optional tables that a command may be given, by their names in `raw`.
_READERS = {
    "statement_rules": distribution.read_statement_rules,
    "fee_schedules": distribution.read_fee_schedules,
    "other_assets": distribution.read_other_assets,
    "methodology_options": quotes.read_methodology_options,
    "survey_premiums": quotes.read_survey_premiums,
    "products": reserves.read_products,
    "product_schedules": reserves.read_product_schedules,
    "incidence_rates": reserves.read_incidence_rates,
    "reference_yields": reserves.read_reference_yields,
    "statutory_rates": reserves.read_statutory_rates,
}


def inputs_from_options(
    given: dict[str, Any], notify: Callable[[str], None], kind: BookKind = CONTRACTS
) -> Inputs:
    """Each option is named after a field of Books, Market or Settings, or after a table."""
    given = dict(given)
    paths = {name: path for name in _READERS if (path := given.pop(name, None))}
    books, market = (
        {x.name: given.pop(x.name) for x in fields(group) if x.name in given}
        for group in (Books, Market)
    )
    inputs = gather_inputs(Books(kind=kind, **books), Market(**market), Settings(**given), notify)
    for name, path in paths.items():
        inputs = inputs.with_table(name, _READERS[name](path, ReadOptions(notify=notify)), path)
    return inputs


def gather_inputs(
    books: Books, market: Market, settings: Settings, notify: Callable[[str], None]
) -> Inputs:
    for notice in settings.notices():
        notify(notice)
    for path in (*books.tables, books.mapping):
        if isinstance(path, Path):
            file_format(path)  # a missing last file should not wait for the first to load

    kind = books.kind
    if kind is CONTRACTS:
        pov = PovFormat(read_layout(books.pov_layout), settings.valuation_date)
        kind = replace(kind, fixed_layout=pov)
    mapping = CarrierMapping()
    if books.mapping:
        mapping = read_mapping(books.mapping, kind.columns, notify)
    if books.carrier:
        mapping = replace(mapping, defaults={**mapping.defaults, "carrier": books.carrier})
    inputs = Inputs(
        settings,
        books.tables,
        kind,
        ReadOptions(mapping, books.date_order, books.sheet, notify=notify),
        files=[("mapping", books.mapping), ("pov_layout", books.pov_layout)],
        options={"carrier": books.carrier, "date_order": books.date_order, "sheet": books.sheet},
    )
    return _with_market(inputs, market, ReadOptions(notify=notify))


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
