"""Holds a build's marts to their dbt contracts, in one query where dbt would make several each."""

from collections import defaultdict

from duckdb import DuckDBPyConnection

from income_value.errors import IncomeValueError
from income_value.warehouse.marts import read_marts


def require_contracts(build: DuckDBPyConnection) -> None:
    """Names and types. A null where none may be is refused by the warehouse's own table."""
    built: dict[str, set[tuple[str, str]]] = defaultdict(set)
    for table, column, kind in build.execute(
        "select table_name, column_name, data_type from duckdb_columns() "
        "where database_name = current_database() and schema_name = 'marts'"
    ).fetchall():
        built[table].add((column, kind))
    for name, mart in read_marts().items():
        if name in built:
            promised = {(column, str(build.sqltype(x))) for column, x in mart.types.items()}
            if broken := promised ^ built[name]:
                columns = ", ".join(sorted({column for column, _ in broken}))
                raise IncomeValueError(
                    f"The model {name} breaks its contract: the columns that differ are {columns}."
                )
