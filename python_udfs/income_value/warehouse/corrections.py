"""The corrections that were applied to stored loads."""

from duckdb import DuckDBPyConnection

from income_value.warehouse.history.facts import Facts, Loads
from income_value.warehouse.history.loads import rows_of_loads


def corrections_applied(warehouse: DuckDBPyConnection, loads: Loads, standing: Facts) -> str:
    """What to select them from: a row per contract, with a line for each of its `corrections`."""
    return f"""(
        select
            valuation_date, carrier, contract_id,
            list_sort(list(distinct concat(
                column_name, ' from ', coalesce(sent_cell, 'blank'),
                ' to ', coalesce(used_cell, 'blank'), ' (', reason, ')'
            ))) as corrections
        from ({rows_of_loads(warehouse, "fct_corrections", loads, standing)})
        where outcome = 'applied'
        group by all
    )"""
