"""How much of its carrier's book a load stands for."""

from datetime import date

from duckdb import DuckDBPyConnection

from income_value.warehouse.history.facts import LOAD, FactKey, Facts, Scope


def scopes_of(
    connection: DuckDBPyConnection, rows: str, facts: Facts, day: date
) -> dict[str, Scope]:
    """By carrier, once these landed rows have joined the loads that the date has.

    A table is the whole book. A POV file is whole for its distributors, unless it is new business.
    """
    found = connection.execute(
        f"""
        select
            coalesce(carrier, 'unspecified'),
            bool_or(pov_file_type is null),
            coalesce(list(distributor) filter (pov_file_type != 'PNF'), []),
            list(distributor)
        from (
            select distinct carrier, coalesce(distributor, '') as distributor, pov_file_type
            from {rows} where pov_file_type is distinct from 'OTHER'
        )
        group by all
        """
    ).fetchall()
    scopes = {}
    for carrier, is_whole, complete_distributors, present in found:
        load = FactKey(LOAD, day, carrier)
        was = facts.scope(load) if facts.get(load) else Scope([], [])
        scopes[carrier] = Scope(
            None
            if is_whole or was.complete_distributors is None
            else sorted({*was.complete_distributors, *complete_distributors}),
            None if was.present is None else sorted({*was.present, *present}),
        )
    return scopes
