"""Stands in for dbt's process: the same models, built directly, in a fraction of the time.

It runs no dbt tests. `test_any_order.py` holds its marts to those that dbt builds.
"""

import duckdb

from income_value.udfs.functions import register_udfs
from income_value.warehouse.dbt_build import BUILD_DATABASE
from income_value.warehouse.direct_build import DirectBuild
from income_value.warehouse.marts import read_marts
from income_value.warehouse.sql import literal, table_names

_QUICK = {"threads": 1, "fsync_mode": "none"}
_RECORDS = ["runs", "run_inputs"]
_OF_A_BOOK = [
    *("audit_results", "rejected_contracts", "carrier_loads", "load_replacements"),
    *("fct_income_values", "fct_contract_terms", "fct_projected_mortality"),
    *("fct_reported_values", "fct_reconciliation", "fct_corrections"),
    *("fct_curve_annual_rates", "fct_curve_monthly_rates"),
]
_GATHERED = ("int_run__", "int_audit__", "int_rejections__", "int_rmd__", "int_reserves__")
_OF_AN_RMD_BOOK = ["audit_results", "rejected_contracts"]
_RMD_SELECTED = ["int_run__rmd", "int_audit__rmd", "int_rejections__rmd", "int_rmd__loads"]
_SELECTED = ["int_run__valuation", "int_audit__income_values", "int_rejections__valuation"]
_READ_BY_JOBS = {
    *(
        "int_restated_dates",
        "int_restated_books",
        "int_loads",
        "int_rmd__loads",
        "int_history__loads",
    ),
    *("int_load_checks", "int_curve_rates", "int_households"),
    *("int_holdings", "int_distributor_names", "int_contracts__valued", "int_revalued_days"),
    *("stg_statement_rules", "stg_fee_schedules", "stg_other_assets", "int_tax__contracts"),
    *("stg_corrections", "stg_events", "int_likely_new_ids", "int_untouched_carriers"),
}


class _Build(DirectBuild):
    def __init__(self, connection, has_book, is_rmd):
        sources = {name: name for name in table_names(connection)}
        super().__init__(connection, sources, restates_only=not has_book)
        self._selected = _RMD_SELECTED if is_rmd else [*_SELECTED, "int_loads"] * has_book
        self._is_rmd = is_rmd
        self._context["selected_resources"] = [f"model.income_value.{x}" for x in self._selected]
        self.built = []

    def ref(self, name):
        is_left_out = name.startswith(_GATHERED) and name not in self._selected
        if name.startswith(("int_rmd__", "fct_entire_interests")):
            is_left_out = not self._is_rmd
        elif name == "int_loads" and self._is_rmd:
            is_left_out = True
        return name if is_left_out else super().ref(name)

    def _create(self, name, query, is_table):
        """On a few rows, a table costs less than planning a view for each of its readers."""
        self.built.append(name)
        return super()._create(name, query, is_table=True)


def run_dbt(folder, selection, restates_only, memory_limit, on_progress, warehouse=None):
    groups = {name.removeprefix("+").removeprefix("tag:") for name in selection}
    marts, has_book = read_marts(), not restates_only
    is_rmd = "rmd" in groups
    names = [*_RECORDS, *(_OF_AN_RMD_BOOK if is_rmd else _OF_A_BOOK * has_book)]
    names += [name for name, mart in marts.items() if is_rmd and mart.listed_in == "int_rmd__loads"]
    names += ["fct_rmd_assumptions"] * is_rmd
    groups |= {"positions", "checks", "events"} if "valuation" in groups else set()
    names += [name for name, mart in marts.items() if mart.mart_group in groups]
    with duckdb.connect(folder / BUILD_DATABASE, config=_QUICK) as connection:
        if warehouse:
            connection.execute(f"attach {literal(warehouse)} as warehouse (type duckdb, read_only)")
        connection.execute("set force_compression = 'uncompressed'; begin; create schema marts")
        register_udfs(connection)
        models = _Build(connection, has_book, is_rmd)
        for name in names:
            connection.execute(f"create table marts.{name} ({marts[name].definition})")
            connection.execute(f"insert into marts.{name} by name from {models.ref(name)}")
        if "events" in groups:
            models.ref("int_likely_new_ids")
        if not (is_rmd and has_book):
            models.ref("int_restated_dates")
        for schema, prefix in [("intermediate", "int_"), ("staging", "stg_")]:
            connection.execute(f"create schema {schema}")
            for name in models.built:
                if name.startswith(prefix) and name in _READ_BY_JOBS:
                    connection.execute(f"create table {schema}.{name} as from {name}")
        connection.commit()
