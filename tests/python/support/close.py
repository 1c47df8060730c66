"""A quarter's close: three made-up carriers, and the command run quickly in their folder."""

import json
import shutil
from unittest import mock

import duckdb

from income_value.jobs.steps import build
from income_value.warehouse.marts import read_marts
from income_value.warehouse.sql import table_names
from support import DATA, contents, income_value, query, read_text_table, without_dbt, write_csv

OCTOBER, NOVEMBER, DECEMBER, JANUARY = "2025-10-31", "2025-11-30", "2025-12-31", "2026-01-31"
ACME, BIRCH, CEDAR = "Acme Life", "Birch Life", "Cedar Life"
FILES = {
    ACME: ["acme.csv"],
    BIRCH: ["birch.csv", "--mapping", "birch.yml"],
    CEDAR: ["cedar.csv", "--mapping", "cedar.yml"],
}
FEES = ["--fee-schedules", "fees.csv", "--other-assets", "assets.csv"]


def comparable_query(schema, mart):
    kept = [x for x in mart.types if x not in ("run_id", "source_file", "source_row")]
    columns = (f"round({x}, 9)" if mart.types[x] == "double" else x for x in kept)
    return f"select {', '.join(columns)} from {schema}.{mart.name} order by all"


class Desk:
    def __init__(self, folder):
        self.folder, self.warehouse = folder, folder / "income_value.duckdb"
        self.uses_dbt = False

    @classmethod
    def with_files(cls, folder):
        return cls(shutil.copytree(DATA / "close", folder))

    def __call__(self, *arguments, expect=0):
        dbt = build.run_dbt if self.uses_dbt else without_dbt.run_dbt
        with mock.patch.object(build, "run_dbt", dbt):
            debugging = {"INCOME_VALUE_DEBUG": 1}
            return income_value(*arguments, cwd=self.folder, env=debugging, expect=expect)

    def json(self, *arguments, **options):
        return json.loads(self(*arguments, "--json", **options).stdout)

    def run(self, day, *arguments, curve="curves.csv", **options):
        return self("run", *arguments, "--as-of", day, "--curve", curve, **options)

    def load_all(self, day, *arguments):
        (self.folder / "as_it_is.yml").write_text("columns:")
        mappings = [
            x for name in ("as_it_is", "birch", "cedar") for x in ("--mapping", f"{name}.yml")
        ]
        return self.run(day, "acme.csv", "birch.csv", "cedar.csv", *mappings, *arguments)

    def edited(self, name, edit, as_name="edited.csv"):
        write_csv(self.folder / as_name, edit(read_text_table(self.folder / name)))
        return as_name

    def query(self, sql, *parameters):
        return query(self.warehouse, sql, *parameters)

    def execute(self, sql):
        with duckdb.connect(self.warehouse) as connection:
            connection.execute(sql)

    def one(self, sql, *parameters):
        [(value,)] = self.query(sql, *parameters)
        return value

    def latest_run(self):
        return self.one("select arg_max(run_id, change_number) from history.changes")

    def doubts(self):
        rows = self.query(
            "select valuation_date::varchar, carrier, check_name, message "
            "from marts.load_checks where not passed"
        )
        return {tuple(key): message for *key, message in rows}

    def contents(self):
        return contents(self.warehouse)

    def marts(self, unless=()):
        """The marts of dates, without what only says which run or file a row came from."""
        with duckdb.connect(self.warehouse, read_only=True) as connection:
            present = table_names(connection)
            return {
                name: rows
                for name, mart in read_marts().items()
                if f"marts.{name}" in present and "valuation_date" in mart.replaced_by
                if name not in ("load_replacements", *unless)
                if (rows := connection.execute(comparable_query("marts", mart)).fetchall())
            }


def after_a_shared_step(built_once, name, desk, step):
    def build(folder):
        step(Desk(shutil.copytree(desk.folder, folder / "desk")))

    shutil.copyfile(built_once(name, build) / "desk" / desk.warehouse.name, desk.warehouse)
    return desk
