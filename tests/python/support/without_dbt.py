"""Stands in for dbt's process: the same models, built directly, in a fraction of the time.

It runs no dbt tests. `test_any_order.py` holds its marts to those that dbt builds.
"""

import contextlib

import duckdb

from income_value.warehouse.dbt_build import BUILD_DATABASE
from income_value.warehouse.direct_build import DirectBuild
from income_value.warehouse.marts import read_marts

_QUICK = {"threads": 1, "fsync_mode": "none"}
_RECORDS = ["runs", "run_inputs"]
_OF_A_BOOK = [
    *("audit_results", "rejected_contracts", "carrier_loads", "load_replacements"),
    *("fct_income_values", "fct_contract_terms", "fct_projected_mortality"),
    *("fct_reported_values", "fct_reconciliation"),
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
    *("int_holdings", "int_firm_names", "int_contracts__valued", "int_revalued_days"),
    *("stg_statement_rules", "stg_fee_schedules", "stg_other_assets", "int_tax__contracts"),
}


class _Build(DirectBuild):
    def __init__(self, connection, has_book, is_rmd=False):
        super().__init__(connection)
        self._selected = _RMD_SELECTED if is_rmd else [*_SELECTED, "int_loads"] * has_book
        self._is_rmd = is_rmd
        var = self._context["var"]
        self._context |= {
            "var": lambda name, *rest: (
                not has_book if name == "restates_only" else var(name, *rest)
            ),
            "selected_resources": [f"model.income_value.{name}" for name in self._selected],
        }

    def ref(self, name):
        is_left_out = name.startswith(_GATHERED) and name not in self._selected
        if name.startswith(("int_rmd__", "fct_entire_interests")):
            is_left_out = not self._is_rmd
        elif name == "int_loads" and self._is_rmd:
            is_left_out = True
        return name if is_left_out else super().ref(name)

    def _source(self, schema, table):
        return f"{schema}.{table}"

    def _rendered(self, name):
        """On a few rows, a table costs less than planning a view for each of its readers."""
        return super()._rendered(name)[0], "temp table"


@contextlib.contextmanager
def standing_by(workspace, selection, memory_limit, book):
    groups = {name.removeprefix("+").removeprefix("tag:") for name in selection}
    marts = read_marts()
    is_rmd = "rmd" in groups
    names = [*_RECORDS, *(_OF_AN_RMD_BOOK if is_rmd else _OF_A_BOOK * bool(book))]
    names += [name for name, mart in marts.items() if is_rmd and mart.listed_in == "int_rmd__loads"]
    names += ["fct_rmd_assumptions"] * is_rmd
    groups |= {"positions"} if "valuation" in groups else set()
    names += [name for name, mart in marts.items() if mart.mart_group in groups]

    duckdb.connect(workspace / BUILD_DATABASE, config={"default_block_size": 16_384}).close()

    def build(on_progress, land_book):
        land_book()
        with duckdb.connect(workspace / BUILD_DATABASE, config=_QUICK) as connection:
            connection.execute("set force_compression = 'uncompressed'; begin; create schema marts")
            models = _Build(connection, bool(book), is_rmd)
            for name in names:
                connection.execute(f"create table marts.{name} ({marts[name].definition})")
                connection.execute(f"insert into marts.{name} by name from {models.ref(name)}")
            if not (is_rmd and book):
                models.ref("int_restated_dates")
            for schema, prefix in [("intermediate", "int_"), ("staging", "stg_")]:
                connection.execute(f"create schema {schema}")
                for name in models._built:
                    if name.startswith(prefix) and name in _READ_BY_JOBS:
                        connection.execute(f"create table {schema}.{name} as from {name}")
            connection.commit()

    yield build
