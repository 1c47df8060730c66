"""Amounts and dates, as a client's documents write them."""

from datetime import date
from decimal import Decimal
from string import ascii_lowercase

from income_value.reports.amounts import exact_dollars

NOT_KNOWN = "\N{EM DASH}"


def money(amount: Decimal | None, signed: bool = False) -> str:
    return NOT_KNOWN if amount is None else exact_dollars(amount, signed)


def long_date(day: date) -> str:
    return f"{day:%B} {day.day}, {day.year}"


def short_date(day: date) -> str:
    return f"{day:%b} {day.day}, {day.year}"


class Footnotes:
    """Lettered as they are first used. A digit would run into the amount that it follows."""

    def __init__(self) -> None:
        self.texts: list[str] = []

    def marks(self, *texts: str | None) -> str:
        used = [text for text in texts if text]
        self.texts += [text for text in used if text not in self.texts]
        return ",".join(ascii_lowercase[self.texts.index(text) % 26] for text in used)
