"""Every change that the warehouse has had, from which its facts at any moment follow."""

import uuid
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from datetime import UTC, date, datetime
from functools import cached_property

import pyarrow as pa
from duckdb import DuckDBPyConnection

from income_value.errors import InputError, WarehouseError
from income_value.warehouse.history.facts import LOAD, Entries, FactKey, Facts
from income_value.warehouse.marts import FORMAT_VERSION
from income_value.warehouse.sql import ensure_table, has_table, records

_TABLES = """
    create schema if not exists history;
    create table if not exists history.changes (
        change_number integer not null,
        action varchar not null,
        valuation_date date not null,
        subject varchar not null,
        run_id varchar not null,
        changed_at timestamp not null,
        reason varchar,
        undoes varchar,
        is_whole boolean not null
    );
    create table if not exists history.entries (
        change_number integer not null,
        kind varchar not null,
        valuation_date date not null,
        name varchar not null,
        value varchar
    )
"""
_SHORTEST_ID = 4


@dataclass(frozen=True)
class Change:
    action: str  # the command
    valuation_date: date
    entries: Entries
    subject: str = LOAD
    run_id: str = field(default_factory=lambda: str(uuid.uuid4()))
    changed_at: datetime = field(default_factory=lambda: datetime.now(UTC).replace(tzinfo=None))
    reason: str | None = None
    undoes: str | None = None  # a run id
    is_whole: bool = True  # false if its date's loads were replaced before any were kept
    format_version: int | None = None  # of the release that recorded it, from format 4 on

    @property
    def carriers(self) -> list[str]:
        """Those whose loads it made, replaced or removed."""
        return sorted({fact.name for fact in self.entries if fact.kind == self.subject})


@dataclass(frozen=True)
class Ledger:
    changes: Sequence[Change] = ()
    recorded: int = 0  # how many of them the warehouse holds; the rest have just been adopted

    @cached_property
    def facts(self) -> Facts:
        return self._facts_of(self.changes)

    @cached_property
    def undone(self) -> set[str]:
        return {change.undoes for change in self.changes if change.undoes}

    @cached_property
    def dates_in_this_format(self) -> set[date]:
        """A migration keeps a date's rows as they were. Its next load works them out again."""
        current = (x for x in self.changes if x.format_version == FORMAT_VERSION)
        return {x.valuation_date for x in current if x.subject == LOAD and x.carriers}

    def before(self, change: Change) -> Facts:
        earlier = self.changes[: self.changes.index(change)]
        place = change.subject, change.valuation_date
        on_its_date = [x for x in earlier if (x.subject, x.valuation_date) == place]
        if on_its_date:
            _require_whole(on_its_date[-1])
        return self._facts_of(earlier)

    def after(self, change: Change) -> Facts:
        _require_whole(change)
        return self._facts_of(self.changes[: self.changes.index(change) + 1])

    def standing(self) -> list[Change]:
        """Those that are neither taken back nor the taking back."""
        return [x for x in self.changes if not x.undoes and x.run_id not in self.undone]

    def find(self, run_id: str) -> Change:
        """By its id, or the start of it."""
        found = [x for x in self.changes if x.run_id.startswith(run_id.strip().lower())]
        if len(run_id.strip()) < _SHORTEST_ID or len(found) > 1:
            raise InputError(f'"{run_id}" is too little of a run id. Give more of it.')
        if not found:
            raise InputError(
                f'The warehouse has no run "{run_id}". `income-value status` lists them.'
            )
        return found[0]

    @staticmethod
    def _facts_of(changes: Sequence[Change]) -> Facts:
        return Facts({fact: x for change in changes for fact, x in change.entries.items()})


def _require_whole(change: Change) -> None:
    if not change.is_whole:
        raise InputError(
            f"The values of run {change.run_id[:8]} were replaced before the warehouse kept what "
            f"it replaced. To remove a load, use `withdraw --as-of {change.valuation_date}`."
        )


def recorded_changes(warehouse: DuckDBPyConnection) -> list[Change]:
    if not has_table(warehouse, "history", "changes"):
        return []
    entries: dict[int, dict[FactKey, str | None]] = defaultdict(dict)
    for number, kind, day, name, value in warehouse.execute(
        "select change_number, kind, valuation_date, name, value from history.entries"
    ).fetchall():
        entries[number][FactKey(kind, day, name)] = value
    return [
        Change(entries=entries[row.pop("change_number")], **row)
        for row in records(warehouse, "from history.changes order by change_number")
    ]


def record(warehouse: DuckDBPyConnection, ledger: Ledger, change: Change) -> None:
    """Appends the change, after any that the ledger has adopted."""
    warehouse.execute(_TABLES)
    ensure_table(warehouse, "history.changes", {"format_version": "integer"})
    [(count, last)] = warehouse.execute(
        "select count(*), coalesce(max(change_number), 0) from history.changes"
    ).fetchall()
    if count != ledger.recorded:
        raise WarehouseError("The warehouse was changed during this build. Run it again.")
    change = replace(change, format_version=FORMAT_VERSION)
    numbered = list(enumerate([*ledger.changes[count:], change], start=last + 1))
    columns = [x.name for x in fields(Change) if x.name != "entries"]
    tables = {
        "changes": [
            {"change_number": n} | {c: getattr(x, c) for c in columns} for n, x in numbered
        ],
        "entries": [
            {"change_number": n, **fact._asdict(), "value": value}
            for n, x in numbered
            for fact, value in x.entries.items()
        ],
    }
    for name, rows in tables.items():
        if rows:
            warehouse.from_arrow(pa.Table.from_pylist(rows)).insert_into(f"history.{name}")
