"""Drops old dates for good."""

from datetime import date

from duckdb import DuckDBPyConnection

from income_value.catalogue.options import REMEMBERED_TABLES, STANDING_TABLES
from income_value.warehouse.marts import read_marts
from income_value.warehouse.store import has_table

_RUNS = "from marts.runs where valuation_date < $1 and subject != 'calibration'"


def dates_held_before(warehouse: DuckDBPyConnection, before: date) -> list[date]:
    """Every date that was ever run, whether or not its loads still stand."""
    if not has_table(warehouse, "marts", "runs"):
        return []
    query = f"select distinct valuation_date {_RUNS} and rows_read > 0 order by 1"
    return [day for (day,) in warehouse.execute(query, [before]).fetchall()]


def erase_dates(warehouse: DuckDBPyConnection, before: date) -> None:
    """Every row of an earlier date, standing or kept, with the records of its runs."""

    def delete(schema: str, table: str, condition: str, *parameters: date) -> None:
        if has_table(warehouse, schema, table):
            warehouse.execute(f"delete from {schema}.{table} where {condition}", parameters)

    for mart in sorted(read_marts().values(), key=lambda mart: mart.name == "runs"):
        if "valuation_date" in mart.types and mart.name != "runs":
            for schema in ("marts", "history"):
                delete(schema, mart.name, "valuation_date < $1", before)
        elif "run_id" in mart.types and not mart.replaced_by:
            delete("marts", mart.name, f"run_id in (select run_id {_RUNS})", before)
    delete("marts", "fct_daily_values", "terms_as_of < $1", before)
    for table in ("changes", "entries", "loads"):
        delete("history", table, "valuation_date < $1", before)
    delete("history", "entries", "change_number not in (select change_number from history.changes)")
    for table in (*REMEMBERED_TABLES, *STANDING_TABLES):
        in_use = "select value from history.entries where value is not null"
        delete("history", table, f"version not in ({in_use})")
