"""A change to the warehouse's facts, with all that it restates."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

from duckdb import DuckDBPyConnection

from income_value.warehouse.history.erasure import erase_dates
from income_value.warehouse.history.facts import (
    EVERY_DATE,
    LOAD,
    SCOPE,
    Entries,
    FactKey,
    Facts,
    Scope,
)
from income_value.warehouse.history.ledger import Change, Ledger, record
from income_value.warehouse.history.loads import move_loads
from income_value.warehouse.history.references import References
from income_value.warehouse.history.restatement import Restated, groups_on, restated
from income_value.warehouse.names import name_key


@dataclass(frozen=True)
class Revision:
    ledger: Ledger  # as it stands before the change
    change: Change
    references: References = field(default_factory=References)
    # The carriers that its books name. The models settle which of them are loads.
    senders: Mapping[str, Scope | None] = field(default_factory=dict)
    reopened: Collection[
        tuple[str, date]
    ] = ()  # groups and dates that only the rows show it to reach

    @cached_property
    def facts(self) -> Facts:
        """As they will be, so far as the change is known."""
        return self.ledger.facts.changed(self.change.entries)

    @cached_property
    def expected_facts(self) -> Facts:
        """Were every sender a load. One too many only rebuilds more."""
        return self.facts.changed(self.loads_of(self.senders))

    @cached_property
    def restated(self) -> Restated:
        forced = self.change.valuation_date if self.change.action == "rebuild" else None
        return restated(self.ledger.facts, self.expected_facts, forced, self.reopened)

    @cached_property
    def untouched_carriers(self) -> list[str]:
        """Those whose loads it leaves alone, unless it changes what every carrier's rows read."""
        before, after = self.ledger.facts, self.expected_facts
        loads = {x: before.get(x) for x in after.changed_from(before) if x.kind in (LOAD, SCOPE)}
        reaches_all = self.change.action == "rebuild" or before.dates() != after.dates()
        has_older_rows = {day for _, day in self.restated} - self.ledger.dates_in_this_format
        if reaches_all or has_older_rows or restated(before, after.changed(loads)):
            return []
        touched = {name_key(fact.name) for fact in loads}
        return [x for x in after.carriers if name_key(x) not in touched]

    def groups_built(self, day: date) -> list[str]:
        return [x for x in groups_on(self.facts, day) if self.restated.get((x, day))]

    def loads_of(self, carriers: Collection[str]) -> Entries:
        day, change = self.change.valuation_date, self.change
        scopes = {x: scope for x in carriers if (scope := self.senders.get(x))}
        return {FactKey(change.subject, day, x): change.run_id for x in carriers} | {
            FactKey(SCOPE, day, x): str(scope) for x, scope in scopes.items()
        }

    def with_entries(self, entries: Entries) -> "Revision":
        return replace(
            self, change=replace(self.change, entries={**self.change.entries, **entries})
        )

    def record(self, warehouse: DuckDBPyConnection) -> None:
        """Within the transaction that publishes its marts, and before they change."""
        change, is_erasure = self.change, self.change.action == "forget"
        if is_erasure:  # it names nothing that goes, and may erase the change that a table came by
            standing = {
                x: y for x, y in self.facts.values.items() if x.valuation_date == EVERY_DATE
            }
            change = replace(change, entries=standing)
        record(warehouse, self.ledger, change)
        self.references.store(warehouse)
        move_loads(warehouse, self.ledger.facts, change)
        if is_erasure:
            erase_dates(warehouse, change.valuation_date)
