"""Moves a checked build's marts into the warehouse, all in one transaction."""

from collections.abc import Callable
from pathlib import Path

import duckdb
import yaml

from income_value.errors import InputError
from income_value.project import project_dir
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
    replaced_by = _replacement_keys()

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
        if condition := _restated_rows(mart, replaced_by.get(mart)):
            warehouse.execute(f"delete from marts.{mart} where {condition}")
        warehouse.execute(f"insert into marts.{mart} by name from build.marts.{mart}")
    warehouse.commit()

    try:
        warehouse.execute("checkpoint warehouse")
    except duckdb.Error as error:
        notify(
            "The results are published, but still partly in the warehouse's .wal file, which "
            f"must stay beside it: {str(error).splitlines()[0]}"
        )


def _replacement_keys() -> dict[str, str | list[str]]:
    """Each mart's `meta.replaced_by`, which plain `dbt build` follows too."""
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    return {
        model["name"]: key
        for path in (project_dir() / "models" / "marts").rglob("*.yml")
        for model in yaml.load(path.read_text(encoding="utf-8"), loader)["models"]
        if (key := model.get("config", {}).get("meta", {}).get("replaced_by"))
    }


def _restated_rows(mart: str, key: str | list[str] | None) -> str | None:
    if key is None:
        return None
    if key == "load":
        # A run has one date. Asked for by value, it lets DuckDB skip every other month.
        return (
            "valuation_date = (select valuation_date from build.marts.runs) "
            "and carrier in (select carrier from build.marts.carrier_loads)"
        )
    columns = ", ".join(key)
    return f"({columns}) in (select ({columns}) from build.marts.{mart})"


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
