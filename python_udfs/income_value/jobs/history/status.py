"""Where each date stands with each carrier."""

import calendar
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from pathlib import Path

from duckdb import DuckDBPyConnection

from income_value.jobs.history.outcome import Total, loads_by_slot, totals_by_date
from income_value.jobs.project.description import Job
from income_value.jobs.project.project_file import Project
from income_value.warehouse.dbt_marts import use_dbt_marts
from income_value.warehouse.history.adoption import read_ledger
from income_value.warehouse.history.facts import LOAD, Facts, Slot
from income_value.warehouse.history.ledger import Ledger
from income_value.warehouse.history.loads import rows_of_loads
from income_value.warehouse.landing import sha256_of
from income_value.warehouse.load_checks import Doubt, read_doubts
from income_value.warehouse.migration import positions
from income_value.warehouse.sql import records
from income_value.warehouse.store import reading, require_history, require_warehouse

_MONTHS_SEARCHED = 24


@dataclass(frozen=True)
class CarrierStatus:
    carrier: str
    state: str  # ok, partial, doubtful, accepted, late or gone
    contracts: int | None = None
    income_value: Decimal | None = None
    run_id: str | None = None
    last_reported_date: date | None = None
    is_carried: bool = False


@dataclass(frozen=True)
class DateStatus:
    valuation_date: date
    carriers: list[CarrierStatus]
    income_value: Decimal
    doubts: list[Doubt]
    waiting_files: list[Path]  # they have arrived, and no run that stands has taken them


@dataclass(frozen=True)
class RunStatus:
    run_id: str
    action: str
    subject: str
    valuation_date: date
    changed_at: datetime
    carriers: list[str]
    reason: str | None
    undoes: str | None
    is_undone: bool


@dataclass(frozen=True)
class Status:
    dates: list[DateStatus]
    runs: list[RunStatus]


def status_of(project: Project, job: Job, as_of: date | None, most_dates: int) -> Status:
    """The latest dates, up to `as_of`. A month-end counts once a file has come for it."""
    if not project.path:
        require_warehouse(job.warehouse)
    with reading(job.warehouse, job.wait_seconds) as connection:
        require_history(connection)
        use_dbt_marts(connection)
        ledger = read_ledger(connection)
        facts = ledger.facts
        loads = loads_by_slot(
            records(connection, rows_of_loads(connection, "carrier_loads", facts.values, facts))
        )
        totals = totals_by_date(connection, positions(connection))
        doubts, taken = read_doubts(connection, facts), _files_taken(connection, ledger)

    due = {*facts.dates(), *([as_of] if as_of else [])}
    due |= {day for day in _month_ends(facts) if project.arrived(day)}
    dates = []
    for day in sorted(x for x in due if x <= (as_of or date.max))[-most_dates:]:
        of_date = [doubt for doubt in doubts if doubt.valuation_date == day]
        carriers, total = [], totals.get(day, Total())
        missing = {slot.name for slot in facts.missing_on(day)}
        for name in sorted({*facts.carriers, *job.carriers}):
            last = max(facts.earlier_dates(name, day), default=None)
            if load := loads.get(Slot(LOAD, day, name)):
                state = _state([doubt for doubt in of_date if doubt.carrier == name])
                state = "partial" if state == "ok" and name in missing else state
                carriers.append(
                    CarrierStatus(
                        name,
                        state,
                        load.contracts,
                        load.income_value,
                        load.run_id,
                        day,
                        name in total.carried,
                    )
                )
            elif last or name in job.carriers:
                state = "gone" if facts.is_gone(name, day) else "late"
                carriers.append(
                    CarrierStatus(
                        name, state, last_reported_date=last, is_carried=name in total.carried
                    )
                )
        waiting = [path for path in project.arrived(day) if (day, sha256_of(path)) not in taken]
        dates.append(DateStatus(day, carriers, total.income_value, of_date, waiting))
    runs = [
        RunStatus(
            *(x.run_id, x.action, x.subject, x.valuation_date, x.changed_at, x.carriers),
            *(x.reason, x.undoes, x.run_id in ledger.undone),
        )
        for x in ledger.changes
    ]
    return Status(dates, runs)


def _state(doubts: list[Doubt]) -> str:
    if not doubts:
        return "ok"
    return "accepted" if all(doubt.accepted for doubt in doubts) else "doubtful"


def _files_taken(warehouse: DuckDBPyConnection, ledger: Ledger) -> set[tuple[date, str]]:
    dates = {x.run_id: x.valuation_date for x in ledger.standing() if x.subject == LOAD}
    query = "select run_id, sha256 from marts.run_inputs where input_role = 'book'"
    files = warehouse.execute(query).fetchall() if dates else []
    return {(dates[run_id], sha256) for run_id, sha256 in files if run_id in dates}


def _month_ends(facts: Facts) -> Iterator[date]:
    """From the warehouse's first date to this month."""
    today = date.today()
    day = min(facts.dates(), default=today - timedelta(days=31 * _MONTHS_SEARCHED))
    while day <= today:
        yield (day := day.replace(day=calendar.monthrange(day.year, day.month)[1]))
        day += timedelta(days=1)
