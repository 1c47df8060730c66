"""Copies into a build the little history that it needs: its own date and the two beside it."""

from datetime import date
from pathlib import Path

from duckdb import DuckDBPyConnection

from income_value.project import read_yaml
from income_value.warehouse.marts import read_marts
from income_value.warehouse.sql import literal
from income_value.warehouse.store import has_table


def copy_neighbours(
    warehouse: DuckDBPyConnection, build_database: Path, as_of: date, with_contracts: bool
) -> None:
    """Fills the `stored` source. Without contracts, only the list of loads is copied."""
    has_history = has_table(warehouse, "marts", "carrier_loads")
    dates = ", ".join(f"date '{day}'" for day in _dates(warehouse, as_of)) if has_history else ""
    conditions = {"all": "true"}
    if with_contracts:
        conditions["dates"] = f"valuation_date in ({dates})"
        conditions["runs"] = (
            f"run_id in (select run_id from marts.carrier_loads where {conditions['dates']})"
        )
    marts = read_marts()
    [stored] = (
        x for x in read_yaml("models/staging/_sources.yml")["sources"] if x["name"] == "stored"
    )

    warehouse.execute(f"attach {literal(build_database)} as build; create schema build.stored")
    # The copy is read once and thrown away, so compressing it would only cost time.
    warehouse.execute("set force_compression = 'uncompressed'")
    for table in stored["tables"]:
        name, condition = table["name"], conditions.get(table["config"]["meta"]["rows"])
        warehouse.execute(f"create table build.stored.{name} ({marts[name].definition})")
        if has_history and condition:
            warehouse.execute(
                f"insert into build.stored.{name} by name from marts.{name} where {condition}"
            )
    warehouse.execute("detach build; reset force_compression")


def _dates(warehouse: DuckDBPyConnection, as_of: date) -> list[date]:
    [beside] = warehouse.execute(
        """
        select
            max(valuation_date) filter (valuation_date < $1),
            min(valuation_date) filter (valuation_date > $1)
        from marts.carrier_loads
        """,
        [as_of],
    ).fetchall()
    return [as_of, *filter(None, beside)]
