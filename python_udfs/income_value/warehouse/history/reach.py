"""Which facts each group of marts reads. A group is restated wherever those have changed."""

from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import dataclass, fields
from datetime import date
from functools import cache

from income_value.warehouse.history.facts import (
    GROUP,
    LOAD,
    RMD_LOAD,
    SETTING,
    TABLE,
    Facts,
    Loads,
    Slot,
)
from income_value.warehouse.settings import Settings

CHECKS, POSITIONS, ROSTER, INDUSTRY = "checks", "positions", "roster", "industry"
DISTRIBUTIONS = "distributions"


@dataclass(frozen=True)
class Group:
    """Beside its own date's loads, a group reads these."""

    tables: tuple[str, ...] = ()
    settings: tuple[str, ...] = ()
    positions: bool = False  # and so all that settles them
    date_before: bool = False  # its positions
    previous_loads: bool = False  # each carrier's, whether it is there or missing
    subjects: tuple[str, ...] = ()  # the other kinds of load, of its own date

    @property
    def looks_back(self) -> bool:
        return self.positions or self.previous_loads


# By their dbt tags. A date chooses among these, and always has its checks and positions.
GROUPS = {
    "aum": Group(positions=True),
    "movements": Group(positions=True, date_before=True),
    "sizing": Group(positions=True),
    INDUSTRY: Group(("industry",), positions=True),
    "statements": Group(
        ("statement_rules", "fee_schedules", "other_assets"),
        ("commutation_rate_pct",),
        positions=True,
    ),
    "cash-flows": Group(positions=True),
    "shocks": Group(("shocks",), positions=True),
    DISTRIBUTIONS: Group(("retirement_accounts",), positions=True, subjects=(RMD_LOAD,)),
    ROSTER: Group(("roster",), positions=True),
    "payout-reserves": Group(
        ("reference_yields", "statutory_rates", "bucket_rates"),
        ("statutory_rate_pct", "statutory_table", "rate_ties"),
    ),
}
ALL_GROUPS = GROUPS | {
    POSITIONS: Group(settings=("carry_forward_days", "preferred_value"), positions=True),
    CHECKS: Group(
        settings=tuple(x.name for x in fields(Settings) if x.name.startswith("check_")),
        previous_loads=True,
    ),
}
REMEMBERED_TABLES = {x: name for name, group in ALL_GROUPS.items() for x in group.tables}
REMEMBERED_SETTINGS = {x: name for name, group in ALL_GROUPS.items() for x in group.settings}
_DATES_OF_A_RHYTHM = 3  # the `valuation_date` check looks at so many of a carrier's earlier dates

Restated = Mapping[tuple[str, date], bool]  # each group and date to clear, and whether to build it


def groups_on(facts: Facts, day: date) -> list[str]:
    return [CHECKS, POSITIONS, *facts.named(GROUP, day)] if facts.named(LOAD, day) else []


def is_year_end(day: date) -> bool:
    return (day.month, day.day) == (12, 31)


def groups_in_reach(facts: Facts, day: date, subject: str = LOAD) -> set[str]:
    """Those that a change on this date could restate, before its carriers are known."""
    if subject != LOAD:
        return {x for x in groups_on(facts, day) if subject in ALL_GROUPS[x].subjects}
    later = {x for after in facts.dates() if after > day for x in groups_on(facts, after)}
    return {
        CHECKS,
        POSITIONS,
        *facts.named(GROUP, day),
        *(x for x in later if ALL_GROUPS[x].looks_back),
    }


def restated(before: Facts, after: Facts, forced: date | None = None) -> Restated:
    """Every group of the `forced` date is restated, changed or not."""
    changed = {slot.valuation_date for slot, _ in before.values.items() ^ after.values.items()}
    first = min(changed | {forced or date.max})
    was, now = Reader(before), Reader(after)
    return {
        (group, day): group in groups_on(after, day)
        for day in sorted({*was.dates, *now.dates})
        if day >= first
        for group in ALL_GROUPS
        if day == forced or was.everything(group, day) != now.everything(group, day)
    }


def holdings_dates(plan: Restated) -> list[date]:
    """Those on which some group needs the positions worked out."""
    return sorted(
        {day for (x, day), is_built in plan.items() if is_built and ALL_GROUPS[x].positions}
    )


class Reader:
    def __init__(self, facts: Facts) -> None:
        self.facts, self.dates = facts, facts.dates()
        self._sources = cache(facts.sources)

    def date_before(self, day: date) -> date | None:
        at = bisect_left(self.dates, day)
        return self.dates[at - 1] if at else None

    def loads(self, name: str, day: date) -> Loads:
        group, facts = ALL_GROUPS[name], self.facts
        slots = [x for subject in (LOAD, *group.subjects) for x in facts.loads_on(day, subject)]
        if group.looks_back:
            slots += self._sources(day)
        if group.date_before and (before := self.date_before(day)):
            slots += self._sources(before)
        if group.previous_loads:
            slots += self._earlier(day, most=1)
        return {slot: facts.values[slot] for slot in slots}

    def everything(self, name: str, day: date) -> object:
        group = ALL_GROUPS[name]
        if name not in groups_on(self.facts, day):
            return self.facts.loads_on(day)  # so that a restated date never keeps a stale row
        return (
            self.loads(name, day),
            self._choices(group, day),
            group.positions and self._positions(day),
            group.date_before and self._positions(self.date_before(day)),
            group.previous_loads and self._earlier(day, _DATES_OF_A_RHYTHM),
        )

    def _positions(self, day: date | None) -> object:
        choices = [ALL_GROUPS[POSITIONS], ALL_GROUPS[ROSTER]]
        return day and (day, self._sources(day), [self._choices(x, day) for x in choices])

    def _choices(self, group: Group, day: date) -> list[str | None]:
        slots = [Slot(TABLE, day, x) for x in group.tables]
        slots += [Slot(SETTING, day, x) for x in group.settings]
        return [self.facts.get(slot) for slot in slots]

    def _earlier(self, day: date, most: int) -> list[Slot]:
        return [
            Slot(LOAD, earlier, carrier)
            for carrier in self.facts.named(LOAD, day)
            for earlier in self.facts.earlier_dates(carrier, day, most)
        ]
