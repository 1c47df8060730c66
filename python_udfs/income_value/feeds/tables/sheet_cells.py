"""A spreadsheet's number as text, by the format that shows it."""

import re
from collections.abc import Mapping
from datetime import date, timedelta
from functools import lru_cache

from openpyxl.styles.numbers import is_date_format

from income_value.feeds.tables.cells import fault, value_as_text

# Quoted text; an escaped character; the width of one, or a fill with it; a colour or condition.
_TOKEN = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|.', re.DOTALL)
_LAST_DAY_NUMBER = 2_958_465  # 9999-12-31


class Shown(str):
    """A whole number that its format shows with leading zeros or dashes, as ids are."""

    as_id: str


Cells = Mapping[int, str]  # those of a row that are filled, by column from 0
Merged = tuple[int, int, int]  # a block of cells: its first and last rows, and its first column


def number_text(value: float, number_format: str, counts_from_1904: bool) -> str | None:
    is_date, is_percent, digits = _reading(number_format)
    if is_date:
        return _date_text(value, counts_from_1904)
    if is_percent:
        return f"{value_as_text(value * 100.0)}%"
    text = value_as_text(value)
    if not (digits and text and text.isdecimal()):
        return text
    shown = Shown(text)
    shown.as_id = _laid_out(text, digits)
    return shown


@lru_cache(maxsize=1024)
def _reading(number_format: str) -> tuple[bool, bool, list[str]]:
    """Whether it shows a date, or a percentage; and its tokens, if it lays out whole digits."""
    tokens = _TOKEN.findall(number_format)
    tokens = tokens[: tokens.index(";")] if ";" in tokens else tokens
    tokens = [x for x in tokens if x[0] not in "_*["]
    is_digits = "0" in tokens and not {".", ",", "E", "e", "?", "@"} & set(tokens)
    marks = "".join(x for x in tokens if len(x) == 1)
    return is_date_format(marks), "%" in tokens, tokens if is_digits else []


def _laid_out(digits: str, tokens: list[str]) -> str:
    """From the right. The first place takes any digits that are left over."""
    first = next(at for at, x in enumerate(tokens) if x in "0#")
    pieces = []
    for at, token in reversed(list(enumerate(tokens))):
        if token in "0#":
            taken, digits = (digits, "") if at == first else (digits[-1:], digits[:-1])
            pieces.append(taken or token.strip("#"))
        else:
            pieces.append(token[1:] if token[0] == "\\" else token.strip('"'))
    return "".join(reversed(pieces)).strip()


def _date_text(day_number: float, counts_from_1904: bool) -> str:
    if not -100_000 < day_number < _LAST_DAY_NUMBER + 1 - 1462 * counts_from_1904:
        return fault(f"{day_number:.15g}", "is not a day of the calendar")
    days = int((day_number + 0.5 / 86_400) // 1)  # a time just short of midnight is rounding
    # Excel counts a 29 February 1900 that never was.
    zero = date(1904, 1, 1) if counts_from_1904 else date(1899, 12, 31 if 0 <= days < 60 else 30)
    return (zero + timedelta(min(days, (date.max - zero).days))).isoformat()
