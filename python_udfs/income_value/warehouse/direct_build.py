"""The one way to run the project's models without dbt, so that no rule is written twice."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import duckdb
import pyarrow as pa

from income_value.project import project_dir, read_yaml, seed_paths
from income_value.warehouse.history.stored import as_sources
from income_value.warehouse.inputs import Inputs
from income_value.warehouse.landing import RAW_TABLES, land_inputs, no_raw_rows
from income_value.warehouse.marts import read_marts
from income_value.warehouse.migration import positions
from income_value.warehouse.sql import no_rows, raise_if_refused, table_names
from income_value.warehouse.templates import dbt_context, render


class DirectBuild:
    """Builds a model as a temporary table or a subquery, and first all that it refers to.

    `given` has what to select from in place of some models, and of sources as `schema.table`.
    A `raw` source that it lacks is empty. Without it, the connection has inputs landed in `raw`,
    and no history. `variables` override the project's vars.
    """

    def __init__(
        self,
        connection: duckdb.DuckDBPyConnection,
        given: Mapping[str, str] | None = None,
        **variables: object,
    ) -> None:
        if given is None:
            from income_value.udfs.functions import register_udfs  # the kernels are slow to import

            register_udfs(connection)
            given = as_sources({}) | {f"raw.{name}": f"raw.{name}" for name in RAW_TABLES}
        self._connection, self._relations = connection, dict(given)
        self._seeds = seed_paths()
        self._models = {path.stem: path for path in (project_dir() / "models").rglob("*.sql")}
        self._context = dbt_context(
            variables,
            ref=lambda *package_and_name: self.ref(package_and_name[-1]),
            source=lambda schema, table: self._relations.get(f"{schema}.{table}", no_raw_rows()),
            no_rows_of=lambda mart: no_rows(read_marts()[mart].types),
            run_query=lambda query: {"rows": connection.execute(query).fetchall()},
        )

    def ref(self, name: str) -> str:
        """What to select it from."""
        if name not in self._relations:
            self._relations[name] = self._seed(name) if name in self._seeds else self._model(name)
        return self._relations[name]

    def give(self, name: str, rows: pa.Table) -> None:
        """These rows stand for a model or source, from now on."""
        self._connection.register(table := name.replace(".", "_"), rows)
        self._relations[name] = table

    def select(self, name: str) -> duckdb.DuckDBPyRelation:
        return self._connection.sql(f"from {self.ref(name)}")

    def macro(self, name: str, *arguments: str) -> str:
        return str(self._context[name](*arguments))

    def render(self, path: Path, **names: Any) -> str:
        """A file of SQL that may use `ref` and the project's macros."""
        return render(path, self._context, **names)

    def _seed(self, name: str) -> str:
        [types] = (
            seed["config"]["column_types"]
            for path in self._seeds[name].parent.glob("*.yml")
            for seed in read_yaml(path)["seeds"]
            if seed["name"] == name
        )
        self._connection.execute(
            f"create or replace temp table {name} as from read_csv($path, header = true, "
            "auto_detect = false, hive_partitioning = false, columns = $types)",
            {"path": str(self._seeds[name]), "types": types},
        )
        return name

    def _model(self, name: str) -> str:
        config: dict[str, str] = {}
        query = self.render(self._models[name], config=lambda **given: config.update(given) or "")
        try:
            return self._create(name, query, config.get("materialized") == "table")
        except duckdb.Error as error:
            raise_if_refused(str(error))
            raise

    def _create(self, name: str, query: str, is_table: bool) -> str:
        if not is_table:
            return f"({query}\n)"  # to make a view would plan it, and all above it, once more
        self._connection.execute(f"create or replace temp table {name} as {query}")
        return name


@contextmanager
def built_directly(inputs: Inputs, threads: int | None = None) -> Iterator[DirectBuild]:
    """The models over these inputs, in memory and with no history."""
    with duckdb.connect(config={"threads": threads} if threads else {}) as connection:
        connection.execute("set enable_progress_bar = false")
        land_inputs(connection, inputs)
        yield DirectBuild(connection)


def models_over(
    warehouse: duckdb.DuckDBPyConnection,
    given: Mapping[str, str] | None = None,
    anew: Collection[str] = (),
) -> DirectBuild:
    """The models over a warehouse's marts. What an older warehouse lacks of a mart is blank.

    The marts named in `anew` are built again, and find their stored rows in the source `stored`.
    """
    present = table_names(warehouse)
    marts = {
        name: f"({no_rows(mart.types)} union all by name from marts.{name})"
        if f"marts.{name}" in present
        else no_rows(mart.types)
        for name, mart in read_marts().items()
    }
    marts = {f"stored.{name}" if name in anew else name: rows for name, rows in marts.items()}
    return DirectBuild(warehouse, marts | {"fct_positions": positions(warehouse), **(given or {})})
