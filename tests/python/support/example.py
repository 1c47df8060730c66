"""A copy of examples/own_dbt_project, with this project installed in it from a git address."""

import json
import shutil

import yaml

from support import ROOT, committed, copy_project, query
from support.plain_dbt import dbt


class Example:
    def __init__(self, folder):
        self.folder, self.warehouse = folder, folder / "own.duckdb"

    @classmethod
    def installed(cls, folder):
        address = committed(copy_project(folder / "repository"))
        ignored = shutil.ignore_patterns("dbt_packages", "target", "logs", "*.duckdb", "*lock.yml")
        source = ROOT / "examples" / "own_dbt_project"
        example = cls(shutil.copytree(source, folder / "example", ignore=ignored))
        packages = {"packages": [{"git": address, "warn-unpinned": False}]}
        example.write("packages.yml", yaml.safe_dump(packages))
        example.dbt("deps")
        return example

    def copied(self, folder):
        return Example(shutil.copytree(self.folder, folder, ignore=shutil.ignore_patterns("logs")))

    def write(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")

    def set_vars(self, **changes):
        project = yaml.safe_load((self.folder / "dbt_project.yml").read_text())
        project["vars"]["income_value"] |= changes
        self.write("dbt_project.yml", yaml.safe_dump(project))

    def dbt(self, *arguments, succeeds=True):
        """Any warning is an error."""
        return dbt("--warn-error", *arguments, cwd=self.folder, succeeds=succeeds)

    def built(self):
        """The names of what the last command ran, by their status."""
        results = json.loads((self.folder / "target" / "run_results.json").read_text())["results"]
        return {x["unique_id"].split(".")[2]: x["status"] for x in results}

    def query(self, sql, *parameters):
        return query(self.warehouse, sql, *parameters)

    def tables_with(self, column):
        rows = self.query(
            "select table_name from duckdb_columns() "
            "where schema_name = 'main_marts' and column_name = ?",
            column,
        )
        return [name for (name,) in rows]

    def dates(self, mart):
        rows = self.query(f"select distinct valuation_date::varchar from main_marts.{mart}")
        return sorted(day for (day,) in rows)

    def marts_with_unknown_runs(self):
        return [
            mart
            for mart in self.tables_with("run_id")
            if self.query(f"from main_marts.{mart} as x anti join main_marts.runs using (run_id)")
        ]
