"""Builds the dbt project's models without dbt, so that Python callers get the very same rules.

It supplies only the part of dbt's Jinja that the staging and intermediate models use.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, NoReturn

import duckdb
import jinja2
from jinja2.runtime import Context, Macro

from income_value.project import project_dir, read_yaml, seed_paths
from income_value.udfs.functions import register_udfs
from income_value.warehouse.history.stored import stored_columns
from income_value.warehouse.inputs import Inputs
from income_value.warehouse.landing import land
from income_value.warehouse.sql import no_rows, raise_if_refused

_JINJA = jinja2.Environment()
_TEST = re.compile(r"{% test .*?{% endtest %}", re.DOTALL)


class _MacroReturn(Exception):  # noqa: N818 (control flow, as in dbt)
    pass


class _Context(Context):
    def call(self, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Any:
        try:
            return super().call(function, *args, **kwargs)
        except _MacroReturn as returned:
            if isinstance(function, Macro):
                return returned.args[0]
            raise


_JINJA.context_class = _Context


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
        variables = read_yaml("dbt_project.yml")["vars"]
        self._context: dict[str, Any] = {
            **_JINJA.globals,
            "ref": self.ref,
            "source": self._source,
            "var": (variables | {"inputs_are_landed": True}).get,
            "return": _return,
            "invocation_id": None,
            "execute": True,
            "flags": {"WHICH": "build"},
            "run_query": lambda query: {"rows": connection.execute(query).fetchall()},
        }
        for path in (project / "macros").glob("*.sql"):
            module = _template(_TEST.sub("", path.read_text(encoding="utf-8"))).make_module(
                self._context, shared=True
            )
            self._context.update({k: v for k, v in vars(module).items() if isinstance(v, Macro)})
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

    def _build_model(self, name: str) -> None:
        config: dict[str, str] = {"materialized": "view"}
        query = _template(self._models[name].read_text(encoding="utf-8")).render(
            self._context, config=lambda **given: config.update(given) or ""
        )
        kind = "table" if config["materialized"] == "table" else "view"
        try:
            self._connection.execute(f"create {kind} {name} as {query}")
        except duckdb.Error as error:
            raise_if_refused(str(error))
            raise


@lru_cache(maxsize=256)
def _template(text: str) -> jinja2.Template:
    return _JINJA.from_string(text)


def _return(value: object) -> NoReturn:
    raise _MacroReturn(value)


@contextmanager
def built_directly(inputs: Inputs, threads: int | None = None) -> Iterator[DirectBuild]:
    """The project's models over these inputs, in memory."""
    with duckdb.connect(config={"threads": threads} if threads else {}) as connection:
        connection.execute("set enable_progress_bar = false")
        land(connection, inputs)
        yield DirectBuild(connection)
