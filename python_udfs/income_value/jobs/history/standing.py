"""The corrections and the events, which stand from one run to the next until others are given."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

import pyarrow as pa
from duckdb import DuckDBPyConnection

from income_value.catalogue.groups import EVENTS
from income_value.catalogue.options import CORRECTIONS, STANDING_TABLES
from income_value.feeds.tables.checked_tables import Rows
from income_value.warehouse.history.facts import (
    EVENT_DAY,
    EVERY_DATE,
    TABLE,
    TAKEOVER,
    Entries,
    FactKey,
    Facts,
)
from income_value.warehouse.history.references import version_of
from income_value.warehouse.history.revision import Revision
from income_value.warehouse.inputs import Inputs
from income_value.warehouse.landing import text_table
from income_value.warehouse.names import name_key

# How each table's rows are told apart, in words.
_NAMED_AS = {
    CORRECTIONS: "{column} of {contract_id} of {carrier}",
    EVENTS: "{contract_id} of {carrier}, {event}",
}


def with_standing_tables(
    warehouse: DuckDBPyConnection, revision: Revision, inputs: Inputs, notify: Callable[[str], None]
) -> Revision:
    """Each one that is given replaces the warehouse's."""
    for name in (x for x in STANDING_TABLES if x in inputs.tables):
        rows, fact = inputs.tables[name], FactKey(TABLE, EVERY_DATE, name)
        given = text_table(rows) if len(rows) else pa.table({})
        version = version_of(given) if len(given) else None
        if version == revision.facts.get(fact):
            continue
        standing = standing_table(warehouse, revision, name)
        if dropped := sorted(_named(name, standing) - _named(name, given)):
            notify(
                f"The new {name} lack {len(dropped):,} of the warehouse's, which no longer apply. "
                f"One is {dropped[0]}."
            )
        if version:
            references = revision.references.with_table(name, version, given)
            revision = replace(revision, references=references)
        following = _facts_of_events(revision.facts, given.to_pylist()) if name == EVENTS else {}
        revision = revision.with_entries({fact: version, **following})
    return revision


def standing_table(warehouse: DuckDBPyConnection, revision: Revision, name: str) -> pa.Table:
    version = revision.facts.get(fact := FactKey(TABLE, EVERY_DATE, name))
    return revision.references.read(warehouse, fact, version) if version else pa.table({})


def _named(name: str, table: pa.Table) -> set[str]:
    return {
        _NAMED_AS[name].format(**row | {"contract_id": row["contract_id"] or "the whole book"})
        for row in table.to_pylist()
    }


def _facts_of_events(facts: Facts, events: Rows) -> Entries:
    """A version for each day, so that a new event restates no date before its own."""
    by_day = defaultdict(list)
    for event in sorted(events, key=str):
        by_day[event["event_date"]].append(event)
    entries: dict[FactKey, str | None] = {
        **dict.fromkeys(facts.of_kind(EVENT_DAY) | facts.of_kind(TAKEOVER)),
        **{FactKey(EVENT_DAY, EVERY_DATE, day): version_of(rows) for day, rows in by_day.items()},
    }
    for x in events:
        if x["new_carrier"] and not x["contract_id"]:
            fact = FactKey(TAKEOVER, EVERY_DATE, name_key(x["carrier"]))
            entries[fact] = f"{x['event_date']} {name_key(x['new_carrier'])}"
    return {fact: value for fact, value in entries.items() if value != facts.get(fact)}
