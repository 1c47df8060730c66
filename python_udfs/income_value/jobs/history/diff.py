"""What a restatement changed, by contract and by advisor."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from income_value.errors import InputError
from income_value.feeds.exports import write_table
from income_value.jobs.history.differences import create_differences
from income_value.warehouse.history.adoption import read_ledger
from income_value.warehouse.history.facts import (
    EVERY_DATE,
    GONE,
    LOAD,
    SETTING,
    TABLE,
    FactKey,
    Facts,
)
from income_value.warehouse.history.ledger import Change, Ledger
from income_value.warehouse.sql import records, rows_of
from income_value.warehouse.store import open_for_reading, require_history


@dataclass(frozen=True)
class Difference:
    valuation_date: date
    change: Change  # the later state is the one that it left
    kinds: list[dict[str, Any]]  # of difference, with their counts and amounts
    advisors: list[dict[str, Any]]  # those whose totals moved, the most first
    contracts: list[dict[str, Any]]  # the largest differences
    choices: Sequence[str] = ()  # the tables and settings that changed, in words


def difference(
    warehouse: Path,
    as_of: date | None = None,
    carrier: str | None = None,
    run_id: str | None = None,
    since_run_id: str | None = None,
    out: Path | None = None,
    most_contracts: int = 20,
) -> Difference:
    """Between the positions before a run, or after `since_run_id`, and those after it."""
    with open_for_reading(warehouse) as connection:
        require_history(connection)
        ledger = read_ledger(connection)
        since = None if since_run_id is None else ledger.find(since_run_id)
        as_of = as_of or (since.valuation_date if since else None)
        if run_id is None:
            change = _latest(ledger, as_of, carrier, must_restate=not since)
        else:
            change = ledger.find(run_id)
        if change.subject != LOAD:
            raise InputError(f"Run {change.run_id[:8]} is of {change.subject}, not of values.")
        day = as_of or change.valuation_date
        was, now = ledger.after(since) if since else ledger.before(change), ledger.after(change)
        create_differences(connection, ledger.facts, was, now, day, carrier)

        contracts = connection.table("differences").order(
            "abs(difference) desc, carrier, contract_id"
        )
        if out:
            write_table(contracts, out)
        return Difference(
            day,
            change,
            records(
                connection,
                "select change, count(*) as contracts, sum(difference) as difference "
                "from differences group by all order by all",
            ),
            _by_advisor(connection),
            rows_of(contracts.limit(most_contracts)),
            list(_changed_choices(was, now, day)),
        )


def _latest(ledger: Ledger, day: date | None, carrier: str | None, must_restate: bool) -> Change:
    """The latest change of such positions; with `must_restate`, of some that were published."""
    loads, latest = set[FactKey](), None
    for change in ledger.changes:
        if any(
            day in (None, fact.valuation_date) and (not must_restate or _restates(fact, loads))
            for fact in _of_positions(change, carrier)
        ):
            latest = change
        loads.update(fact for fact in change.entries if fact.kind == LOAD)
    if not latest:
        raise InputError(
            f"No load{f' of {carrier}' * bool(carrier)}{f' on {day}' * bool(day)} has been "
            "restated. Name a run with --run."
        )
    return latest


def _of_positions(change: Change, carrier: str | None) -> list[FactKey]:
    """The tables and settings that come with a book are part of its loading."""
    choices = (TABLE, SETTING) if change.subject == LOAD and not change.carriers else ()
    return [
        fact._replace(valuation_date=min(fact.valuation_date, change.valuation_date))
        for fact in change.entries
        if fact.kind in choices or (fact.kind in (LOAD, GONE) and carrier in (None, fact.name))
    ]


def _restates(fact: FactKey, loads: Collection[FactKey]) -> bool:
    """A late file does too, since its carrier was missing or carried until then."""
    day = fact.valuation_date
    is_known = fact.kind != LOAD or any(
        x.name == fact.name and x.valuation_date <= day for x in loads
    )
    return is_known and any(x.valuation_date == day for x in loads)


def _changed_choices(was: Facts, now: Facts, day: date) -> Iterator[str]:
    for fact in sorted({fact for fact, _ in was.values.items() ^ now.values.items()}):
        before, after = was.get(fact), now.get(fact)
        if fact.kind == TABLE and fact.valuation_date in (day, EVERY_DATE):
            how = "replaced" if before and after else "added" if after else "removed"
            yield f"{fact.name}: {how}"
        elif fact.kind == SETTING and fact.valuation_date == day and day in was.dates():
            yield f"{fact.name}: {before or 'the default'} to {after or 'the default'}"
        elif fact.kind == GONE and fact.valuation_date <= day:
            yield f"{fact.name}: {'marked' if after else 'no longer marked'} as gone"


def _by_advisor(connection: DuckDBPyConnection) -> list[dict[str, Any]]:
    """A contract that changed advisor leaves one and joins the other."""
    sides = " union all by name ".join(
        f"select distributor_{when} as distributor, advisor_id_{when} as advisor_id, carrier, "
        f"contract_id, {sign}value_{when} as amount from differences where value_{when} is not null"
        for when, sign in [("before", "-"), ("after", "")]
    )
    return records(
        connection,
        f"""
        select
            coalesce(distributor, 'unassigned') as distributor,
            coalesce(advisor_id, 'unassigned') as advisor_id,
            count(distinct (carrier, contract_id)) as contracts,
            sum(amount) as difference
        from ({sides}) group by all having difference != 0
        order by abs(difference) desc, distributor, advisor_id
        """,
    )
