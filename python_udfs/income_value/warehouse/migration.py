"""Brings the marts of an earlier format up to this one. Its runs join the ledger by adoption."""

from duckdb import DuckDBPyConnection

from income_value.warehouse.marts import read_marts
from income_value.warehouse.sql import ensure_table, has_table, no_rows
from income_value.warehouse.templates import dbt_context

# Before there were positions, each value counted as it was, on its own date.
_VALUES_AS_POSITIONS = """
    select
        valuation_date, carrier, contract_id, distributor, advisor_id, household_id, income_value,
        valuation_date as valued_on, 'computed' as value_source, valuation_date as loaded_on,
        income_value as computed_value, true as is_billable, run_id
    from marts.fct_income_values
"""
# What held for every row before there was a column to say it.
_AS_IT_WAS = {"is_billable": "true", "is_commuted_value_reported": "false"}


def positions(warehouse: DuckDBPyConnection) -> str:
    """What to select positions from, also in a warehouse that is yet to be migrated."""
    if has_table(warehouse, "marts", "fct_positions"):
        return "marts.fct_positions"
    none = no_rows(read_marts()["fct_positions"].types)
    if has_table(warehouse, "marts", "fct_income_values"):
        return f"({none} union all by name {_VALUES_AS_POSITIONS})"
    return none


def migrate(warehouse: DuckDBPyConnection) -> None:
    """Rows keep their values. A column that they gain is blank, unless its value is known."""
    marts = read_marts()
    present = warehouse.execute(
        "select table_name, list(column_name) from duckdb_columns() "
        "where database_name = 'warehouse' and schema_name = 'marts' group by all"
    ).fetchall()
    for name, columns in present:
        if name in marts and marts[name].types.keys() - set(columns):
            ensure_table(warehouse, f"marts.{name}", marts[name].types)
            for column in _AS_IT_WAS.keys() & marts[name].types.keys() - set(columns):
                warehouse.execute(f"update marts.{name} set {column} = {_AS_IT_WAS[column]}")
    names = dict(present)
    if "first_payment_months" not in names.get("fct_calibration_errors", ["first_payment_months"]):
        for column in ("gender", "age"):  # which a period certain lacks
            warehouse.execute(
                f"alter table marts.fct_calibration_errors alter {column} drop not null"
            )
    if "carrier_loads" in names and "contracts_reported" not in names["carrier_loads"]:
        warehouse.execute(  # no carrier's own value was read then
            "update marts.carrier_loads "
            "set contracts_reported = 0, contracts_received = 0, received_value = 0"
        )
    if "fct_income_values" in names and "fct_positions" not in names:
        warehouse.execute(f"create table marts.fct_positions ({marts['fct_positions'].definition})")
        warehouse.execute(f"insert into marts.fct_positions by name {_VALUES_AS_POSITIONS}")
        names["fct_positions"] = []
    for name, columns in names.items():
        if name in marts and "advisor_key" in marts[name].types.keys() - set(columns):
            advisor_key = dbt_context({})["advisor_key"]()
            for schema in ("marts", "history"):
                if has_table(warehouse, schema, name):
                    ensure_table(warehouse, f"{schema}.{name}", {"advisor_key": "varchar"})
                    warehouse.execute(f"update {schema}.{name} set advisor_key = {advisor_key}")
