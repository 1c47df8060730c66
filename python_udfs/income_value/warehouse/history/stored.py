"""Fills a build's `stored` schema with the history that its restated dates read."""

from collections.abc import Mapping
from datetime import date
from pathlib import Path

import pyarrow as pa
from duckdb import DuckDBPyConnection

from income_value.warehouse.history.facts import LOAD, SETTING, TABLE, Facts, Loads, Slot
from income_value.warehouse.history.loads import rows_of_loads
from income_value.warehouse.history.reach import Restated
from income_value.warehouse.history.references import References
from income_value.warehouse.landing import parquet_files
from income_value.warehouse.marts import read_marts
from income_value.warehouse.sql import literal, no_rows
from income_value.warehouse.store import has_table

_OF_LOADS = ("load_replacements", "fct_income_values", "fct_contract_terms", "rejected_contracts")
_OF_RUNS = ("fct_curve_annual_rates", "fct_projected_mortality")
_OF_OTHER_DATES = {
    "statement_rules": ("distributor", "display", "disclosure"),
    "fee_schedules": ("distributor", "from_assets", "annual_rate_pct"),
    "other_assets": ("distributor", "household_id", "other_assets"),
}
_RESTATED_DATES = {
    "mart_group": "varchar",
    "valuation_date": "date",
    "is_built": "boolean",
    "given": "map(varchar, varchar)",
}


def stored_columns() -> dict[str, Mapping[str, str]]:
    """Each table of the schema, with its columns' types."""
    marts = read_marts()
    return {
        "restated_dates": _RESTATED_DATES,
        **{name: marts[name].types for name in ("carrier_loads", *_OF_LOADS, *_OF_RUNS)},
        **{
            name: {"valuation_date": "date"} | dict.fromkeys(columns, "varchar")
            for name, columns in _OF_OTHER_DATES.items()
        },
    }


def create_stored_schema(build: DuckDBPyConnection, workspace: Path) -> None:
    """Views of Parquet, so that they can be filled once dbt holds the build's database."""
    (workspace / "stored").mkdir()
    build.execute("begin; create schema stored")
    for name, types in stored_columns().items():
        columns = workspace / "stored" / f"{name}.columns.parquet"
        build.execute(f"copy ({no_rows(types)}) to {literal(columns)}")
        build.execute(f"create view stored.{name} as from {_files(workspace, name)}")
    build.commit()


class StoredWriter:
    def __init__(self, warehouse: DuckDBPyConnection, workspace: Path, standing: Facts) -> None:
        self._warehouse, self._workspace, self._standing = warehouse, workspace, standing

    def loads(self, facts: Facts, read: Loads) -> None:
        """The totals of all of `facts`' loads, and the rows and bases of those that are `read`."""
        for name, loads in {
            "carrier_loads": facts.of_kind(LOAD),
            **dict.fromkeys(_OF_LOADS, read),
        }.items():
            if loads:
                self._write(name, rows_of_loads(self._warehouse, name, loads, self._standing))
        runs = f"select distinct run_id from {_files(self._workspace, 'fct_income_values')}"
        for name in _OF_RUNS:
            if has_table(self._warehouse, "marts", name):
                self._write(name, f"from marts.{name} where run_id in ({runs})")

    def dates(self, facts: Facts, restated: Restated, own: date, references: References) -> None:
        """What to restate, with the settings and tables that those dates remember."""
        schema = pa.schema(
            zip(
                _RESTATED_DATES,
                ["string", "date32", "bool", pa.map_("string", "string")],
                strict=True,
            )
        )
        rows = [
            dict(
                zip(schema.names, [*key, is_built, dict(facts.named(SETTING, key[1]))], strict=True)
            )
            for key, is_built in restated.items()
        ]
        self._write_table("restated_dates", pa.Table.from_pylist(rows, schema))
        for (group, day), is_built in restated.items():
            if group != "statements" or not is_built or day == own:
                continue
            for name in _OF_OTHER_DATES:
                if version := facts.get(slot := Slot(TABLE, day, name)):
                    table = references.read(self._warehouse, slot, version)
                    dated = table.append_column("valuation_date", pa.repeat(day, len(table)))
                    self._write_table(name, dated, part=str(day))

    def _write_table(self, name: str, table: pa.Table, part: str = "rows") -> None:
        self._warehouse.register("to_store", table)
        self._write(name, "from to_store", part)
        self._warehouse.unregister("to_store")

    def _write(self, name: str, query: str, part: str = "rows") -> None:
        types = stored_columns()[name]
        columns = ", ".join(f'"{column}"' for column in types)
        self._warehouse.execute(
            f"copy (select {columns} from ({no_rows(types)} union all by name ({query}))) "
            f"to {literal(self._workspace / 'stored' / f'{name}.{part}.parquet')}"
        )


def _files(workspace: Path, name: str) -> str:
    return parquet_files(workspace / "stored", f"{name}.*")
