"""The one way to change the warehouse: change its facts, and rebuild the dates that they touch."""

import contextlib
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from duckdb import DuckDBPyConnection
from pydantic import TypeAdapter

from income_value.errors import InputError
from income_value.jobs.building import Build, Progress, Turn, built_in
from income_value.jobs.history.outcome import Outcome, Total, outcome_of, totals_by_date
from income_value.warehouse.history.adoption import read_ledger
from income_value.warehouse.history.facts import (
    GONE,
    LOAD,
    SCOPE,
    SETTING,
    TABLE,
    Entries,
    Facts,
    Scope,
    Slot,
)
from income_value.warehouse.history.ledger import Change, record
from income_value.warehouse.history.loads import move_loads, rows_of_loads
from income_value.warehouse.history.reach import (
    DISTRIBUTIONS,
    REMEMBERED_TABLES,
    ROSTER,
    Reader,
    Restated,
    groups_in_reach,
    groups_on,
    holdings_dates,
    restated,
)
from income_value.warehouse.history.references import References
from income_value.warehouse.history.scopes import scopes_of
from income_value.warehouse.history.stored import StoredWriter
from income_value.warehouse.inputs import Inputs
from income_value.warehouse.landing import landed_books
from income_value.warehouse.load_checks import read_doubts
from income_value.warehouse.migration import positions
from income_value.warehouse.settings import Settings
from income_value.warehouse.sql import records

# With all that it reads, this group would bring in the RMD models, which need a book.
_SELECTIONS = {DISTRIBUTIONS: ["tag:distributions", "+int_tax__annuities"]}


class Revision:
    """Reads the ledger. A caller then has a change built, looks at it, and may publish it."""

    change: Change
    inputs: Inputs  # with what the change's date remembers
    _build: Build

    def __init__(self, turn: Turn, progress: Progress) -> None:
        self._turn, self._progress = turn, progress
        self.references = References()
        self._restated: Restated = {}
        self._scopes: dict[str, Scope] = {}
        with turn.reading() as warehouse:
            self.ledger = read_ledger(warehouse)
            standing = self.ledger.facts
            loads = rows_of_loads(warehouse, "carrier_loads", standing.values, standing)
            self._loads_before = records(warehouse, loads)
            self._doubts_before = read_doubts(warehouse, standing)

    @property
    def facts(self) -> Facts:
        """As they will be."""
        return self.ledger.facts.changed(self.change.entries)

    @property
    def groups(self) -> list[str]:
        """Those that are built on the change's own date."""
        day = self.change.valuation_date
        return [x for x in groups_on(self.facts, day) if self._restated.get((x, day))]

    @contextlib.contextmanager
    def built(
        self, change: Change, inputs: Inputs, book_selection: Sequence[str] = ()
    ) -> Iterator[DuckDBPyConnection]:
        """With a `book_selection`, the books are valued, and their loads join the change."""
        self.change, has_book = change, bool(book_selection)
        about = {"run_id": change.run_id, "action": change.action, "curve_can_wait": has_book}
        self.inputs = replace(
            inputs, about_the_run=about | {"adds_to_loads": change.action == "add"}
        )
        if not has_book:
            self._plan(self.facts)
        groups = self._groups_to_select(has_book)
        with self._turn.reading() as warehouse:
            self._totals_before = self._stored_totals(warehouse)
            if restates := change.subject == LOAD or bool(groups):
                self._remember(warehouse, groups)

        def read_history(warehouse: DuckDBPyConnection) -> None:
            if restates:
                self._store_history(warehouse, has_book)

        # Beside another subject's book, the groups are built from the stored valuations alone.
        restates_only = not has_book or (restates and change.subject != LOAD)
        selection = [
            x for group in sorted(groups) for x in _SELECTIONS.get(group, [f"+tag:{group}"])
        ]
        selection += book_selection or [
            "+stg_settings",
            "+run_inputs",
            "runs",
            "+int_restated_dates",
        ]
        with built_in(
            self._turn, self.inputs, self._progress, selection, read_history, not restates_only
        ) as self._build:
            if has_book:
                self._add_entries(self._loads_made())
            yield self._build.database

    def outcome(self, expected: Collection[str] = ()) -> Outcome:
        database, loads, doubts = self._build.database, list[dict[str, Any]](), []
        totals = dict(self._totals_before)
        if self.change.subject == LOAD:
            loads = records(database, "from intermediate.int_history__loads")
            doubts = read_doubts(database, self.facts)
            if held := holdings_dates(self._restated):
                totals |= dict.fromkeys(held, Total())
                totals |= totals_by_date(database, "intermediate.int_holdings")
        return outcome_of(
            self.change,
            (self.ledger.facts, self.facts),
            (self._loads_before, loads),
            (self._doubts_before, doubts),
            totals,
            self._restated,
            expected,
        )

    def accept_doubts(self, reason: str) -> None:
        self._add_entries({doubt.slot: reason for doubt in self.outcome().raised})

    def publish(self, then: Callable[[DuckDBPyConnection], None] = lambda _: None) -> None:
        def keep_history(warehouse: DuckDBPyConnection) -> None:
            record(warehouse, self.ledger, self.change)
            self.references.store(warehouse)
            move_loads(warehouse, self.ledger.facts, self.change)
            then(warehouse)

        self._build.publish(keep_history)

    def _stored_totals(self, warehouse: DuckDBPyConnection) -> dict[date, Total]:
        """Of the change's date and the one before, so that a long history costs nothing."""
        day = self.change.valuation_date
        since = Reader(self.ledger.facts).date_before(day) or day
        span = f"valuation_date between '{since}' and '{day}'"
        return totals_by_date(warehouse, f"(from {positions(warehouse)} where {span})")

    def _add_entries(self, entries: Entries) -> None:
        self.change = replace(self.change, entries={**self.change.entries, **entries})

    def _plan(self, after: Facts) -> None:
        forced = self.change.valuation_date if self.change.action == "rebuild" else None
        self._restated = restated(self.ledger.facts, after, forced)

    def _groups_to_select(self, has_book: bool) -> set[str]:
        """dbt starts before the books have said whose they are, and so which dates they touch."""
        if has_book:
            return groups_in_reach(self.facts, self.change.valuation_date, self.change.subject)
        return {group for (group, _), is_built in self._restated.items() if is_built}

    def _remember(self, warehouse: DuckDBPyConnection, groups: set[str]) -> None:
        facts, day = self.facts, self.change.valuation_date
        tables = {
            name: self.references.read(warehouse, Slot(TABLE, day, name), version)
            for name, version in facts.named(TABLE, day).items()
            if REMEMBERED_TABLES[name] in groups or name == ROSTER
        }
        gone = [{"carrier": x.name, "gone_from": x.valuation_date} for x in facts.of_kind(GONE)]
        settings = {
            "valuation_date": day,
            **self.inputs.settings.given(),
            **facts.named(SETTING, day),
        }
        self.inputs = replace(
            self.inputs,
            settings=TypeAdapter(Settings).validate_python(settings),
            tables={**self.inputs.tables, **tables, "gone_carriers": gone},
        )

    def _store_history(self, warehouse: DuckDBPyConnection, has_book: bool) -> None:
        day, run_id, stored_facts = self.change.valuation_date, self.change.run_id, self.facts
        after = stored_facts
        if has_book and self.change.subject != LOAD:
            # Whichever carriers the book has, it restates the same groups.
            after = stored_facts.changed(self._entries_of_loads([""]))
            self._plan(after)
        elif has_book:
            # The models settle which of these names are loads. Too many only rebuilds more.
            self._scopes = scopes_of(
                warehouse, landed_books(self.inputs, self._turn.workspace), self.ledger.facts, day
            )
            after = stored_facts.changed(self._entries_of_loads(self._scopes))
            self._plan(after)
        readers = [Reader(after), Reader(stored_facts)]
        read = {
            slot: load_id
            for reader in readers
            for key, is_built in self._restated.items()
            if is_built
            for slot, load_id in reader.loads(*key).items()
            if load_id != run_id
        }
        stored = StoredWriter(warehouse, self._turn.workspace, self.ledger.facts)
        stored.loads(stored_facts, read)
        stored.dates(after, self._restated, day, self.references)

    def _loads_made(self) -> Entries:
        query = "select carrier from intermediate.int_restated_books"
        carriers = [carrier for (carrier,) in self._build.database.execute(query).fetchall()]
        if self.change.subject == LOAD:
            _refuse_respelled_carriers(carriers, self.ledger.facts, self.change)
        return self._entries_of_loads(carriers)

    def _entries_of_loads(self, carriers: Collection[str]) -> Entries:
        day, subject = self.change.valuation_date, self.change.subject
        loads = {Slot(subject, day, carrier): self.change.run_id for carrier in carriers}
        return loads | {
            Slot(SCOPE, day, x): str(y) for x, y in self._scopes.items() if x in carriers
        }


def _refuse_respelled_carriers(carriers: list[str], facts: Facts, change: Change) -> None:
    """Keys are exact, so ACME would be added beside Acme and the book counted twice."""
    day = change.valuation_date
    others = {name.lower(): name for name in facts.named(LOAD, day) if name not in carriers}
    if given := next((name for name in carriers if name.lower() in others), None):
        raise InputError(
            f'The carrier "{given}" is already in the warehouse for {day} as '
            f'"{others[given.lower()]}". Spell it the same way, so that its book is not counted '
            "twice."
        )
