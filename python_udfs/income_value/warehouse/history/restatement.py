"""Which facts each group of marts reads. A group is restated wherever those have changed."""

from bisect import bisect_left
from collections.abc import Collection, Mapping
from datetime import date
from functools import cache

from income_value.catalogue.groups import ALL_GROUPS, CHECKS, EVENTS, POSITIONS, ROSTER
from income_value.catalogue.option import Option
from income_value.catalogue.options import remembered_by
from income_value.warehouse.history.facts import GROUP, LOAD, SETTING, TABLE, FactKey, Facts, Loads

_DATES_OF_A_RHYTHM = 3  # the `valuation_date` check looks at so many of a carrier's earlier dates

Restated = Mapping[tuple[str, date], bool]  # each group and date to clear, and whether to build it


def groups_on(facts: Facts, day: date) -> list[str]:
    always = [CHECKS, POSITIONS, EVENTS]
    return [*always, *facts.named(GROUP, day)] if facts.named(LOAD, day) else []


def is_year_end(day: date) -> bool:
    return (day.month, day.day) == (12, 31)


def key_of(option: Option, day: date) -> FactKey:
    """Where a date remembers a table or a setting."""
    return FactKey(TABLE if option.reader else SETTING, day, option.name)


def restated(
    before: Facts,
    after: Facts,
    forced: date | None = None,
    reopened: Collection[tuple[str, date]] = (),
) -> Restated:
    """Every group of the `forced` date is restated, changed or not, and so are those `reopened`."""
    changed = {fact.first_date for fact in after.changed_from(before)}
    first = min(changed | {forced or date.max})
    was, now = Dependencies(before), Dependencies(after)
    keys = [
        (group, day)
        for day in sorted({*was.dates, *now.dates})
        if day >= first
        for group in ALL_GROUPS
        if day == forced or was.everything(group, day) != now.everything(group, day)
    ]
    # A build sees only the events that it makes.
    keys += [(EVENTS, day) for group, day in keys if ALL_GROUPS[group].reads_date_before]
    return {(group, day): group in groups_on(after, day) for group, day in (*keys, *reopened)}


def holdings_dates(plan: Restated) -> list[date]:
    """Those on which some group needs the positions worked out."""
    return sorted(
        {day for (x, day), is_built in plan.items() if is_built and ALL_GROUPS[x].reads_positions}
    )


class Dependencies:
    """What each group reads of these facts, on each date."""

    def __init__(self, facts: Facts) -> None:
        self.facts, self.dates = facts, facts.dates()
        self._sources = cache(facts.sources)

    def date_before(self, day: date) -> date | None:
        at = bisect_left(self.dates, day)
        return self.dates[at - 1] if at else None

    def loads(self, name: str, day: date) -> Loads:
        group, facts = ALL_GROUPS[name], self.facts
        fact_keys = [
            x for subject in (LOAD, *group.reads_subjects) for x in facts.loads_on(day, subject)
        ]
        if group.looks_back:
            fact_keys += self._sources(day)
        # A check needs the last load of a carrier whose book has just gone to another.
        looks_further = group.reads_date_before or group.reads_previous_loads
        if looks_further and (before := self.date_before(day)):
            fact_keys += self._sources(before)
        if group.reads_previous_loads:
            fact_keys += self._earlier(day, most=1)
        return {fact: facts.values[fact] for fact in fact_keys}

    def everything(self, name: str, day: date) -> object:
        group = ALL_GROUPS[name]
        if name not in groups_on(self.facts, day):
            return self.facts.loads_on(day)  # so that a restated date never keeps a stale row
        return (
            self.loads(name, day),
            self._choices(name, day),
            group.looks_back and self.facts.events_through(day),
            group.reads_positions and self._positions(day),
            group.reads_date_before and self._positions(self.date_before(day)),
            group.reads_previous_loads and self._earlier(day, _DATES_OF_A_RHYTHM),
        )

    def _positions(self, day: date | None) -> object:
        choices = [POSITIONS, ROSTER]
        return day and (day, self._sources(day), [self._choices(x, day) for x in choices])

    def _choices(self, name: str, day: date) -> list[str | None]:
        return [self.facts.get(key_of(option, day)) for option in remembered_by(name)]

    def _earlier(self, day: date, most: int) -> list[FactKey]:
        return [
            FactKey(LOAD, earlier, carrier)
            for carrier in self.facts.named(LOAD, day)
            for earlier in self.facts.earlier_dates(carrier, day, most)
        ]
