"""The rows of loads: those that stand are in `marts`, and the others are kept in `history`."""

from collections.abc import Iterable, Mapping

from duckdb import DuckDBPyConnection

from income_value.errors import InputError
from income_value.warehouse.history.facts import LOAD, SUBJECTS, FactKey, Facts, Loads
from income_value.warehouse.history.ledger import Change
from income_value.warehouse.marts import Mart, read_marts
from income_value.warehouse.sql import (
    ensure_table,
    full_name,
    has_table,
    identifier,
    literal,
    no_rows,
    table_names,
)

_KEPT = """
    create table if not exists history.loads (
        subject varchar not null,
        valuation_date date not null,
        carrier varchar not null,
        load_id varchar not null,
        set_aside_by varchar not null
    )
"""


def rows_of_loads(
    warehouse: DuckDBPyConnection,
    name: str,
    loads: Loads,
    standing: Facts,
    types: Mapping[str, str] | None = None,
) -> str:
    """A query for these loads' rows of a mart, wherever they are."""
    mart = read_marts()[name]
    wanted = {fact: run for fact, run in loads.items() if fact.kind in mart.part_of_loads}
    live = {fact: run for fact, run in wanted.items() if standing.get(fact) == run}
    kept = {fact: run for fact, run in wanted.items() if fact not in live}
    _require_kept(warehouse, kept)
    parts = [
        f"from {full_name(warehouse, f'{schema}.{name}')} "
        f"where {_among(mart, some, schema == 'history')}"
        for schema, some in [("marts", live), ("history", kept)]
        if some and has_table(warehouse, schema, name)
    ]
    types = types or mart.types
    columns = ", ".join(map(identifier, types))
    return f"select {columns} from ({' union all by name '.join([no_rows(types), *parts])})"


def move_loads(warehouse: DuckDBPyConnection, before: Facts, change: Change) -> None:
    """Sets aside the loads that the change ends, and brings back any that it restores."""
    warehouse.execute(_KEPT)
    fact_keys = [fact for fact in change.entries if fact.kind in SUBJECTS]
    ended = {fact: run for fact in fact_keys if (run := before.get(fact))}
    restored = {x: run for x in fact_keys if (run := change.entries[x]) and run != change.run_id}
    kept = _kept(warehouse)
    to_keep = {fact: run for fact, run in ended.items() if (fact, run) not in kept}

    present = table_names(warehouse)
    for mart in read_marts().values():
        if change.subject not in mart.part_of_loads or f"marts.{mart.name}" not in present:
            continue
        live = warehouse.table(f"marts.{mart.name}")  # with any columns that the user has added
        types = dict(zip(live.columns, map(str, live.types), strict=True))
        if to_keep:
            ensure_table(warehouse, f"history.{mart.name}", {"load_id": "varchar", **types})
            warehouse.execute(
                f"insert into history.{mart.name} by name select loads.load_id, ended.* "
                f"from ({rows_of_loads(warehouse, mart.name, to_keep, before, types)}) as ended "
                f"inner join {_listed(to_keep)} using (valuation_date, carrier)"
            )
        if ended:
            warehouse.execute(f"delete from marts.{mart.name} where {_among(mart, ended)}")
        if restored:
            rows = rows_of_loads(warehouse, mart.name, restored, before, types)
            warehouse.execute(f"insert into marts.{mart.name} by name {rows}")
    if "marts.fct_daily_values" in present:
        for _, day, carrier in (fact for fact in fact_keys if fact.kind == LOAD):
            # These days were valued on terms that no longer stand for them.
            warehouse.execute(
                "delete from marts.fct_daily_values "
                "where carrier = $1 and valuation_date >= $2 and terms_as_of <= $2",
                [carrier, day],
            )
    if to_keep:
        warehouse.execute(
            f"insert into history.loads select *, ? from {_listed(to_keep)}", [change.run_id]
        )


def _kept(warehouse: DuckDBPyConnection) -> set[tuple[FactKey, str]]:
    if not has_table(warehouse, "history", "loads"):
        return set()
    rows = warehouse.execute("select subject, valuation_date, carrier, load_id from history.loads")
    return {(FactKey(*row[:3]), row[3]) for row in rows.fetchall()}


def _require_kept(warehouse: DuckDBPyConnection, loads: Loads) -> None:
    if loads and (lost := loads.items() - _kept(warehouse)):
        fact, run_id = min(lost)
        raise InputError(
            f"The load of {fact.name} on {fact.valuation_date}, from run {run_id[:8]}, was "
            "replaced without being kept."
        )


def _among(mart: Mart, loads: Loads, is_kept: bool = False) -> str:
    key = ", ".join([*mart.replaced_by, *["load_id"] * is_kept])
    # Asked for by value, the dates let DuckDB skip every other month.
    dates = _dates(fact.valuation_date for fact in loads)
    return f"valuation_date in ({dates}) and ({key}) in (select ({key}) from {_listed(loads)})"


def _dates(dates: Iterable[object]) -> str:
    return ", ".join(sorted({f"date '{day}'" for day in dates}))


def _listed(loads: Loads) -> str:
    rows = ", ".join(
        f"('{subject}', date '{day}', {literal(carrier)}, {literal(run_id)})"
        for (subject, day, carrier), run_id in loads.items()
    )
    return f"(values {rows}) as loads (subject, valuation_date, carrier, load_id)"
