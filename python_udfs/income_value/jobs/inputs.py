"""Reads the small tables that go with a job, so that a fault in one is reported at once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from income_value.feeds.audit_tables import read_audit_table
from income_value.feeds.contracts import CONTRACT_COLUMNS
from income_value.feeds.curves import read_curves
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


@dataclass(frozen=True)
class Market:
    """Where the rates come from. The seeds stand in for what is not given."""

    curve: "TableInput | None" = None
    audit_table: Path | None = None


def gather_inputs(
    books: Books, market: Market, settings: Settings, notify: Callable[[str], None]
) -> Inputs:
    for notice in settings.notices():
        notify(notice)
    for path in (*books.tables, books.mapping):
        if isinstance(path, Path):
            file_format(path)  # a missing last file should not wait for the first to load

    mapping = read_mapping(books.mapping, CONTRACT_COLUMNS) if books.mapping else CarrierMapping()
    if books.carrier:
        mapping = replace(mapping, defaults={**mapping.defaults, "carrier": books.carrier})
    plain = ReadOptions(notify=notify)
    return Inputs(
        settings=settings,
        books=books.tables,
        read_options=ReadOptions(mapping, books.date_order, books.sheet, notify=notify),
        pov=PovFormat(read_layout(books.pov_layout), settings.valuation_date),
        curves=[] if market.curve is None else read_curves(market.curve, plain),
        audit_cases=read_audit_table(market.audit_table, plain) if market.audit_table else [],
        other_files={
            "mapping": books.mapping,
            "pov_layout": books.pov_layout,
            "curve": market.curve if isinstance(market.curve, Path) else None,
            "audit_table": market.audit_table,
        },
        other_options={
            "carrier": books.carrier,
            "date_order": books.date_order,
            "sheet": books.sheet,
        },
    )
