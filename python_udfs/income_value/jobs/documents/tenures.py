"""The days of a period for which each household held each contract, and at what value."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal
from itertools import groupby
from typing import NamedTuple

from income_value.jobs.documents.periods import Period

_DAY = timedelta(days=1)


class Holding(NamedTuple):
    """A row of holdings.sql."""

    valuation_date: date
    distributor_key: str
    distributor: str
    household_id: str
    advisor_id: str
    carrier: str
    contract_id: str
    standing: str
    income_value: Decimal | None
    loaded_on: date
    issue_date: date | None
    ended_on: date | None

    @property
    def household(self) -> tuple[str, str]:
        return self.distributor_key, self.household_id


@dataclass(frozen=True)
class Tenure:
    """An unbroken run of month-ends on which a contract had one household and one advisor."""

    holdings: Sequence[Holding]
    first_day: date
    last_day: date  # the period's eve, if it had gone before the first month-end

    @property
    def latest(self) -> Holding:
        return self.holdings[-1]

    def billed(self, is_average: bool) -> list[Holding]:
        """Those whose values it is billed on."""
        valued = [x for x in self.holdings if x.income_value is not None]
        return valued if is_average else valued[-1:]

    def value(self, is_average: bool) -> Decimal:
        values = [x.income_value or Decimal(0) for x in self.billed(is_average)]
        mean = sum(values, Decimal(0)) / max(len(values), 1)
        return mean.quantize(Decimal("0.01"), ROUND_HALF_UP)


def tenures_in(period: Period, dates: Sequence[date], holdings: Sequence[Holding]) -> list[Tenure]:
    """`dates` are the period's month-ends, after its opening date if the warehouse has one."""
    on_dates = (x for x in holdings if x.valuation_date in dates)
    return [
        tenure
        for _, rows in groupby(on_dates, lambda x: (x.carrier, x.contract_id))
        for tenure in _of_contract(period, dates, _one_a_date(list(rows)))
    ]


def _one_a_date(rows: list[Holding]) -> dict[date, Holding]:
    """A contract can have a rejected row beside its value."""
    return {x.valuation_date: x for x in sorted(rows, key=lambda x: x.standing == "valued")}


def _of_contract(
    period: Period, dates: Sequence[date], rows: dict[date, Holding]
) -> Iterator[Tenure]:
    def owner(at: int) -> tuple[str, ...] | None:
        row = rows.get(dates[at])
        return (*row.household, row.advisor_id) if row and row.income_value != 0 else None

    for owned_by, places in groupby(range(len(dates)), owner):
        if owned_by is None:
            continue
        run = list(places)
        held = [rows[dates[at]] for at in run]
        first, last, issued = run[0], run[-1], held[0].issue_date
        is_new = issued is not None and not any(day < dates[first] for day in rows)

        # Where the day is not known, the client has the benefit of the doubt.
        if is_new and issued and issued >= period.start:
            first_day = min(issued, dates[first])
        elif first == 0:
            first_day = period.start
        elif owner(first - 1):  # it changed hands, and no day is billed twice
            first_day = _through(period, dates[first - 1]) + _DAY
        else:
            first_day = dates[first]

        last_day = _through(period, dates[last])
        after = rows.get(dates[last + 1]) if last + 1 < len(dates) else None
        if after and after.income_value == 0 and after.ended_on:
            last_day = max(min(after.ended_on, after.valuation_date), period.eve)
        yield Tenure(held, first_day, min(last_day, period.end))


def _through(period: Period, valuation_date: date) -> date:
    """The end of the month that it stands for."""
    return min(x for x in (period.eve, *period.month_ends) if x >= valuation_date)
