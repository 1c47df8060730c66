"""The forms in which a table can be given. `str` of each is its name in messages and marts."""

import re
import sys
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

import pyarrow as pa

from income_value.database_uris import DatabaseUri, is_uri, parse_uri
from income_value.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

_READING = re.compile(r"(.+?)#(sheet|encoding)=(.+)")


class ArrowStream(Protocol):
    def __arrow_c_stream__(self, requested_schema: Any = None) -> object: ...


class LazyFrame(Protocol):
    def collect(self) -> Any: ...


@dataclass(frozen=True)
class DatabaseTable:
    """A table or view in a DuckDB file. With no name, the file's only one."""

    path: Path
    name: str | None = None

    def __str__(self) -> str:
        return f"{self.path}:{self.name}" if self.name else str(self.path)


@dataclass(frozen=True, eq=False)
class HeldTable:
    """Rows in memory."""

    name: str
    rows: "pd.DataFrame | pa.Table" = field(repr=False)

    def __str__(self) -> str:
        return self.name


TableInput = Path | DatabaseTable | DatabaseUri | HeldTable
# What a Python caller may give.
TableLike = str | PathLike[str] | ArrowStream | LazyFrame | TableInput


def table_input(given: TableLike) -> TableInput:
    """A stream or query is read here, once: the reader needs more than one pass."""
    if isinstance(given, DatabaseTable | DatabaseUri | HeldTable):
        return given
    if is_uri(given):
        return parse_uri(str(given))
    if isinstance(given, str | PathLike):
        return Path(given)
    name = type(given).__name__
    if _is_of("pandas", "DataFrame", given):  # a column of mixed objects has no Arrow type
        return HeldTable("DataFrame", given)
    is_lazy = _is_of("polars", "LazyFrame", given)
    if not (is_lazy or hasattr(given, "__arrow_c_stream__")):
        raise InputError(
            f"A value of type {name} is not a table. Give a path, a pandas or Polars frame, an "
            "Arrow table or stream, or a DuckDB relation."
        )
    try:
        stream = given.collect() if is_lazy else given  # type: ignore[union-attr]
        return HeldTable(name, pa.RecordBatchReader.from_stream(stream).read_all())
    except Exception as error:  # each library has errors of its own
        raise InputError(f"The {name} cannot be read: {' '.join(str(error).split())}") from error


def file_of(table: object) -> Path | None:
    if isinstance(table, DatabaseTable):
        return table.path
    return with_reading(table)[0] if isinstance(table, Path) else None


def with_reading(path: Path) -> tuple[Path, dict[str, str]]:
    """A file's name may end in #sheet=NAME or #encoding=NAME, to say how it is read."""
    found = _READING.fullmatch(path.name)
    if not found or path.exists():
        return path, {}
    return path.with_name(found[1]), {found[2]: found[3]}


def resolved(table: TableInput) -> TableInput:
    """The same for every path that leads to it."""
    if isinstance(table, DatabaseTable):
        return DatabaseTable(table.path.resolve(), table.name)
    return table.resolve() if isinstance(table, Path) else table


def _is_of(library: str, kind: str, given: object) -> bool:
    """Without importing the library, which may be slow or absent."""
    return isinstance(given, getattr(sys.modules.get(library), kind, ()))
