"""Respells numbers with a decimal point and nothing else."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from income_value.catalogue.column import Kind
from income_value.feeds.tables.cells import fault

# Numbers with one reading, in the form wanted: not 1.234, whose point may mark thousands.
PLAIN_NUMBER = r"^-?(\d+|\d+\.(\d{1,2}|\d{4,})|(0|\d{4,})\.\d{3})$"

_NUMBER = re.compile(
    r"(?P<before>(?:[-+(\u2212$\s]|US\$|USD)*)"
    r"(?P<digits>[\d.,](?:[\d.,'\u2019\s]*[\d.,])?)(?P<exponent>E[+-]?\d+)?"
    r"(?P<after>(?:[-)%$\s]|USD)*)",
    re.IGNORECASE | re.ASCII,
)
_ACCOUNTING_ZERO = re.compile(r"\$ *[-\u2013\u2014]")  # as Excel shows it
_SPACES = str.maketrans("\xa0\u202f\u2009", "   ")
_WITH_DECIMAL_MARK = {
    mark: re.compile(
        rf"(?P<whole>\d*|[1-9]\d{{0,2}}(?P<group>[{other} '\u2019])\d{{3}}(?:(?P=group)\d{{3}})*)"
        rf"(?:[{mark}](?P<fraction>\d*))?"
    )
    for mark, other in [(".", ","), (",", ".")]
}


@dataclass(frozen=True)
class DecimalMarks:
    """How many of a file's numbers can only be read with each mark."""

    points: int
    commas: int
    prefers_point: bool


def proven_mark(text: str, kind: Kind) -> str | None:
    match = _NUMBER.fullmatch(text.translate(_SPACES))
    readings = _readings(match["digits"], kind) if match else {}
    return next(iter(readings)) if len(readings) == 1 else None


def spell_number(text: str, kind: Kind, marks: Callable[[], DecimalMarks]) -> str:
    """Plain digits, or the text with the reason it cannot be settled."""
    if kind is not Kind.RATE and _ACCOUNTING_ZERO.fullmatch(text.translate(_SPACES)):
        return "0"
    match = _NUMBER.fullmatch(text.translate(_SPACES))
    readings = _readings(match["digits"], kind) if match else {}
    if not match or not readings:
        return fault(text, "is not a number")
    around = (match["before"] + match["after"]).upper()
    minus_signs = sum(map(around.count, "-\u2212("))
    if minus_signs > 1 or around.count("(") != around.count(")"):
        return fault(text, "is not a number")
    is_percent, is_dollars = "%" in around, "$" in around or "USD" in around
    if is_percent and kind is Kind.AMOUNT:
        return fault(text, "is a percentage, where an amount is expected")
    if is_dollars and (is_percent or kind is Kind.RATE):
        return fault(text, "is an amount, where a percentage is expected")

    if len(set(readings.values())) > 1:
        mark = _mark_for_either(match["digits"], is_dollars, marks())
        if mark is None:
            return fault(text, f"could be {readings['.']} or {readings[',']}")
        digits = readings[mark]
    elif "." not in readings and marks().points > marks().commas:
        return fault(text, "has a decimal comma, but the file's other numbers have points")
    else:
        digits = next(iter(readings.values()))

    number = "-" * minus_signs + digits + (match["exponent"] or "")
    if kind is Kind.AMOUNT_OR_PERCENT:  # the unit is checked against the qualifier later
        return "$" * is_dollars + number + "%" * is_percent
    return number


def _readings(digits: str, kind: Kind) -> dict[str, str]:
    """The value under each decimal mark that fits."""
    readings = {}
    for mark, form in _WITH_DECIMAL_MARK.items():
        match = form.fullmatch(digits)
        if not match or not (match["whole"] or match["fraction"]):
            continue
        if kind is Kind.RATE and match["group"]:
            continue
        whole = re.sub(r"\D", "", match["whole"]) or "0"
        readings[mark] = f"{whole}.{match['fraction']}" if match["fraction"] else whole
    return readings


def _mark_for_either(digits: str, is_dollars: bool, marks: DecimalMarks) -> str | None:
    """Settles 1,234 and 1.234."""
    if marks.points and marks.commas:
        return None
    if marks.points or marks.commas:
        return "." if marks.points else ","
    return "." if marks.prefers_point or (is_dollars and "," in digits) else None
