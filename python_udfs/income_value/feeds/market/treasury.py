"""Treasury's Daily Par Yield Curve Rates, as downloaded, made into curves by adding spreads."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Sequence
from datetime import date, timedelta
from typing import TYPE_CHECKING, Any

from income_value.catalogue.settings import LARGEST_RATE_PCT
from income_value.errors import InputError
from income_value.feeds.market.curves import TENORS, refuse_fractions
from income_value.feeds.market.series import opening_words
from income_value.feeds.market.spreads import SpreadHistory, spreads_by_tenor
from income_value.feeds.tables import checked_tables as fields
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.columns import MissingHeaderError
from income_value.feeds.tables.mapping import CarrierMapping
from income_value.feeds.tables.reader import ReadOptions, table_name
from income_value.feeds.tables.typed_rows import TypedRow, typed_rows

if TYPE_CHECKING:
    from income_value.feeds.tables.reader import TableInput

_RATES = {tenor: f"{tenor}_yr_pct" for tenor in TENORS}
_FIELDS = [
    fields.day("date", "Time Period", "observation_date", "NEW_DATE"),
    *(
        fields.rate(
            *(name, -LARGEST_RATE_PCT, LARGEST_RATE_PCT),
            # Treasury's table and its feed, the Federal Reserve's H.15, and FRED.
            *(f"{n} Yr", f"{n} Year", f"BC_{n}YEAR", f"RIFLGFCY{n:02}_N.B", f"DGS{n}"),
        ).or_blank()
        for n, name in _RATES.items()
    ),
]
_NO_DATA = CarrierMapping(codes={name: {"ND": ""} for name in _RATES.values()})
_LONGEST_WEEKEND = timedelta(4)


def read_treasury(
    tables: Sequence["TableInput"],
    spreads_pct: Sequence[float] = (),
    history: SpreadHistory | None = None,
) -> Rows:
    """A day with no rates at all is a holiday, and is left out. So is one before the history."""
    history = history or {date.min: spreads_by_tenor(spreads_pct)}
    curves = {}
    for day in _days(tables):
        rates = {tenor: day[name] for tenor, name in _RATES.items()}
        if given := [rate for rate in rates.values() if rate is not None]:
            if len(given) == len(TENORS):
                refuse_fractions(f"{day['place']}: {day['date']}", given)
            curves[day["date"]] = rates
    if not curves:
        raise InputError(f"{table_name(tables[0])} has no rates.")
    # A spread that starts on a weekend must not wait for Monday's rates.
    for start in history.keys() - curves.keys():
        if before := [x for x in curves if timedelta(0) < start - x <= _LONGEST_WEEKEND]:
            curves[start] = curves[max(before)]
    starts = sorted(history)
    if max(curves) < starts[0]:
        raise InputError(f"Treasury's rates end before the first spread, of {starts[0]}.")
    return [
        {
            "curve_date": day,
            "tenor_years": tenor,
            "treasury_rate_pct": rate,
            "spread_pct": history[starts[bisect(starts, day) - 1]][tenor],
            "curve_source": "treasury_plus_spread",
        }
        for day, rates in curves.items()
        if day >= starts[0]
        for tenor, rate in rates.items()
    ]


def _days(tables: Sequence["TableInput"]) -> Rows:
    """FRED gives each maturity a file of its own, unless it is asked for them together."""
    whole: list[TypedRow] = []
    by_maturity: dict[fields.Field, list[TypedRow]] = defaultdict(list)
    for table in tables:
        words = opening_words(table)
        tenors = [n for n in TENORS if f"DGS{n}" in words]
        if not 0 < len(tenors) < len(TENORS):
            whole += _rows(table, _FIELDS)
            continue
        own_fields = [_FIELDS[0], *(_FIELDS[1 + TENORS.index(n)] for n in tenors)]
        rows = _rows(table, own_fields)
        for field in own_fields[1:]:
            by_maturity[field] += rows
    absent = [f"DGS{n}" for n, x in zip(TENORS, _FIELDS[1:], strict=True) if x not in by_maturity]
    if by_maturity and absent:
        raise InputError(f"FRED's {' and '.join(absent)} must be given too, with --treasury.")
    merged: dict[date, dict[str, Any]] = {}
    for field, rows in by_maturity.items():
        for day in fields.checked_rows(rows, [_FIELDS[0], field], key=["date"]):
            merged.setdefault(day["date"], dict.fromkeys(_RATES.values())).update(day)
    days = fields.checked_rows(whole, _FIELDS, key=["date"])
    if twice := next((day for day in days if day["date"] in merged), None):
        raise InputError(f"{twice['place']}: duplicate: FRED's files also have {twice['date']}.")
    return [*days, *merged.values()]


def _rows(table: "TableInput", columns: Sequence[fields.Field]) -> list[TypedRow]:
    try:
        # The other maturities are expected, so they need no notice.
        return list(typed_rows(table, [field.column for field in columns], ReadOptions(_NO_DATA)))
    except MissingHeaderError as error:
        wanted = 'The file needed is Treasury\'s "Daily Treasury Par Yield Curve Rates".'
        if "BANK DISCOUNT" in str(error).upper():
            raise InputError(
                f"{table_name(table)} is the wrong download: it has Treasury bill rates. {wanted}"
            ) from error
        raise InputError(f"{error} {wanted}".replace("_yr_pct", " Yr")) from error
