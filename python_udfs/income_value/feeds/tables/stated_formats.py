"""Numbers and dates whose form a mapping states, since their cells do not show it."""

import re
from collections.abc import Callable
from datetime import date, timedelta
from decimal import Decimal, InvalidOperation
from functools import partial

from income_value.errors import InputError
from income_value.feeds.tables.cells import fault, value_as_text
from income_value.feeds.tables.dates import ISO_DATE, is_no_date, month_number

# Gives a cell in its plain spelling, or with the reason why it has none.
Speller = Callable[[str], str | None]

UNSURE = "unsure"  # a draft's word, which holds the rows back until someone decides

_WHOLE = re.compile(r"(?P<before>[-+]?)(?P<digits>\d[\d,]*)(?:\.0)?(?P<after>[-+]?)")
# COBOL keeps a number's sign in its last digit.
_OVERPUNCHED = {
    mark: f"{digit}{sign}"
    for sign, marks in [("+", "{ABCDEFGHI"), ("-", "}JKLMNOPQR")]
    for digit, mark in enumerate(marks)
}
_DAY_ZERO = {"excel": date(1899, 12, 30), "sas": date(1960, 1, 1)}
_PARTS = {
    "YYYY": r"(?P<year>\d{4})",
    "CCYY": r"(?P<year>\d{4})",
    "CYY": r"(?P<since_1900>\d{3})",
    "YY": r"(?P<short_year>\d\d)",
    "MON": r"(?P<month>[A-Z]{3,9})",
    "MMM": r"(?P<month>[A-Z]{3,9})",
    "MM": r"(?P<month>\d\d?)",
    "DDD": r"(?P<day_of_year>\d{3})",
    "DD": r"(?P<day>\d\d?)",
}
_WAYS_TO_GIVE_A_DAY = (["day", "month"], ["day_of_year"])
_STRFTIME = {"%Y": "YYYY", "%y": "YY", "%m": "MM", "%b": "MON", "%d": "DD", "%j": "DDD"}


def number_speller(stated: str) -> Speller:
    words = " ".join(stated.lower().split())
    if places := re.fullmatch(r"(\d) (?:implied )?decimals?", words):
        return partial(_with_decimals, int(places[1]))
    spellers: dict[str, Speller] = {
        "cents": partial(_with_decimals, 2),
        "fraction": _as_percent,
        "dollars": str,
        "percent": str,
        UNSURE: lambda text: fault(text, "has a unit that the mapping is unsure of"),
    }
    if words not in spellers:
        raise InputError(
            f'"{stated}" is not a form of numbers. Write dollars, cents, percent, fraction, or '
            'one such as "3 implied decimals".'
        )
    return spellers[words]


def date_speller(stated: str) -> Speller:
    """`stated` is such as `MMDDYYYY`, or `DD-MON-YY from 1930` where years have two digits."""
    if day_zero := _DAY_ZERO.get(stated.strip().lower()):
        return partial(_counted_from, day_zero)
    in_letters = stated
    for directive, letters in _STRFTIME.items():
        in_letters = in_letters.replace(directive, letters)
    form, _, first_year = in_letters.partition(" from ")
    pieces = re.findall(f"{'|'.join(_PARTS)}|.", form := form.strip().upper())
    parts = [re.split("[<>]", _PARTS[x])[1] for x in pieces if x in _PARTS]
    days = [x for x in parts if x not in ("year", "since_1900", "short_year")]
    is_known = all(x in _PARTS or x in " /.,-" for x in pieces)
    if not (is_known and len(parts) == len(days) + 1 and sorted(days) in _WAYS_TO_GIVE_A_DAY):
        raise InputError(
            f'"{stated}" is not a form of dates. Write one such as MMDDYYYY, DD-MON-YYYY, '
            "YYYYDDD, CYYMMDD, excel or sas."
        )
    if "YY" in pieces and not re.fullmatch(r"(19|20)\d\d", first_year.strip()):
        raise InputError(
            f'"{stated}" has two-digit years, so say which hundred they are, as in '
            f'"{form} from 1930" for 1930 to 2029.'
        )
    pattern = "".join(_PARTS.get(x, re.escape(x)) for x in pieces)
    is_packed = all(x in _PARTS and x not in ("MON", "MMM") for x in pieces)
    compiled = re.compile(pattern.replace(r"\d\d?", r"\d\d") if is_packed else pattern, re.I)
    century = int(first_year) if "YY" in pieces else 0
    return partial(_in_form, form, compiled, len(form) * is_packed, century)


def _with_decimals(places: int, text: str) -> str | None:
    """A point in the cell means that the carrier has changed its ways, so it is not scaled."""
    whole = _WHOLE.fullmatch(text[:-1] + _OVERPUNCHED.get(text[-1], text[-1]))
    if not whole:
        return fault(text, f"is not a whole number with {places} implied decimals")
    sign = "-" if "-" in whole["before"] + whole["after"] else ""
    return value_as_text(Decimal(sign + whole["digits"].replace(",", "")).scaleb(-places))


def _as_percent(text: str) -> str | None:
    if text.endswith("%"):
        return text
    try:
        return value_as_text(Decimal(text).scaleb(2))
    except InvalidOperation:
        return fault(text, "is not a fraction such as 0.03")


def _counted_from(day_zero: date, text: str) -> str | None:
    if re.match(ISO_DATE, text):
        return text
    if is_no_date(text):
        return None
    if not (days := re.fullmatch(r"(-?\d{1,5})(\.\d+)?", text)):
        return fault(text, "is not a count of days")
    return (day_zero + timedelta(int(days[1]))).isoformat()


def _in_form(
    form: str, pattern: re.Pattern[str], width: int, first_year: int, text: str
) -> str | None:
    if is_no_date(text) or not text.strip("9"):
        return None
    # A date that was stored as a number has lost its leading zero.
    found = pattern.fullmatch(text.removesuffix(".0").zfill(width) if width else text)
    if not found or len(text) < width - 1 - (first_year > 0):
        # A workbook's or a database's own dates arrive in this form, whatever they showed.
        return text if re.match(ISO_DATE, text) else fault(text, f"is not a date as {form}")
    parts = found.groupdict()
    if "short_year" in parts:
        year = first_year + (int(parts["short_year"]) - first_year) % 100
    else:
        year = int(parts["year"]) if "year" in parts else 1900 + int(parts["since_1900"])
    try:
        if "day" in parts:
            return date(year, month_number(parts["month"]), int(parts["day"])).isoformat()
        day = date(year, 1, 1) + timedelta(int(parts["day_of_year"]) - 1)
    except (KeyError, ValueError, OverflowError):
        return fault(text, f"is not a day of the calendar as {form}")
    return day.isoformat() if day.year == year else fault(text, "is not a day of its year")
