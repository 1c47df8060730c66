"""Moves a checked build's marts into the warehouse, all in one transaction."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import duckdb

from income_value.errors import InputError
from income_value.project import project_dir, read_yaml
from income_value.warehouse.sql import literal
from income_value.warehouse.store import has_table, stamp_format


def publish(
    warehouse: duckdb.DuckDBPyConnection, build_database: Path, notify: Callable[[str], None]
) -> None:
    """Add every mart that the build holds, in place of the rows that it restates."""
    warehouse.execute(f"attach {literal(build_database)} as build (read_only)")
    warehouse.execute(f"set temp_directory = {literal(build_database.parent / 'spill')}")
    # The commit then only writes the log, so it either succeeds or leaves no trace.
    warehouse.execute("set checkpoint_threshold = '1TB'")
    marts = [
        name
        for (name,) in warehouse.execute(
            "select table_name from duckdb_tables() "
            "where database_name = 'build' and schema_name = 'marts'"
        ).fetchall()
    ]
    metas = _mart_metas()

    warehouse.begin()
    stamp_format(warehouse)
    warehouse.execute("create schema if not exists marts")
    if "carrier_loads" in marts and has_table(warehouse, "marts", "carrier_loads"):
        _refuse_respelled_carriers(warehouse)
        _delete_unowned_rejections(warehouse)
    for mart in marts:
        warehouse.execute(
            f"create table if not exists marts.{mart} as from build.marts.{mart} limit 0"
        )
        _delete_restated_rows(warehouse, mart, metas[mart])
        warehouse.execute(f"insert into marts.{mart} by name from build.marts.{mart}")
    warehouse.commit()

    try:
        warehouse.execute("checkpoint warehouse")
    except duckdb.Error as error:
        notify(
            "The results are published, but still partly in the warehouse's .wal file, which "
            f"must stay beside it: {str(error).splitlines()[0]}"
        )


def _mart_metas() -> dict[str, dict[str, Any]]:
    """What each mart says of its history, which plain `dbt build` follows too."""
    return {
        model["name"]: model.get("config", {}).get("meta", {})
        for path in (project_dir() / "models" / "marts").rglob("*.yml")
        for model in read_yaml(path)["models"]
    }


def _delete_restated_rows(
    warehouse: duckdb.DuckDBPyConnection, mart: str, meta: dict[str, Any]
) -> None:
    if "replaced_by" not in meta:
        return
    listed_in = f"intermediate.{meta['listed_in']}" if "listed_in" in meta else f"marts.{mart}"
    key = ", ".join(meta["replaced_by"])
    condition = f"({key}) in (select ({key}) from build.{listed_in})"
    if "valuation_date" in meta["replaced_by"]:
        # Asked for by value, the dates let DuckDB skip every other month.
        [dates] = warehouse.execute(
            f"select min(valuation_date), max(valuation_date) from build.{listed_in}"
        ).fetchall()
        if None in dates:
            return
        condition += " and valuation_date between '{}' and '{}'".format(*dates)
    warehouse.execute(f"delete from marts.{mart} where {condition}")


def _refuse_respelled_carriers(warehouse: duckdb.DuckDBPyConnection) -> None:
    """Keys are exact, so ACME would be added beside Acme and the book counted twice."""
    clashes = warehouse.execute(
        """
        select given.carrier, stored.carrier, given.valuation_date
        from build.marts.carrier_loads as given
        inner join marts.carrier_loads as stored
            on given.valuation_date = stored.valuation_date
            and lower(given.carrier) = lower(stored.carrier)
        where stored.carrier not in (select carrier from build.marts.carrier_loads)
        """
    ).fetchall()
    if clashes:
        given, stored, valuation_date = clashes[0]
        raise InputError(
            f'The carrier "{given}" is already in the warehouse for {valuation_date} as '
            f'"{stored}". Spell it the same way, so that its book is not counted twice.'
        )


def _delete_unowned_rejections(warehouse: duckdb.DuckDBPyConnection) -> None:
    """A torn row or totals line belongs to no carrier's load. It goes when its run is restated."""
    warehouse.execute(
        """
        delete from marts.rejected_contracts as rejected
        where
            run_id in (
                select run_id from marts.carrier_loads
                semi join build.marts.carrier_loads as given using (valuation_date, carrier)
            )
            and not exists (
                from marts.carrier_loads as loads
                where loads.run_id = rejected.run_id and loads.carrier = rejected.carrier
            )
        """
    )
