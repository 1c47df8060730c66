"""Which facts each group of marts reads. A group is restated wherever those have changed."""

from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import dataclass, fields
from datetime import date

from income_value.warehouse.history.facts import GROUP, LOAD, SETTING, TABLE, Facts, Loads, Slot
from income_value.warehouse.settings import Settings

CHECKS = "checks"


@dataclass(frozen=True)
class Group:
    """Beside its own date's loads, a group reads these."""

    tables: tuple[str, ...] = ()
    settings: tuple[str, ...] = ()
    date_before: bool = False
    missing_carriers: bool = False  # their last loads
    previous_loads: bool = False  # of the carriers that are there

    @property
    def looks_back(self) -> bool:
        return self.date_before or self.missing_carriers or self.previous_loads


# By their dbt tags. A date chooses among these, and always has the checks.
GROUPS = {
    "aum": Group(missing_carriers=True),
    "movements": Group(date_before=True),
    "sizing": Group(),
    "statements": Group(
        ("statement_rules", "fee_schedules", "other_assets"),
        ("commutation_rate_pct",),
        missing_carriers=True,
    ),
    "cash-flows": Group(),
    "shocks": Group(),
    "payout-reserves": Group(
        ("reference_yields", "statutory_rates"),
        ("statutory_rate_pct", "statutory_table", "rate_ties"),
    ),
}
ALL_GROUPS = GROUPS | {
    CHECKS: Group(
        settings=tuple(x.name for x in fields(Settings) if x.name.startswith("check_")),
        missing_carriers=True,
        previous_loads=True,
    )
}
REMEMBERED_TABLES = {x: name for name, group in ALL_GROUPS.items() for x in group.tables}
REMEMBERED_SETTINGS = {x: name for name, group in ALL_GROUPS.items() for x in group.settings}
_DATES_OF_A_RHYTHM = 3  # the `valuation_date` check looks at so many of a carrier's earlier dates

Restated = Mapping[tuple[str, date], bool]  # each group and date to clear, and whether to build it


def groups_on(facts: Facts, day: date) -> list[str]:
    return [CHECKS, *facts.named(GROUP, day)] if facts.named(LOAD, day) else []


def groups_in_reach(facts: Facts, day: date) -> set[str]:
    """Those that a change on this date could restate, before its carriers are known."""
    later = {x for after in facts.dates() if after > day for x in groups_on(facts, after)}
    return {CHECKS, *facts.named(GROUP, day), *(x for x in later if ALL_GROUPS[x].looks_back)}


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


class Reader:
    def __init__(self, facts: Facts) -> None:
        self.facts, self.dates = facts, facts.dates()

    def loads(self, name: str, day: date) -> Loads:
        group, facts = ALL_GROUPS[name], self.facts
        loads = facts.loads_on(day)
        if group.date_before and (at := bisect_left(self.dates, day)):
            loads |= facts.loads_on(self.dates[at - 1])
        if group.missing_carriers:
            loads |= facts.missing_on(day)
        if group.previous_loads:
            loads |= {slot: facts.values[slot] for slot in self._earlier(day, most=1)}
        return loads

    def everything(self, name: str, day: date) -> object:
        group, facts = ALL_GROUPS[name], self.facts
        if name not in groups_on(facts, day):
            return facts.loads_on(day)  # so that a restated date never keeps a stale row
        return (
            self.loads(name, day),
            [facts.get(Slot(TABLE, day, table)) for table in group.tables],
            [facts.get(Slot(SETTING, day, setting)) for setting in group.settings],
            group.previous_loads and self._earlier(day, _DATES_OF_A_RHYTHM),
        )

    def _earlier(self, day: date, most: int) -> list[Slot]:
        return [
            Slot(LOAD, earlier, carrier)
            for carrier in self.facts.named(LOAD, day)
            for earlier in self.facts.earlier_dates(carrier, day, most)
        ]
