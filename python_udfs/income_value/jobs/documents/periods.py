"""A month or a quarter that is billed."""

import calendar
import re
from dataclasses import dataclass
from datetime import date, timedelta

from income_value.errors import InputError


@dataclass(frozen=True)
class Period:
    start: date
    months: int

    @classmethod
    def parse(cls, text: str) -> "Period":
        given = re.fullmatch(r"(19\d\d|2[01]\d\d)(?:[- ]?Q([1-4])|-(0[1-9]|1[0-2]))", text.upper())
        if not given:
            raise InputError(f'"{text}" is not a quarter such as 2025-Q4, nor a month as 2025-12.')
        year, quarter, month = given.groups()
        first_month = 3 * int(quarter) - 2 if quarter else int(month)
        return cls(date(int(year), first_month, 1), 3 if quarter else 1)

    @property
    def month_ends(self) -> list[date]:
        year, months = self.start.year, range(self.start.month, self.start.month + self.months)
        return [date(year, x, calendar.monthrange(year, x)[1]) for x in months]

    @property
    def eve(self) -> date:
        return self.start - timedelta(days=1)

    @property
    def end(self) -> date:
        return self.month_ends[-1]

    @property
    def days(self) -> int:
        return (self.end - self.eve).days

    @property
    def previous(self) -> "Period":
        return Period(self.eve.replace(month=self.eve.month - self.months + 1, day=1), self.months)

    def overlaps(self, other: "Period") -> bool:
        return self.start <= other.end and other.start <= self.end

    def __str__(self) -> str:
        if self.months == 1:
            return f"{self.start:%Y-%m}"
        return f"{self.start.year}-Q{self.end.month // 3}"
