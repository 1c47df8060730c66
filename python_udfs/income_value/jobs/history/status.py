"""Where each date stands with each carrier."""

import calendar
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from decimal import Decimal
from pathlib import Path

from duckdb import DuckDBPyConnection

from income_value.jobs.history.outcome import Total, as_counted, standing_loads, totals_by_date
from income_value.jobs.history.tables_used import TablesUsed
from income_value.jobs.project.description import Job
from income_value.jobs.project.project_file import Project
from income_value.warehouse.dbt_marts import use_dbt_marts
from income_value.warehouse.history.adoption import read_ledger
from income_value.warehouse.history.facts import LOAD, FactKey
from income_value.warehouse.history.ledger import Ledger
from income_value.warehouse.landing import sha256_of
from income_value.warehouse.load_checks import Doubt, read_doubts
from income_value.warehouse.migration import positions
from income_value.warehouse.snapshots.writing import is_stale
from income_value.warehouse.store import reading, require_history, require_warehouse

_YEARS_SEARCHED = 10  # before the first date


@dataclass(frozen=True)
class CarrierStatus:
    carrier: str
    state: str  # ok, partial, doubtful, accepted, late or gone
    contracts: int | None = None
    income_value: Decimal | None = None
    run_id: str | None = None
    last_reported_date: date | None = None
    is_carried: bool = False
    rows_rejected: int | None = None


@dataclass(frozen=True)
class DateStatus:
    valuation_date: date
    carriers: list[CarrierStatus]
    income_value: Decimal
    doubts: list[Doubt]
    waiting_files: list[Path]  # they have arrived, and no run that stands has taken them
    newer_tables: Mapping[str, Path] = field(default_factory=dict)  # than those that it used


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
    earlier_waiting_files: dict[str, list[Path]]  # by date, of those before `dates`
    stale_snapshots: Sequence[Path | str] = ()  # the project's that lack the latest change


def status_of(project: Project, job: Job, as_of: date | None, most_dates: int) -> Status:
    """The latest dates, up to `as_of`. A month-end counts once a file has come for it."""
    if not project.path:
        require_warehouse(job.warehouse)
    with reading(job.warehouse, job.wait_seconds) as connection:
        require_history(connection)
        use_dbt_marts(connection)
        ledger = read_ledger(connection)
        facts = ledger.facts
        totals = totals_by_date(connection, positions(connection))
        loads = as_counted(standing_loads(connection, facts), totals)
        tables = TablesUsed(connection, ledger)
        doubts = read_doubts(connection, facts, with_contracts=True)
        taken = _files_taken(connection, ledger)
        behind = [x for x in job.snapshot if ledger.changes and is_stale(x, connection)]
        stale = [x if isinstance(x, Path) else str(x) for x in behind]

    due = {*facts.dates(), *([as_of] if as_of else [])}
    due |= set(_month_ends_with_files(project, ledger))
    days, dates = sorted(x for x in due if x <= (as_of or date.max)), []
    waiting = _waiting_files(project, days, taken)
    for day in days[-most_dates:]:
        of_date = [doubt for doubt in doubts if doubt.valuation_date == day]
        carriers, total = [], totals.get(day, Total())
        missing = {fact.name for fact in facts.missing_on(day)}
        for name in sorted({*facts.carriers, *job.carriers}):
            last = max(facts.earlier_dates(name, day), default=None)
            if load := loads.get(FactKey(LOAD, day, name)):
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
                        load.rows_rejected,
                    )
                )
            elif last or name in job.carriers:
                state = "gone" if facts.is_gone(name, day) else "late"
                carriers.append(
                    CarrierStatus(
                        name, state, last_reported_date=last, is_carried=name in total.carried
                    )
                )
        newer = tables.newer_in(project, day)
        dates.append(DateStatus(day, carriers, total.income_value, of_date, waiting[day], newer))
    runs = [
        RunStatus(
            *(x.run_id, x.action, x.subject, x.valuation_date, x.changed_at, x.carriers),
            *(x.reason, x.undoes, x.run_id in ledger.undone),
        )
        for x in ledger.changes
    ]
    earlier_files = {str(x): waiting[x] for x in days[:-most_dates] if waiting[x]}
    return Status(dates, runs, earlier_files, stale)


def _waiting_files(
    project: Project, days: list[date], taken: set[tuple[date, str]]
) -> dict[date, list[Path]]:
    """A pattern with no year also finds a later date's file, which that date has dealt with."""
    waiting, dealt_with, loaded = {}, set[Path](), {day for day, _ in taken}
    for day in reversed(days):
        files = [path for path in project.arrived(day) if path not in dealt_with]
        waiting[day] = [x for x in files if day not in loaded or (day, sha256_of(x)) not in taken]
        dealt_with |= {*files} - {*waiting[day]}
    return waiting


def _state(doubts: list[Doubt]) -> str:
    if not doubts:
        return "ok"
    return "accepted" if all(doubt.accepted for doubt in doubts) else "doubtful"


def _files_taken(warehouse: DuckDBPyConnection, ledger: Ledger) -> set[tuple[date, str]]:
    dates = {x.run_id: x.valuation_date for x in ledger.standing() if x.subject == LOAD}
    query = "select run_id, sha256 from marts.run_inputs where input_role = 'book'"
    files = warehouse.execute(query).fetchall() if dates else []
    return {(dates[run_id], sha256) for run_id, sha256 in files if run_id in dates}


def _month_ends_with_files(project: Project, ledger: Ledger) -> Iterator[date]:
    first = min(ledger.facts.dates(), default=date.today())
    forgotten = (x.valuation_date for x in ledger.changes if x.action == "forget")
    start = max([date(first.year - _YEARS_SEARCHED, 1, 1), *forgotten])
    # A pattern with no year, or no month, finds a later date's file under earlier ones too.
    seen = {path for day in ledger.facts.dates() for path in project.arrived(day)}
    for day in reversed(list(_month_ends(min(start, first)))):
        files = set(project.arrived(day))
        if files if day >= first else files - seen:
            yield day
        seen |= files


def _month_ends(day: date) -> Iterator[date]:
    """From that day's month to this one."""
    today = date.today()
    while day <= today:
        yield (day := day.replace(day=calendar.monthrange(day.year, day.month)[1]))
        day += timedelta(days=1)
