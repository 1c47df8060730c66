"""Calendar arithmetic on day numbers (days since 1970-01-01, as Arrow stores dates).

A month number counts months since January 1970. Compiled code cannot call a date library, so
it reads numpy's calendar from tables.
"""

import numpy as np

from income_value.actuarial.compiling import compiled

EARLIEST_DATE = np.datetime64("1800-01-01")
LATEST_DATE = np.datetime64("2499-12-31")
DAYS_PER_MONTH = 365.25 / 12

_MONTHS = np.arange("1790-01", "2720-01", dtype="datetime64[M]")
_FIRST_MONTH = int(_MONTHS[0].astype(np.int64))
_MONTH_STARTS = _MONTHS.astype("datetime64[D]").astype(np.int64)
_MEAN_GREGORIAN_MONTH = 365.2425 / 12


@compiled
def first_day_of(month: int) -> int:
    return int(_MONTH_STARTS[month - _FIRST_MONTH])


@compiled
def month_of(day: int) -> int:
    month = int(np.floor(day / _MEAN_GREGORIAN_MONTH))  # never more than one month out
    if day < first_day_of(month):
        return month - 1
    if day >= first_day_of(month + 1):
        return month + 1
    return month


@compiled
def add_months(day: int, months: int) -> int:
    """The same day of another month, or that month's last day if it is shorter."""
    month = month_of(day)
    days_into_month = day - first_day_of(month)
    return min(
        first_day_of(month + months) + days_into_month,
        first_day_of(month + months + 1) - 1,
    )


@compiled
def completed_months(start: int, end: int) -> int:
    """The most months that can be added to `start` without passing `end`; may be negative."""
    months = month_of(end) - month_of(start)
    return months - 1 if add_months(start, months) > end else months
