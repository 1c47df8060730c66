"""Amounts and dates, as a client's documents write them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from string import ascii_lowercase

from income_value.reports.amounts import exact_dollars

NOT_KNOWN = "\N{EM DASH}"
OFF_STANDARD = (
    "Not on the standard basis: it uses other interest rates or life expectancies than the "
    "industry's, so it may differ from the insurer's figure."
)


@dataclass(frozen=True)
class Addressee:
    address: Sequence[str] = ()  # its lines, from the name
    advisors: Sequence[str] = ()

    def details(self) -> list[tuple[str, str]]:
        return [("Your advisor", name) for name in self.advisors]


def stale(valued_on: date) -> str:
    return f"The insurer's latest value is an old one, of {long_date(valued_on)}."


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
