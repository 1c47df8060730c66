"""Treasury's Daily Par Yield Curve Rates, as downloaded, made into curves by adding spreads."""

from collections.abc import Sequence
from itertools import chain
from typing import TYPE_CHECKING

from income_value.errors import InputError
from income_value.feeds.market.curves import (
    LARGEST_RATE_PCT,
    LARGEST_SPREAD_PCT,
    TENORS,
    refuse_fractions,
)
from income_value.feeds.tables import checked_tables as fields
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.columns import MissingHeaderError
from income_value.feeds.tables.reader import ReadOptions, table_name
from income_value.feeds.tables.typed_rows import TypedRow, typed_rows

if TYPE_CHECKING:
    from income_value.feeds.tables.reader import TableInput

_RATES = {tenor: f"{tenor}_yr_pct" for tenor in TENORS}
_FIELDS = [
    fields.day("date"),
    *(
        fields.rate(name, -LARGEST_RATE_PCT, LARGEST_RATE_PCT, f"{n} Yr", f"{n} Year").or_blank()
        for n, name in _RATES.items()
    ),
]
_SMALLEST_SPREAD_PCT = 0.02  # anything less is a fraction, or too small to have been meant


def read_treasury(tables: Sequence["TableInput"], spreads_pct: Sequence[float]) -> Rows:
    """A day with no rates at all is a holiday, and is left out."""
    spreads = _spread_by_tenor(spreads_pct)
    points = []
    for day in fields.checked_rows(chain(*map(_rows, tables)), _FIELDS, key=["date"]):
        rates = {tenor: day[name] for tenor, name in _RATES.items()}
        if given := [rate for rate in rates.values() if rate is not None]:
            if len(given) == len(TENORS):
                refuse_fractions(f"{day['place']}: {day['date']}", given)
            points += [
                {
                    "curve_date": day["date"],
                    "tenor_years": tenor,
                    "treasury_rate_pct": rate,
                    "spread_pct": spreads[tenor],
                    "curve_source": "treasury_plus_spread",
                }
                for tenor, rate in rates.items()
            ]
    if not points:
        raise InputError(f"{table_name(tables[0])} has no rates.")
    return points


def _rows(table: "TableInput") -> list[TypedRow]:
    try:
        # The other maturities are expected, so they need no notice.
        return list(typed_rows(table, [field.column for field in _FIELDS], ReadOptions()))
    except MissingHeaderError as error:
        wanted = 'The file needed is Treasury\'s "Daily Treasury Par Yield Curve Rates".'
        if "BANK DISCOUNT" in str(error).upper():
            raise InputError(
                f"{table_name(table)} is the wrong download: it has Treasury bill rates. {wanted}"
            ) from error
        raise InputError(f"{error} {wanted}".replace("_yr_pct", " Yr")) from error


def _spread_by_tenor(spreads_pct: Sequence[float]) -> dict[int, float]:
    if len(spreads_pct) not in (1, len(TENORS)):
        raise InputError(
            "Treasury rates need one spread, or four for 1, 5, 10 and 30 years; "
            f"{len(spreads_pct)} were given. Use --spread 0 for Treasury alone."
        )
    widest = max(map(abs, spreads_pct))
    if not widest <= LARGEST_SPREAD_PCT:
        raise InputError(
            f"A spread of {widest:g} is more than {LARGEST_SPREAD_PCT} percent. "
            "Is it in basis points?"
        )
    if 0 < widest < _SMALLEST_SPREAD_PCT:
        raise InputError(f"A spread of {widest:g} looks like a fraction. Give it in percent.")
    return dict(zip(TENORS, [*spreads_pct] * len(TENORS), strict=False))
