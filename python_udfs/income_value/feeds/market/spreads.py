"""Spreads over Treasury: one for all time, or a history in which each holds until the next."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from income_value.errors import InputError
from income_value.feeds.market.curves import LARGEST_SPREAD_PCT, TENORS
from income_value.feeds.tables import checked_tables as fields
from income_value.feeds.tables.given import TableInput
from income_value.feeds.tables.reader import ReadOptions
from income_value.feeds.tables.typed_rows import typed_rows
from income_value.wording import SUGGESTED_SPREAD

Spreads = Mapping[int, float]  # in percent, by tenor
SpreadHistory = Mapping[date, Spreads]  # by the day from which each holds

_SMALLEST_SPREAD_PCT = 0.02  # anything less is a fraction, or too small to have been meant
_FIELDS = [
    fields.day("from_date", "curve_date", "effective_date", "Date"),
    fields.whole("tenor_years", TENORS[0], TENORS[-1], "Tenor").optional(),
    fields.rate("spread_pct", -LARGEST_SPREAD_PCT, LARGEST_SPREAD_PCT, "Spread"),
]


def spreads_by_tenor(spreads_pct: Sequence[float]) -> Spreads:
    if len(spreads_pct) not in (1, len(TENORS)):
        raise InputError(
            "Treasury rates need one spread, or four for 1, 5, 10 and 30 years; "
            f"{len(spreads_pct)} were given. {SUGGESTED_SPREAD}"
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


def read_spread_history(tables: Sequence[TableInput], options: ReadOptions) -> SpreadHistory:
    """The curves that `calibrate` writes serve as such tables."""
    if not tables:
        return {}
    options = replace(options, spare_columns=("treasury_rate_pct", "curve_source"))
    rows = (row for x in tables for row in typed_rows(x, [y.column for y in _FIELDS], options))
    by_date: dict[date, fields.Rows] = {}
    for row in fields.checked_rows(rows, _FIELDS, ["from_date", "tenor_years"]):
        by_date.setdefault(row["from_date"], []).append(row)
    for day, given in by_date.items():
        if {x["tenor_years"] for x in given} not in ({None}, {*TENORS}):
            raise InputError(
                f"{given[0]['place']}: {day} needs one spread with no tenor_years, or one for each "
                "of 1, 5, 10 and 30 years."
            )
    spreads = [x["spread_pct"] for given in by_date.values() for x in given]
    fields.require_percent(spreads, _SMALLEST_SPREAD_PCT, f"{tables[0]} has every spread")
    return {
        day: {
            n: float(x["spread_pct"])
            for n in TENORS
            for x in given
            if x["tenor_years"] in (n, None)
        }
        for day, given in sorted(by_date.items())
    }
