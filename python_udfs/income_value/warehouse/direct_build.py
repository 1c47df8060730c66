"""Builds the dbt project's models without dbt, so that Python callers get the very same rules."""

from collections.abc import Iterator
from contextlib import contextmanager

import duckdb

from income_value.project import project_dir, read_yaml, seed_paths
from income_value.udfs.functions import register_udfs
from income_value.warehouse.history.stored import stored_columns
from income_value.warehouse.inputs import Inputs
from income_value.warehouse.landing import land
from income_value.warehouse.sql import no_rows, raise_if_refused
from income_value.warehouse.templates import dbt_context, render


class DirectBuild:
    """Builds a model, and first all that it refers to, on a connection with a `raw` schema."""

    def __init__(self, connection: duckdb.DuckDBPyConnection) -> None:
        project = project_dir()
        self._connection = connection
        self._built: set[str] = set()
        self._seeds = seed_paths()
        self._models = {path.stem: path for path in (project / "models").rglob("*.sql")}
        self._seed_types = {
            seed["name"]: seed["config"]["column_types"]
            for path in (project / "seeds").rglob("*.yml")
            for seed in read_yaml(path)["seeds"]
        }
        self._context = dbt_context(
            ref=lambda *package_and_name: self.ref(package_and_name[-1]),
            source=self._source,
            run_query=lambda query: {"rows": connection.execute(query).fetchall()},
        )
        register_udfs(connection)

    def ref(self, name: str) -> str:
        if name not in self._built:
            if name in self._seeds:
                self._load_seed(name)
            else:
                self._build_model(name)
            self._built.add(name)
        return name

    def select(self, name: str) -> duckdb.DuckDBPyRelation:
        return self._connection.table(self.ref(name))

    def macro(self, name: str) -> str:
        return str(self._context[name]())

    def _source(self, schema: str, table: str) -> str:
        if schema == "stored":  # with no warehouse, there is no history
            self._connection.execute(
                "create schema if not exists stored; "
                f"create view if not exists stored.{table} as {no_rows(stored_columns()[table])}"
            )
        return f"{schema}.{table}"

    def _load_seed(self, name: str) -> None:
        self._connection.execute(
            f"create table {name} as "
            "from read_csv($path, header = true, auto_detect = false, columns = $types)",
            {"path": str(self._seeds[name]), "types": self._seed_types[name]},
        )

    def _rendered(self, name: str) -> tuple[str, str]:
        """A model's query, and `table` or `view`."""
        config: dict[str, str] = {"materialized": "view"}
        query = render(
            self._models[name], self._context, config=lambda **given: config.update(given) or ""
        )
        return query, "table" if config["materialized"] == "table" else "view"

    def _build_model(self, name: str) -> None:
        query, kind = self._rendered(name)
        try:
            self._connection.execute(f"create {kind} {name} as {query}")
        except duckdb.Error as error:
            raise_if_refused(str(error))
            raise


@contextmanager
def built_directly(inputs: Inputs, threads: int | None = None) -> Iterator[DirectBuild]:
    """The project's models over these inputs, in memory."""
    with duckdb.connect(config={"threads": threads} if threads else {}) as connection:
        connection.execute("set enable_progress_bar = false")
        land(connection, inputs)
        yield DirectBuild(connection)
