"""The history that a build reads, as a query of the warehouse for each table of `stored`."""

import json
from collections.abc import Collection, Mapping
from datetime import date

from duckdb import DuckDBPyConnection

from income_value.catalogue.groups import ALL_GROUPS, EVENTS, ROSTER
from income_value.catalogue.options import REMEMBERED_TABLES
from income_value.warehouse.history.facts import (
    EVERY_DATE,
    LOAD,
    RMD_LOAD,
    SETTING,
    TABLE,
    FactKey,
    Facts,
    Loads,
)
from income_value.warehouse.history.loads import rows_of_loads
from income_value.warehouse.history.references import References
from income_value.warehouse.history.restatement import Dependencies, Restated, holdings_dates
from income_value.warehouse.marts import read_marts
from income_value.warehouse.sql import full_name, has_table, no_rows, rows_as_query, table_names

_OF_LOADS = (
    *("load_replacements", "fct_income_values", "fct_contract_terms", "fct_reported_values"),
    *("rejected_contracts", "fct_corrections"),
)
_OF_RMD_LOADS = {
    "fct_entire_interests": "fct_entire_interests",
    "rmd_rejections": "rejected_contracts",
}
_OF_RUNS = ("fct_curve_annual_rates", "fct_projected_mortality")
_OF_OPENINGS, _EVENTS = ("fct_positions", "fct_position_gaps"), "fct_contract_events"
_LEFT_ALONE = "carriers_left_alone"
_OF_UNTOUCHED = ("fct_value_movements", "load_checks", "doubted_contracts")
_DATED = {"valuation_date": "date"}
_PLANS = {
    "restated_dates": {
        **_DATED,
        "mart_group": "varchar",
        "is_built": "boolean",
        "given": "varchar",
    },
    "sources": {**_DATED, "carrier": "varchar", "loaded_on": "date", "except_for": "varchar[]"},
    "scopes": {**_DATED, "carrier": "varchar", "complete_distributors": "varchar[]"},
    _LEFT_ALONE: {**_DATED, "carrier": "varchar", "distributor": "varchar"},
}
STORED_TABLES = {
    "restated_dates": "The groups of marts to restate on each date, with the date's settings.",
    "sources": "The loads that stand for each carrier on each restated date.",
    "scopes": "The loads that hold the whole book of only some distributors.",
    "carrier_loads": "All of them, since they are few.",
    **dict.fromkeys(_OF_OPENINGS, "Those of the dates from which the restated events run."),
    _EVENTS: "All of them, since a gap in a contract's reporting can end on any date.",
    _LEFT_ALONE: "Those whose loads the change leaves alone, with their distributors as stored.",
    **dict.fromkeys(_OF_UNTOUCHED, "Those of the restated dates, if any carrier is left alone."),
    **dict.fromkeys([*_OF_LOADS, *_OF_RMD_LOADS], "The rows of the loads that are read."),
    "fct_invoice_lines": "For `invoices`, all that has been issued.",
    "fct_pending_adjustments": "For `invoices`, those that were last worked out.",
    **dict.fromkeys(_OF_RUNS, "The rows of the runs that those loads stand on."),
    **dict.fromkeys(REMEMBERED_TABLES, "What the other restated dates remember."),
}


def as_sources(queries: Mapping[str, str]) -> dict[str, str]:
    """What to select from for each source in `stored`. One that has no query is empty."""
    marts, sources = read_marts(), {}
    for name in STORED_TABLES:
        mart = marts.get(_OF_RMD_LOADS.get(name, name))
        empty = no_rows(mart.types if mart else _PLANS.get(name, _DATED))
        sources[f"stored.{name}"] = f"({queries[name]})" if name in queries else empty
    return sources


def stored_loads(
    warehouse: DuckDBPyConnection, standing: Facts, facts: Facts, read: Loads
) -> dict[str, str]:
    """The totals of all of `facts`' loads, and the rows and bases of those that are `read`."""
    valuations, rmd_loads = (Facts(read).of_kind(kind) for kind in (LOAD, RMD_LOAD))
    wanted = {
        "carrier_loads": facts.of_kind(LOAD),
        **dict.fromkeys(_OF_LOADS, valuations),
        **dict.fromkeys(_OF_RMD_LOADS, rmd_loads),
    }
    queries = {
        name: rows_of_loads(warehouse, _OF_RMD_LOADS.get(name, name), loads, standing)
        for name, loads in wanted.items()
        if loads
    }
    for name in _OF_RUNS:
        if valuations and has_table(warehouse, "marts", name):
            runs = f"select distinct run_id from ({queries['fct_income_values']})"
            queries[name] = _rows_of(warehouse, name, f"run_id in ({runs})")
    return queries


def stored_dates(
    warehouse: DuckDBPyConnection,
    facts: Facts,
    restated: Restated,
    references: References,
    landed_date: date | None = None,
) -> dict[str, str]:
    """What to restate, with all that those dates remember. One date's tables may be in `raw`."""
    held = holdings_dates(restated)
    plan = {**restated, **{("holdings", day): True for day in held}}
    rows: dict[str, list[list[object]]] = {
        "restated_dates": [
            [day, group, is_built, json.dumps(facts.named(SETTING, day))]
            for (group, day), is_built in plan.items()
        ],
        "sources": [
            [day, load.name, load.valuation_date, except_for]
            for day in held
            for load, except_for in facts.sources(day).items()
        ],
    }
    queries = {
        name: rows_as_query((dict(zip(types, row, strict=True)) for row in rows[name]), types)
        for name, types in _PLANS.items()
        if rows.get(name)
    }
    queries["scopes"] = scopes_query(facts)
    built = [key for key, is_built in restated.items() if is_built]
    openings = {
        Dependencies(facts).date_before(day) for x, day in built if ALL_GROUPS[x].reads_date_before
    }
    if dates := ", ".join(f"date '{day}'" for day in openings - {*held, None}):
        for name in _OF_OPENINGS:
            queries[name] = _rows_of(warehouse, name, f"valuation_date in ({dates})")
    if openings and has_table(warehouse, "marts", _EVENTS):
        queries[_EVENTS] = _rows_of(warehouse, _EVENTS)
    for name, group in REMEMBERED_TABLES.items():
        days = held if name == ROSTER else [day for x, day in built if x == group]
        parts = [
            f"select date '{day}' as valuation_date, * "
            f"from ({references.query(warehouse, fact, version)})"
            for day in days
            if day != landed_date and (version := facts.get(fact := FactKey(TABLE, day, name)))
        ]
        if parts:
            queries[name] = " union all by name ".join(parts)
    return queries


def stored_untouched(
    warehouse: DuckDBPyConnection, restated: Restated, carriers: Collection[str]
) -> dict[str, str]:
    """The carriers whose loads a change leaves alone, and the marts that may keep their rows."""
    if not (restated and carriers):
        return {}
    dates = ", ".join(sorted({f"date '{day}'" for _, day in restated}))
    on_dates, present = f"valuation_date in ({dates})", table_names(warehouse)
    held = " union all by name ".join(_rows_of(warehouse, x, on_dates) for x in _OF_OPENINGS)
    names = rows_as_query(({"carrier": x} for x in carriers), {"carrier": "varchar"})
    spellings = f"select distinct {', '.join(_PLANS[_LEFT_ALONE])} from ({held})"
    return {
        _LEFT_ALONE: f"from ({spellings}) right join ({names}) using (carrier)",
        **{x: _rows_of(warehouse, x, on_dates) for x in _OF_UNTOUCHED if f"marts.{x}" in present},
    }


def stored_for(
    warehouse: DuckDBPyConnection, standing: Facts, facts: Facts, group: str, days: Collection[date]
) -> dict[str, str]:
    """All that a build of the group on these dates would read, were `facts` the warehouse's."""
    days, reader = [day for day in days if day in facts.dates()], Dependencies(facts)
    loads = {fact: run for day in days for fact, run in reader.loads(group, day).items()}
    restated = {(group, day): True for day in days}
    # Of earlier facts, only the loads that are read need have been kept.
    known = facts if facts is standing else Facts(loads)
    return stored_loads(warehouse, standing, known, loads) | stored_dates(
        warehouse, facts, restated, References()
    )


def scopes_query(facts: Facts) -> str:
    rows = (
        {"valuation_date": load.valuation_date, "carrier": load.name, **scope._asdict()}
        for load, scope in facts.scopes.items()
        if scope.complete_distributors is not None
    )
    return rows_as_query(rows, _PLANS["scopes"])


def standing_events(warehouse: DuckDBPyConnection, facts: Facts, references: References) -> str:
    """What to select the user's events from, in place of `raw.events`."""
    version = facts.get(fact := FactKey(TABLE, EVERY_DATE, EVENTS))
    return f"({references.query(warehouse, fact, version)})" if version else no_rows(_DATED)


def _rows_of(warehouse: DuckDBPyConnection, mart: str, condition: str = "true") -> str:
    """With the columns that the mart has today, and none that the user has added."""
    types = read_marts()[mart].types
    rows = f"from {full_name(warehouse, f'marts.{mart}')} where {condition}"
    return f"select {', '.join(types)} from ({no_rows(types)} union all by name {rows})"
