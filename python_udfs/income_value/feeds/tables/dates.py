"""Respells dates as YYYY-MM-DD."""

import calendar
import re
from collections.abc import Callable
from datetime import date
from typing import Literal

from income_value.catalogue.options import DateOrder
from income_value.feeds.tables.cells import fault

ISO_DATE = r"^[1-9]\d{3}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])$"

Separator = Literal["/", "."]  # hyphens count as slashes
USUAL_ORDER: dict[Separator, DateOrder] = {"/": "month-first", ".": "day-first"}

_FIRST_RECENT_YEAR = 1990
_MONTH_NAMES = (  # not the calendar module's, which follow the locale
    "january february march april may june july august september october november december"
)
_MONTHS = {
    spelling: number
    for number, name in enumerate(_MONTH_NAMES.split(), start=1)
    for spelling in (name, name[:3], name[:4])
}

# The date is taken as written: a time of day or a zone never moves it.
_TIME = (
    r"(?:(?:T|,? +|[-:])\d{1,2}[:.]\d\d(?:[:.]\d\d(?:[.,]\d+)?)?"
    r" ?(?:[AP]M)? ?(?:Z|UTC|GMT|[ECMP][SD]T|[+-]\d\d(?::?\d\d)?)?)?"
)
_YEAR = r"(?P<year>\d{4}|\d\d)"
_NO_DATE = re.compile(rf"(?:0[0./-]*|9{{8}}|0001-01-01|00010101){_TIME}")
_EITHER_ORDER = re.compile(rf"(\d\d?)([/.-]) ?(\d\d?)\2 ?{_YEAR}{_TIME}", re.IGNORECASE)
_ONE_ORDER = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"(?P<year>\d{{4}})([/.-])(?P<month>\d\d?|[a-z]+)\2(?P<day>\d\d?){_TIME}",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)(?:\.0|T?\d{6}Z?)?",
        rf"(?P<day>\d\d?)[ /.-]*(?P<month>[a-z]+)[ /.,-]*{_YEAR}{_TIME}",
        rf"(?:[a-z]+day, )?(?P<month>[a-z]+)[ /.-]*(?P<day>\d\d?)[ /,-]+{_YEAR}{_TIME}",
    )
]
_SERIAL = re.compile(r"\d{5}(\.\d+)?")


def proven_order(text: str) -> tuple[Separator, DateOrder] | None:
    """The order that a date proves, by having a day past the 12th."""
    match = _EITHER_ORDER.fullmatch(text)
    if not match:
        return None
    first, second = int(match[1]), int(match[3])
    day, month = max(first, second), min(first, second)
    # An impossible date such as 31/02 proves nothing, and nor does the 9999 of "no date".
    if match["year"] == "9999" or not 1 <= month <= 12 < day <= _days_in(month):
        return None
    return _separator(match), "day-first" if first > second else "month-first"


def spell_date(
    text: str, order_of: Callable[[Separator], DateOrder], is_recent: bool
) -> str | None:
    """ISO text; null for "no date"; or the text with the reason it cannot be settled."""
    if is_no_date(text):
        return None
    if match := _EITHER_ORDER.fullmatch(text):
        year, month, day = match["year"], match[1], match[3]
        order = "day-first" if year == "9999" and int(month) > 12 else "month-first"
        if year != "9999":
            order = order_of(_separator(match))
        if order == "day-first":
            month, day = day, month
    elif match := next(filter(None, (form.fullmatch(text) for form in _ONE_ORDER)), None):
        year, month, day = match["year"], match["month"], match["day"]
    elif _SERIAL.fullmatch(text):
        return fault(text, "looks like a spreadsheet's day number (format the column as dates)")
    else:
        return fault(text, "is not a date")

    if len(year) == 2:
        if not is_recent:
            return fault(text, "has a two-digit year, so its century is unknown")
        year = str(_FIRST_RECENT_YEAR + (int(year) - _FIRST_RECENT_YEAR) % 100)
    try:
        return date(int(year), month_number(month), int(day)).isoformat()
    except (KeyError, ValueError):
        return fault(text, "is not a day of the calendar")


def is_no_date(text: str) -> bool:
    return bool(_NO_DATE.fullmatch(text))


def month_number(month: str) -> int:
    return int(month) if month.isdigit() else _MONTHS[month.lower()]


def _separator(match: re.Match[str]) -> Separator:
    return "." if match[2] == "." else "/"


def _days_in(month: int) -> int:
    return calendar.monthrange(2000, month)[1]  # a leap year
