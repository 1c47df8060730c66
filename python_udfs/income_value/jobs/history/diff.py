"""What a restatement changed, by contract and by advisor."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from income_value.errors import InputError
from income_value.feeds.exports import write_table
from income_value.warehouse.history.adoption import read_ledger
from income_value.warehouse.history.facts import LOAD, FactKey, Facts, Loads
from income_value.warehouse.history.ledger import Change, Ledger
from income_value.warehouse.history.loads import rows_of_loads
from income_value.warehouse.marts import read_marts
from income_value.warehouse.sql import records, rows_of
from income_value.warehouse.store import open_for_reading, require_history

_OWNERS = ("distributor", "advisor_id", "household_id")
_BASIS = ("curve_date", "curve_source", "mortality_table", "improvement_scale", "age_rule")
_KEY = ("valuation_date", "carrier", "contract_id")


@dataclass(frozen=True)
class Difference:
    valuation_date: date
    change: Change  # the later state is the one that it left
    kinds: list[dict[str, Any]]  # of difference, with their counts and amounts
    advisors: list[dict[str, Any]]  # those whose totals moved, the most first
    contracts: list[dict[str, Any]]  # the largest differences


def difference(
    warehouse: Path,
    as_of: date | None = None,
    carrier: str | None = None,
    run_id: str | None = None,
    since_run_id: str | None = None,
    out: Path | None = None,
    most_contracts: int = 20,
) -> Difference:
    """Between the values before a run, or after `since_run_id`, and those after it."""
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
        was = (ledger.after(since) if since else ledger.before(change)).loads_on(day)
        now = ledger.after(change).loads_on(day)
        fact_keys = {x for x, _ in was.items() ^ now.items() if carrier in (None, x.name)}
        sides = [{fact: side[fact] for fact in fact_keys & side.keys()} for side in (was, now)]
        _compare(connection, ledger.facts, *sides)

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
        )


def _latest(ledger: Ledger, day: date | None, carrier: str | None, must_restate: bool) -> Change:
    """The latest change of such a load; with `must_restate`, of one that was there before."""
    seen, latest = set[FactKey](), None
    for change in ledger.changes:
        fact_keys = {
            fact
            for fact in change.entries
            if fact.kind == LOAD and day in (None, fact.valuation_date)
            if carrier in (None, fact.name)
        }
        if fact_keys & seen if must_restate else fact_keys:
            latest = change
        seen |= fact_keys
    if not latest:
        raise InputError(
            f"No load{f' of {carrier}' * bool(carrier)}{f' on {day}' * bool(day)} has been "
            "restated. Name a run with --run."
        )
    return latest


def _compare(connection: DuckDBPyConnection, standing: Facts, was: Loads, now: Loads) -> None:
    """Makes the temporary table `differences`."""
    terms = [x for x in read_marts()["fct_contract_terms"].types if x not in _KEY]
    compared = [
        x for x in (*terms, "reported_value", *_OWNERS, *_BASIS) if not x.endswith("_age_months")
    ]

    def side(loads: Loads) -> str:
        values, stored_terms, reported = (
            rows_of_loads(connection, mart, loads, standing)
            for mart in ("fct_income_values", "fct_contract_terms", "fct_reported_values")
        )
        key, owners = ", ".join(_KEY), ", ".join(_OWNERS)
        return f"""(
            select
                terms.*, income_value, reported_value,
                valued.{", valued.".join(_OWNERS + _BASIS)}
            from ({stored_terms}) as terms
            inner join ({values}) as valued using ({key})
            left join ({reported}) using ({key})
            union all by name
            select {key}, {owners}, reported_value, reported_value as income_value
            from ({reported}) anti join ({values}) using ({key})
        )"""

    changes = ", ".join(
        f"if(was.{x} is distinct from now.{x}, "
        f"concat('{x} ', {_shown(f'was.{x}')}, ' to ', {_shown(f'now.{x}')}), null)"
        for x in compared
    )
    connection.execute(
        f"""
        create temporary table differences as
        select
            {", ".join(_KEY)},
            case
                when was.income_value is null then 'added'
                when now.income_value is null then 'removed'
                else 'changed'
            end as change,
            was.income_value as value_before,
            now.income_value as value_after,
            coalesce(value_after, 0) - coalesce(value_before, 0) as difference,
            if(
                change = 'changed',
                coalesce(nullif(concat_ws('; ', {changes}), ''), 'the rates'),
                null
            ) as what_changed,
            {", ".join(f"was.{x} as {x}_before, now.{x} as {x}_after" for x in _OWNERS)}
        from {side(was)} as was
        full join {side(now)} as now using ({", ".join(_KEY)})
        where value_before is distinct from value_after or what_changed != 'the rates'
        """
    )


def _shown(column: str) -> str:
    """Stored numbers have eight places, which are mostly zeros."""
    text = f"{column}::varchar"
    number = f"regexp_replace({text}, '\\.?0+$', '')"
    return f"coalesce(if(typeof({column}) like 'DECIMAL%', {number}, {text}), 'blank')"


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
