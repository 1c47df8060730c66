"""Yield curve files: four Treasury rates and four spreads for each date."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING

from income_value.errors import InputError
from income_value.feeds.tables.columns import Column, Kind
from income_value.feeds.tables.reader import ReadOptions
from income_value.feeds.tables.typed_rows import TypedRow, typed_rows

if TYPE_CHECKING:
    from income_value.feeds.tables.reader import TableInput

TENORS = (1, 5, 10, 30)
LARGEST_RATE_PCT = 25
# The 30-year Treasury rate has never been under 0.99%, nor, as a fraction, over 0.16.
_LARGEST_FRACTION = Decimal("0.2")

CURVE_COLUMNS = [
    Column("curve_date", Kind.RECENT_DATE, ["Date"], is_required=True),
    Column("tenor_years", Kind.AMOUNT, ["Tenor", "Year"], is_required=True),
    Column("treasury_rate_pct", Kind.RATE, ["Treasury Rate", "Treasury"], is_required=True),
    Column("spread_pct", Kind.RATE, ["Spread"], is_required=True),
]


@dataclass(frozen=True)
class CurvePoint:
    curve_date: date
    tenor_years: int
    treasury_rate_pct: Decimal
    spread_pct: Decimal


def read_curves(table: "TableInput", options: ReadOptions) -> list[CurvePoint]:
    return checked_curves(typed_rows(table, CURVE_COLUMNS, options))


def checked_curves(rows: Iterable[TypedRow]) -> list[CurvePoint]:
    curves: dict[date, dict[int, tuple[TypedRow, CurvePoint]]] = {}
    for row in rows:
        point = CurvePoint(
            row.date("curve_date"),
            row.whole_number("tenor_years", TENORS[0], TENORS[-1]),
            rate_pct(row, "treasury_rate_pct"),
            rate_pct(row, "spread_pct"),
        )
        if point.tenor_years not in TENORS:
            raise row.error("tenor_years", f"{point.tenor_years} is not 1, 5, 10 or 30")
        curve = curves.setdefault(point.curve_date, {})
        if point.tenor_years in curve:
            raise row.error(
                "tenor_years",
                f"duplicate: row {curve[point.tenor_years][0].number} already gives the "
                f"{point.tenor_years}-year rate of {point.curve_date}",
            )
        curve[point.tenor_years] = row, point

    for curve_date, curve in curves.items():
        row = next(iter(curve.values()))[0]
        place = f"{row.file_name}, row {row.number}: the curve of {curve_date}"
        if missing := [str(tenor) for tenor in TENORS if tenor not in curve]:
            raise InputError(f"{place} is missing the {' and '.join(missing)}-year tenor.")
        refuse_fractions(place, [point.treasury_rate_pct for _, point in curve.values()])
    return [point for curve in curves.values() for _, point in curve.values()]


def rate_pct(row: TypedRow, column: str) -> Decimal:
    hint = " percent. Is it in basis points?"
    return row.number_in(column, -LARGEST_RATE_PCT, LARGEST_RATE_PCT, hint)


def refuse_fractions(place: str, treasury_rates_pct: Iterable[Decimal]) -> None:
    if 0 < max(map(abs, treasury_rates_pct)) < _LARGEST_FRACTION:
        raise InputError(
            f"{place} has every Treasury rate under {_LARGEST_FRACTION}, so they look like "
            "fractions. Give rates in percent: 3.08, not 0.0308."
        )
