"""Yield curve files: four Treasury rates and four spreads for each date."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING

from income_value.catalogue.settings import LARGEST_RATE_PCT
from income_value.errors import InputError
from income_value.feeds.market.printed import read_printed
from income_value.feeds.tables import checked_tables as fields
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.columns import MissingHeaderError
from income_value.feeds.tables.reader import ReadOptions
from income_value.feeds.tables.typed_rows import TypedRow, typed_rows

if TYPE_CHECKING:
    from income_value.feeds.tables.reader import TableInput

TENORS = (1, 5, 10, 30)
LARGEST_SPREAD_PCT = 10
# The 30-year Treasury rate has never been under 0.99%, nor, as a fraction, over 0.16.
_LARGEST_FRACTION = 0.2
_LARGEST_SPREAD_FRACTION = 0.02

CURVE_FIELDS = [
    fields.day("curve_date", "Date"),
    fields.whole("tenor_years", TENORS[0], TENORS[-1], "Tenor", "Year"),
    fields.rate(
        "treasury_rate_pct", -LARGEST_RATE_PCT, LARGEST_RATE_PCT, "Treasury Rate", "Treasury"
    ),
    fields.rate("spread_pct", -LARGEST_SPREAD_PCT, LARGEST_SPREAD_PCT, "Spread"),
    fields.text("curve_source").optional(),
]


def read_curves(tables: Sequence["TableInput"], options: ReadOptions) -> tuple[Rows, Rows]:
    """The curves' points, and the values of any audit tables that are printed with them."""
    audit_values: Rows = []

    def rows() -> Iterator[TypedRow]:
        for table in tables:
            try:
                yield from typed_rows(table, [field.column for field in CURVE_FIELDS], options)
            except MissingHeaderError:
                printed = read_printed(table) if isinstance(table, Path) else None
                if not (printed and printed.curve_rows):
                    raise
                yield from printed.curve_rows
                audit_values.extend(printed.audit_values)

    points = fields.checked_rows(rows(), CURVE_FIELDS, key=["curve_date", "tenor_years"])
    curves: dict[date, Rows] = {}
    for point in points:
        curves.setdefault(point["curve_date"], []).append(point)
    for curve_date, curve in curves.items():
        _check_curve(f"{curve[0]['place']}: the curve of {curve_date}", curve)
    return points, audit_values


def refuse_fractions(place: str, treasury_rates_pct: Iterable[Decimal]) -> None:
    fields.require_percent(
        treasury_rates_pct, _LARGEST_FRACTION, f"{place} has every Treasury rate"
    )


def _check_curve(place: str, curve: Rows) -> None:
    tenors = {point["tenor_years"] for point in curve}
    if odd := sorted(tenors - set(TENORS)):
        raise InputError(f"{place} has a {odd[0]}-year tenor, which is not 1, 5, 10 or 30.")
    if missing := [str(tenor) for tenor in TENORS if tenor not in tenors]:
        raise InputError(f"{place} is missing the {' and '.join(missing)}-year tenor.")
    if len(sources := {point["curve_source"] for point in curve}) > 1:
        raise InputError(f"{place} has more than one curve_source.")
    refuse_fractions(place, [point["treasury_rate_pct"] for point in curve])
    if sources == {None}:
        fields.require_percent(
            [point["spread_pct"] for point in curve],
            _LARGEST_SPREAD_FRACTION,
            f"{place} has every spread",
            " If they are in percent, name the curve in a curve_source column.",
        )
