"""A direct build that is kept for the next small book, since planning costs more than valuing."""

import os
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import TypeVar

import duckdb
import pyarrow as pa

from income_value.errors import InputError
from income_value.project import project_files
from income_value.warehouse.direct_build import DirectBuild, built_directly
from income_value.warehouse.inputs import Inputs
from income_value.warehouse.landing import land, text_table

Result = TypeVar("Result")

LARGEST_BOOK = 2_000  # past this many rows, the optimizer and more threads pay for themselves
_MOST_KEPT = 3
_MOST_REFILLS = 200  # a database in memory does not reclaim deleted rows

# By process, since a child must not touch the connections that it inherits.
_IDLE: defaultdict[int, dict[Hashable, "_KeptBuild"]] = defaultdict(dict)


def read_models(
    inputs: Inputs, names: Sequence[str], read: Callable[[DirectBuild], Result]
) -> Result:
    """What `read` makes of the models with these names, over these inputs."""
    kind = inputs.book_kind
    batches = [x for book in inputs.books for x in kind.read(book, inputs.read_options_of(book))]
    book = pa.concat_tables([kind.schema.empty_table(), *batches])
    if book.num_rows <= LARGEST_BOOK:
        # A kept build computes more than is asked of it, so only a new one's failure counts.
        with suppress(duckdb.Error, InputError), _kept(inputs, names) as models:
            return models.read_with(book, read)
    with built_directly(replace(inputs, books=[book])) as new_models:
        return read(new_models)


@contextmanager
def _kept(inputs: Inputs, names: Sequence[str]) -> Iterator["_KeptBuild"]:
    """One caller's alone. It is kept again only if all goes well."""
    tables = _small_tables(inputs)
    columns = tuple((name, *rows.column_names) for name, rows in tables.items())
    key = (_project_stamp(), inputs.book_kind.name, tuple(names), columns)
    idle = _IDLE[os.getpid()]
    models = idle.pop(key, None) or _KeptBuild(inputs, names)
    models.refill(tables)
    yield models
    if models.refills < _MOST_REFILLS:
        idle[key] = models
    for oldest in list(idle)[:-_MOST_KEPT]:
        idle.pop(oldest, None)


class _KeptBuild(DirectBuild):
    """What does not read the book is a table, filled again when a table that it reads changes.

    What does is a prepared statement, run for each book in a transaction that is rolled back.
    """

    def __init__(self, inputs: Inputs, names: Sequence[str]) -> None:
        connection = duckdb.connect(config={"threads": 1})
        connection.execute("set enable_progress_bar = false")
        land(connection, replace(inputs, books=()))
        self._book = f"raw.{inputs.book_kind.name}"
        connection.execute(
            f"create table no_book as from {self._book}; drop view {self._book}; "
            f"create table {self._book} as from no_book"
        )
        super().__init__(connection)
        self._context["run_query"] = self._cannot_be_kept
        self._names, self._tables = names, _small_tables(inputs)
        self._reads: dict[str, set[str]] = defaultdict(set)  # each model's sources, however far up
        self._being_built: list[str] = []
        self._subqueries: dict[str, str] = {}
        self._queries: dict[str, str] = {}  # of the tables, parents first
        self.refills = 0
        for name in names:
            self.ref(name)
        self._of_book = [name for name in self._queries if self._book in self._reads[name]]
        with self._unoptimized():
            for name in self._of_book:
                connection.execute(f"prepare {name} as insert into {name} {self._queries[name]}")

    def refill(self, tables: Mapping[str, pa.Table]) -> None:
        changed = {name for name, rows in tables.items() if not rows.equals(self._tables[name])}
        for name in changed:
            self._connection.execute(f"delete from {name}")
            self._connection.from_arrow(tables[name]).insert_into(name)
        for name, query in self._queries.items():
            if self._reads[name] & changed and name not in self._of_book:
                self._connection.execute(f"delete from {name}; insert into {name} {query}")
        self._tables = dict(tables)
        self.refills += bool(changed)

    def read_with(self, book: pa.Table, read: Callable[[DirectBuild], Result]) -> Result:
        self._connection.begin()
        with self._unoptimized():
            self._connection.from_arrow(book).insert_into(self._book)
            for name in self._of_book:
                self._connection.execute(f"execute {name}")
            result = read(self)
        self._connection.rollback()
        return result

    def ref(self, name: str) -> str:
        super().ref(name)
        for child in self._being_built:
            self._reads[child] |= self._reads[name]
        return self._subqueries.get(name, name)

    def _source(self, schema: str, table: str) -> str:
        if table == "input_files":
            self._cannot_be_kept()
        self._reads[self._being_built[-1]].add(f"{schema}.{table}")
        return super()._source(schema, table)

    def _build_model(self, name: str) -> None:
        self._being_built.append(name)
        query, kind = self._rendered(name)
        self._being_built.pop()
        reads_book = self._book in self._reads[name]
        if reads_book and kind == "view" and name not in self._names:
            self._subqueries[name] = f"({query}\n)"  # to make a view would plan it once more
        else:
            self._queries[name] = query = f"from ({query}\n)"
            self._connection.execute(f"create table {name} as {query} {'limit 0' * reads_book}")

    @contextmanager
    def _unoptimized(self) -> Iterator[None]:
        """With its optimizer on, DuckDB plans a prepared statement again each time that it runs."""
        self._connection.execute("set enable_optimizer = false")
        yield
        self._connection.execute("set enable_optimizer = true")

    def _cannot_be_kept(self, *_: object) -> None:
        raise duckdb.NotImplementedException("an edited model depends on one call's inputs")


def _small_tables(inputs: Inputs) -> dict[str, pa.Table]:
    settings = {**inputs.settings.given(), **inputs.about_the_run}
    tables = {**inputs.tables, "settings": [{"name": x, "value": settings[x]} for x in settings]}
    return {f"raw.{name}": text_table(rows) for name, rows in tables.items() if len(rows)}


def _project_stamp() -> Hashable:
    """Changes when any file that a build reads is edited, added or removed."""
    paths = project_files()
    stats = zip(paths, map(os.stat, paths), strict=True)
    return tuple((path, x.st_size, x.st_mtime_ns, x.st_ctime_ns) for path, x in stats)
