"""What a build is given, once its small tables have been read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from income_value.catalogue.settings import Settings
from income_value.feeds.books import CONTRACTS, BookKind
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.given import TableInput
from income_value.feeds.tables.reader import ReadOptions
from income_value.project import read_yaml

if TYPE_CHECKING:
    import pyarrow as pa


@dataclass(frozen=True)
class ValuedElsewhere:
    """One date of a book that Spark has valued, to take the place of a book to value."""

    folder: Path
    rows_read: int
    input_files: Rows


@dataclass(frozen=True)
class Inputs:
    settings: Settings  # usually the job itself
    books: Sequence[TableInput] = ()
    book_kind: BookKind = CONTRACTS
    read_options: ReadOptions = field(default_factory=ReadOptions)
    tables: Mapping[str, "Rows | pa.Table"] = field(default_factory=dict)  # by their names in `raw`
    # For the record only: the files that the tables came from, by role, and other options given.
    files: Sequence[tuple[str, object]] = ()
    options: Mapping[str, object] = field(default_factory=dict)
    memory_limit: str | None = None  # for callers that give no `Access`
    valued_elsewhere: ValuedElsewhere | None = None
    own_read_options: Mapping[TableInput, ReadOptions] = field(default_factory=dict)  # by book
    about_the_run: Mapping[str, object] = field(default_factory=dict)  # more of `raw.settings`
    staged_books: Path | None = None  # their cells as Parquet, once they have been read

    @property
    def valuation_date(self) -> date:
        return self.date_of("valuation_date")

    def date_of(self, setting: str) -> date:
        default = read_yaml("dbt_project.yml")["vars"][setting]
        return getattr(self.settings, setting) or date.fromisoformat(default)

    def read_options_of(self, book: TableInput) -> ReadOptions:
        shared = self.read_options
        own = self.own_read_options.get(book, shared) if isinstance(book, TableInput) else shared
        theirs = {
            name: getattr(own, name) for name in ("mapping", "date_order", "sheet", "encoding")
        }
        return replace(shared, **theirs)

    def with_table(self, name: str, rows: "Rows | pa.Table", *sources: object) -> "Inputs":
        tables = {**self.tables, name: [*self.tables[name], *rows] if name in self.tables else rows}
        return replace(self, tables=tables, files=[*self.files, *((name, x) for x in sources)])

    def with_options(self, **options: object) -> "Inputs":
        return replace(self, options={**self.options, **options})
