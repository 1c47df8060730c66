"""What a change does to its date, in the figures that a summary shows."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection
from pydantic_core import to_jsonable_python

from income_value.jobs.history.adjustments import InvoicedChange
from income_value.warehouse.history.facts import GROUP, LOAD, TABLE, FactKey, Facts
from income_value.warehouse.history.loads import rows_of_loads
from income_value.warehouse.history.restatement import Dependencies, holdings_dates
from income_value.warehouse.history.revision import Revision
from income_value.warehouse.load_checks import Doubt, read_doubts
from income_value.warehouse.migration import positions
from income_value.warehouse.sql import records

LoadRows = list[dict[str, Any]]  # of marts.carrier_loads


@dataclass(frozen=True)
class Load:
    carrier: str
    valuation_date: date
    run_id: str
    contracts: int | None = None  # only valuations keep these three
    income_value: Decimal | None = None  # as its date's positions count it
    rows_rejected: int | None = None


@dataclass(frozen=True)
class Total:
    """Of a date's positions."""

    income_value: Decimal = Decimal()
    carried_value: Decimal = Decimal()
    carried: Sequence[str] = ()  # the carriers
    loads: Mapping[str, Decimal] = field(default_factory=dict)  # the rest, by carrier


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
    carried_value: Decimal | None
    carried: Sequence[str]
    previous_date: date | None
    previous_value: Decimal | None
    missing: list[Load]  # each missing carrier's last
    partly_missing: list[str]  # those of them that have sent some of their book
    never_sent: list[str]  # expected carriers with no load on this date or before
    doubts: list[Doubt]  # on every date that was checked again
    raised: list[Doubt]  # those that this change must answer for
    marts: list[str]
    tables: list[str]
    other_dates: list[date]  # that are restated too
    replaced_tables: Sequence[str] = ()  # of which the date had another version
    invoiced: Sequence[InvoicedChange] = ()  # the issued periods whose fees it changes
    closed_periods: Sequence[str] = ()  # those that it leaves without their values

    @property
    def excused(self) -> list[Doubt]:
        return [doubt for doubt in self.doubts if doubt not in self.raised]


def as_result(
    outcome: Outcome,
    warehouse: Path | None,
    dry_run: bool,
    has_failed: bool = False,
    more: Mapping[str, object] | None = None,
) -> dict[str, Any]:
    """For a scheduler, in JSON's own types."""
    about = {"published": not (has_failed or dry_run), "exit_code": int(has_failed)}
    result: dict[str, Any] = to_jsonable_python(
        {**about, "dry_run": dry_run, "warehouse": warehouse, **vars(outcome), **(more or {})}
    )
    return result


def totals_by_date(connection: DuckDBPyConnection, positions: str) -> dict[date, Total]:
    rows = connection.execute(
        f"""
        select
            valuation_date,
            sum(income_value),
            coalesce(sum(income_value) filter (value_source = 'carried'), 0),
            coalesce(list(distinct carrier order by carrier) filter (value_source = 'carried'), []),
            map_from_entries(coalesce(
                list((carrier, income_value)) filter (value_source = 'sent'), []
            ))
        from (
            select
                valuation_date,
                carrier,
                if(value_source = 'carried', 'carried', 'sent') as value_source,
                sum(income_value) as income_value
            from {positions} where income_value is not null group by all
        )
        group by all
        """
    ).fetchall()
    return {day: Total(*figures) for day, *figures in rows}


def loads_by_key(rows: LoadRows) -> dict[FactKey, Load]:
    return {
        FactKey(LOAD, x["valuation_date"], x["carrier"]): Load(
            *(x["carrier"], x["valuation_date"], x["run_id"]),
            x["contracts_valued"] + (x["contracts_received"] or 0),
            x["income_value"] + (x["received_value"] or 0),
            x["rows_rejected"],
        )
        for x in rows
    }


def as_counted(loads: Mapping[FactKey, Load], totals: Mapping[date, Total]) -> dict[FactKey, Load]:
    """Where a contract has two values, only the positions know which of them its date prefers."""
    return {
        fact: replace(load, income_value=counted.get(fact.name, load.income_value))
        for fact, load in loads.items()
        for counted in [totals.get(fact.valuation_date, Total()).loads]
    }


def standing_loads(warehouse: DuckDBPyConnection, facts: Facts) -> dict[FactKey, Load]:
    query = rows_of_loads(warehouse, "carrier_loads", facts.values, facts)
    return loads_by_key(records(warehouse, query))


def outcome_of(
    revision: Revision,
    warehouse: DuckDBPyConnection,
    build: DuckDBPyConnection,
    expected: Collection[str],
) -> Outcome:
    """From the warehouse as it still is, and the build that would change it."""
    change, before, after = revision.change, revision.ledger.facts, revision.facts
    day, subject = change.valuation_date, change.subject
    is_valuation = subject == LOAD
    was = standing_loads(warehouse, before)
    now, doubts, totals = {}, [], {}
    if is_valuation:
        totals = _published_totals(revision, warehouse)
        was = as_counted(was, totals)
        if held := holdings_dates(revision.restated):
            totals |= dict.fromkeys(held, Total())
            totals |= totals_by_date(build, "intermediate.int_holdings")
        loads = loads_by_key(records(build, "from intermediate.int_history__loads"))
        now, doubts = as_counted(loads, totals), read_doubts(build, after, with_contracts=True)

    def load(known: dict[FactKey, Load], when: Facts, fact: FactKey) -> Load | None:
        run_id = when.get(fact)
        return known.get(fact, Load(fact.name, day, run_id)) if run_id else None

    def previous(carrier: str) -> Load | None:
        earlier = after.earlier_dates(carrier, day) if is_valuation else []
        return now[FactKey(LOAD, earlier[0], carrier)] if earlier else None

    previous_date = max((x for x in after.dates() if x < day and is_valuation), default=None)
    total = totals.get(day, Total())
    has_loads = is_valuation and day in after.dates()
    missing = after.missing_on(day) if has_loads else {}
    # Another load's doubt is this change's only if that load was beyond doubt until now.
    doubted = {(x.valuation_date, x.carrier) for x in read_doubts(warehouse, before)}
    doubted -= {(day, carrier) for carrier in change.carriers}
    return Outcome(
        change.action,
        subject,
        change.run_id,
        day,
        change.undoes,
        loads=[
            LoadChange(x, load(now, after, fact), load(was, before, fact), previous(x))
            for x in change.carriers
            if (fact := FactKey(subject, day, x)) in change.entries
        ],
        date_value=total.income_value if has_loads else None,
        carried_value=total.carried_value if has_loads else None,
        carried=total.carried if has_loads else (),
        previous_date=previous_date,
        previous_value=totals.get(previous_date, Total()).income_value if previous_date else None,
        missing=[now[fact] for fact in missing],
        partly_missing=sorted({x.name for x in missing} & after.named(LOAD, day).keys()),
        never_sent=after.never_sent(expected, day) if has_loads else [],
        doubts=doubts,
        raised=[
            x for x in doubts if not x.accepted and (x.valuation_date, x.carrier) not in doubted
        ],
        marts=[*after.named(GROUP, day)] if has_loads else [],
        tables=[*after.named(TABLE, day)] if has_loads else [],
        other_dates=sorted({x for _, x in revision.restated if x != day and x in after.dates()}),
        replaced_tables=[
            name
            for name, version in after.named(TABLE, day).items()
            if before.named(TABLE, day).get(name, version) != version
        ],
    )


def _published_totals(revision: Revision, warehouse: DuckDBPyConnection) -> dict[date, Total]:
    """Only of the dates that a summary names, so that a long history costs nothing."""
    facts, day = revision.facts, revision.change.valuation_date
    days = {day, Dependencies(facts).date_before(day) or day}
    days.update(fact.valuation_date for fact in facts.missing_on(day))
    days.update(x for name in revision.change.carriers for x in facts.earlier_dates(name, day))
    dates = ", ".join(f"date '{x}'" for x in days)
    rows = f"(from {positions(warehouse)} where valuation_date in ({dates}))"
    return totals_by_date(warehouse, rows)
