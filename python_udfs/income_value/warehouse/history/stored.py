"""Fills a build's `stored` schema with the history that its restated dates read."""

import json
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from pathlib import Path

import pyarrow as pa
from duckdb import DuckDBPyConnection

from income_value.feeds.analysis import INDUSTRY_COLUMNS, SHOCK_COLUMNS
from income_value.feeds.retirement_accounts import ACCOUNT_COLUMNS
from income_value.feeds.roster import ROSTER_COLUMNS
from income_value.warehouse.history.facts import LOAD, RMD_LOAD, SETTING, TABLE, Facts, Loads, Slot
from income_value.warehouse.history.loads import rows_of_loads
from income_value.warehouse.history.reach import (
    REMEMBERED_TABLES,
    ROSTER,
    Reader,
    Restated,
    holdings_dates,
)
from income_value.warehouse.history.references import References
from income_value.warehouse.landing import parquet_files
from income_value.warehouse.marts import read_marts
from income_value.warehouse.migration import positions
from income_value.warehouse.sql import has_table, literal, no_rows

_OF_LOADS = (
    *("load_replacements", "fct_income_values", "fct_contract_terms", "fct_reported_values"),
    "rejected_contracts",
)
_OF_RMD_LOADS = {
    "fct_entire_interests": "fct_entire_interests",
    "rmd_rejections": "rejected_contracts",
}
_OF_RUNS = ("fct_curve_annual_rates", "fct_projected_mortality")
_OF_OTHER_DATES = {
    "statement_rules": ("distributor", "display", "disclosure"),
    "fee_schedules": ("distributor", "from_assets", "annual_rate_pct"),
    "other_assets": ("distributor", "household_id", "other_assets"),
    "roster": ROSTER_COLUMNS,
    "industry": INDUSTRY_COLUMNS,
    "shocks": SHOCK_COLUMNS,
    "retirement_accounts": ACCOUNT_COLUMNS,
}
_PLANS = {
    "restated_dates": {
        "mart_group": "varchar",
        "valuation_date": "date",
        "is_built": "boolean",
        "given": "varchar",
    },
    "sources": {
        "valuation_date": "date",
        "carrier": "varchar",
        "loaded_on": "date",
        "except_for": "varchar[]",
    },
    "scopes": {"valuation_date": "date", "carrier": "varchar", "whole_for": "varchar[]"},
}


def stored_columns() -> dict[str, Mapping[str, str]]:
    """Each table of the schema, with its columns' types."""
    marts = read_marts()
    return {
        **_PLANS,
        **{
            name: marts[name].types
            for name in ("carrier_loads", "fct_positions", *_OF_LOADS, *_OF_RUNS)
        },
        **{name: marts[mart].types for name, mart in _OF_RMD_LOADS.items()},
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
        valuations, rmd_loads = (Facts(read).of_kind(kind) for kind in (LOAD, RMD_LOAD))
        for name, loads in {
            "carrier_loads": facts.of_kind(LOAD),
            **dict.fromkeys(_OF_LOADS, valuations),
            **dict.fromkeys(_OF_RMD_LOADS, rmd_loads),
        }.items():
            if loads:
                mart = _OF_RMD_LOADS.get(name, name)
                self._write(name, rows_of_loads(self._warehouse, mart, loads, self._standing))
        runs = f"select distinct run_id from {_files(self._workspace, 'fct_income_values')}"
        for name in _OF_RUNS:
            if has_table(self._warehouse, "marts", name):
                self._write(name, f"from marts.{name} where run_id in ({runs})")

    def dates(self, facts: Facts, restated: Restated, own: date, references: References) -> None:
        """What to restate, with the settings and tables that those dates remember."""
        held = holdings_dates(restated)
        plan = {**restated, **{("holdings", day): True for day in held}}
        self._write_rows(
            "restated_dates",
            ([*key, x, json.dumps(facts.named(SETTING, key[1]))] for key, x in plan.items()),
        )
        self._write_rows(
            "sources",
            (
                [day, load.name, load.valuation_date, except_for]
                for day in held
                for load, except_for in facts.sources(day).items()
            ),
        )
        self._write_rows(
            "scopes",
            (
                [*load[1:], x.whole_for]
                for load, x in facts.scopes.items()
                if x.whole_for is not None
            ),
        )
        built = [key for key, is_built in plan.items() if is_built]
        openings = {Reader(facts).date_before(day) for group, day in built if group == "movements"}
        if dates := ", ".join(f"date '{day}'" for day in openings - {*held, None}):
            rows = f"from {positions(self._warehouse)} where valuation_date in ({dates})"
            self._write("fct_positions", rows)
        for name in _OF_OTHER_DATES:
            reader = "holdings" if name == ROSTER else REMEMBERED_TABLES[name]
            for day in (day for group, day in built if group == reader and day != own):
                if version := facts.get(slot := Slot(TABLE, day, name)):
                    table = references.read(self._warehouse, slot, version)
                    dated = table.append_column("valuation_date", pa.repeat(day, len(table)))
                    self._write_table(name, dated, part=str(day))

    def _write_rows(self, name: str, rows: Iterable[Sequence[object]]) -> None:
        if records := [dict(zip(_PLANS[name], row, strict=True)) for row in rows]:
            self._write_table(name, pa.Table.from_pylist(records))

    def _write_table(self, name: str, table: pa.Table, part: str = "rows") -> None:
        self._warehouse.register("to_store", table)
        self._write(name, "from to_store", part)
        self._warehouse.unregister("to_store")

    def _write(self, name: str, query: str, part: str = "rows") -> None:
        types = stored_columns()[name]
        columns = ", ".join(f'"{column}"::{kind} as "{column}"' for column, kind in types.items())
        self._warehouse.execute(
            f"copy (select {columns} from ({no_rows(types)} union all by name ({query}))) "
            f"to {literal(self._workspace / 'stored' / f'{name}.{part}.parquet')} "
            "(dictionary_size_limit 256)"  # it gives up early on ids and amounts
        )


def _files(workspace: Path, name: str) -> str:
    return parquet_files(workspace / "stored", f"{name}.*")
