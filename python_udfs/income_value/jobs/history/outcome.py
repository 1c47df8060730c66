"""What a change does to its date, in the figures that a summary shows."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from income_value.warehouse.history.facts import GROUP, LOAD, TABLE, Facts, Slot
from income_value.warehouse.history.ledger import Change
from income_value.warehouse.history.reach import Restated
from income_value.warehouse.load_checks import Doubt

LoadRows = list[dict[str, Any]]  # of marts.carrier_loads


@dataclass(frozen=True)
class Load:
    carrier: str
    valuation_date: date
    run_id: str
    contracts: int | None = None  # only valuations keep these two
    income_value: Decimal | None = None


@dataclass(frozen=True)
class LoadChange:
    carrier: str
    load: Load | None  # None if it is removed
    replaced: Load | None
    previous: Load | None  # the carrier's, on an earlier date


@dataclass(frozen=True)
class Outcome:
    action: str
    subject: str
    run_id: str
    valuation_date: date
    undoes: str | None
    loads: list[LoadChange]
    date_value: Decimal | None  # of all of the date's carriers
    previous_date: date | None
    previous_value: Decimal | None
    missing: list[Load]  # each missing carrier's last
    never_sent: list[str]  # expected carriers with no load on this date or before
    doubts: list[Doubt]  # on every date that was checked again
    raised: list[Doubt]  # those that this change must answer for
    marts: list[str]
    tables: list[str]
    other_dates: list[date]  # that are restated too

    @property
    def excused(self) -> list[Doubt]:
        return [doubt for doubt in self.doubts if doubt not in self.raised]


def loads_by_slot(rows: LoadRows) -> dict[Slot, Load]:
    return {
        Slot(LOAD, x["valuation_date"], x["carrier"]): Load(
            x["carrier"], x["valuation_date"], x["run_id"], x["contracts_valued"], x["income_value"]
        )
        for x in rows
    }


def outcome_of(
    change: Change,
    facts: tuple[Facts, Facts],
    loads: tuple[LoadRows, LoadRows],
    doubts: tuple[list[Doubt], list[Doubt]],
    restated: Restated,
    expected: Collection[str],
) -> Outcome:
    """Each pair is before the change and after it."""
    day, subject, (before, after) = change.valuation_date, change.subject, facts
    was, now = map(loads_by_slot, loads)
    is_valuation = subject == LOAD

    def load(totals: dict[Slot, Load], when: Facts, slot: Slot) -> Load | None:
        run_id = when.get(slot)
        return totals.get(slot, Load(slot.name, day, run_id)) if run_id else None

    def previous(carrier: str) -> Load | None:
        earlier = after.earlier_dates(carrier, day) if is_valuation else []
        return now[Slot(LOAD, earlier[0], carrier)] if earlier else None

    def value_on(day: date | None) -> Decimal | None:
        values = [x.income_value or Decimal() for x in now.values() if x.valuation_date == day]
        return sum(values, Decimal()) if values else None

    previous_date = max((x for x in after.dates() if x < day and is_valuation), default=None)
    has_loads = is_valuation and day in after.dates()
    # Another load's doubt is this change's only if that load was beyond doubt until now.
    doubted = {(x.valuation_date, x.carrier) for x in doubts[0]}
    doubted -= {(day, carrier) for carrier in change.carriers}
    return Outcome(
        change.action,
        subject,
        change.run_id,
        day,
        change.undoes,
        loads=[
            LoadChange(x, load(now, after, slot), load(was, before, slot), previous(x))
            for x in change.carriers
            if (slot := Slot(subject, day, x)) in change.entries
        ],
        date_value=value_on(day),
        previous_date=previous_date,
        previous_value=value_on(previous_date),
        missing=[now[slot] for slot in after.missing_on(day) if has_loads],
        never_sent=[
            x
            for x in expected
            if has_loads and x not in after.named(LOAD, day)
            if not after.earlier_dates(x, day) and not after.is_gone(x, day)
        ],
        doubts=doubts[1],
        raised=[
            x for x in doubts[1] if not x.accepted and (x.valuation_date, x.carrier) not in doubted
        ],
        marts=[*after.named(GROUP, day)] if has_loads else [],
        tables=[*after.named(TABLE, day)] if has_loads else [],
        other_dates=sorted({x for _, x in restated if x != day and x in after.dates()}),
    )
