"""Runs one of the analyses, or the user's SELECT, where it can read nothing but the warehouse."""

import json
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from shutil import copyfileobj
from tempfile import TemporaryDirectory
from typing import Any, TextIO

import duckdb
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from income_value.catalogue.groups import GROUPS, OTHER_GROUPS
from income_value.errors import InputError
from income_value.feeds.exports import format_of, never_a_formula, write_table
from income_value.project import project_dir
from income_value.warehouse.marts import read_marts, read_views
from income_value.warehouse.sql import has_table, identifier, literal
from income_value.warehouse.store import open_for_reading, valuation_dates
from income_value.warehouse.templates import dbt_context, render
from income_value.wording import did_you_mean

Notify = Callable[[str], None]

_NUMBER = re.compile(r"u?(tiny|small|big|huge)int|u?integer|float|double|decimal")
_WRITTEN_AS_THEY_ARE = re.compile(rf"{_NUMBER.pattern}|boolean|date|timestamp|varchar")
# Others read files or, like enable_logging, change settings from inside a SELECT.
_TABLE_FUNCTIONS = re.compile(
    r"range|generate_series|unnest|repeat|json_each|json_tree|histogram(_values)?|"
    r"pragma_table_info|duckdb_\w+"
)


@dataclass(frozen=True)
class Shown:
    """The first rows of a result, as DuckDB writes each cell."""

    columns: list[str]
    are_numbers: list[bool]
    rows: list[tuple[str | None, ...]]
    has_more: bool


def list_analyses() -> dict[str, str]:
    """Each one's name, with the comment that opens it."""
    openings = {
        name: re.match(r"(--.*\n)*", _plain_sql(path)) for name, path in _analyses().items()
    }
    return {name: " ".join(x[0].replace("--", "").split()) for name, x in openings.items() if x}


def sql_of(given: str) -> str:
    """From an analysis's name, the path of a .sql file, or SQL itself."""
    analyses = _analyses()
    is_word = not re.search(r"\s", given)
    if given.lower().endswith(".sql") and (is_word or _is_file(given)):
        if _is_file(given) or given[:-4] not in analyses:
            return _read(Path(given))
        given = given[:-4]
    if path := analyses.get(given.replace("-", "_")):
        return _plain_sql(path)
    if is_word and "(" not in given:
        hint = did_you_mean(given, analyses) or "`income-value query` lists them."
        raise InputError(f'"{given}" is not an analysis, a .sql file or SQL. {hint}')
    return given


def show_rows(warehouse: Path, sql: str, most_rows: int, notify: Notify) -> Shown:
    with _result_of(warehouse, sql, notify) as result:
        rows = _as_text(result, lambda kind: True).limit(most_rows + 1).fetchall()
        are_numbers = [bool(_NUMBER.fullmatch(kind.id)) for kind in result.types]
        return Shown(result.columns, are_numbers, rows[:most_rows], len(rows) > most_rows)


def save_rows(
    warehouse: Path, sql: str, path: Path, notify: Notify, file_format: str | None = None
) -> None:
    file_format = file_format or format_of(path)
    with _result_of(warehouse, sql, notify) as result:
        names = result.columns
        if file_format != "parquet":
            result = _as_text(result, lambda kind: not _WRITTEN_AS_THEY_ARE.fullmatch(kind))
        if file_format == "csv":  # a pivot makes headings of the users' text
            names = never_a_formula(pa.array(names)).to_pylist()
        rows = result.to_arrow_table()
    write_table(rows.rename_columns(names), path, file_format)


def print_csv(warehouse: Path, sql: str, out: TextIO, notify: Notify) -> None:
    """Through a file, so that it is the very CSV that `--out` writes."""
    with TemporaryDirectory() as folder:
        save_rows(warehouse, sql, path := Path(folder) / "rows.csv", notify)
        with path.open(encoding="utf-8", newline="") as file:
            copyfileobj(file, out)


def _as_text(result: DuckDBPyRelation, is_cast: Callable[[str], bool]) -> DuckDBPyRelation:
    """By position, since two columns may have one name."""
    columns = (
        f"#{at}{'::varchar' * is_cast(kind.id)} as c{at}"
        for at, kind in enumerate(result.types, start=1)
    )
    return result.select(", ".join(columns))


@contextmanager
def _result_of(warehouse: Path, sql: str, notify: Notify) -> Iterator[DuckDBPyRelation]:
    with TemporaryDirectory() as spill, open_for_reading(warehouse, needs="runs") as connection:
        connection.execute(
            f"set temp_directory = {literal(spill)}; set search_path = 'marts,main'; "
            "set autoload_known_extensions = false; set python_enable_replacements = false; "
            "set enable_external_access = false; set lock_configuration = true"
        )
        try:
            _require_select(connection, sql)
            result = connection.sql(_without_ending(sql))
            for name in _marts_named(sql):
                if has_table(connection, "marts", name) and _is_empty(connection, name):
                    notify(f"marts.{name} has no rows. {_why_lacking(connection, name)}".strip())
            yield result
        except duckdb.PermissionException as error:
            raise InputError("A query can read the warehouse, and no other file.") from error
        except duckdb.Error as error:
            if isinstance(error.__cause__, KeyboardInterrupt):
                raise
            missing = re.search(r'Table with name "?([\w.]+)"? does not exist', str(error))
            for name in _marts_named(missing[1] if missing else ""):
                if not has_table(connection, "marts", name):
                    why = _why_lacking(connection, name)
                    raise InputError(f"The warehouse has no marts.{name}. {why}".strip()) from error
            raise InputError(f"The query failed. {error}") from error


def _require_select(connection: DuckDBPyConnection, sql: str) -> None:
    """DuckDB still lets COPY overwrite an attached file, however it is shut in."""
    connection.extract_statements(sql)  # for its words on a syntax error
    [(text,)] = connection.execute("select json_serialize_sql(?)", [sql]).fetchall()
    functions: list[str] = []

    def note_function(node: dict[str, Any]) -> dict[str, Any]:
        if node.get("type") == "TABLE_FUNCTION":
            functions.append(node["function"]["function_name"])
        return node

    if len(json.loads(text, object_hook=note_function).get("statements", ())) != 1:
        pivot = " Give a PIVOT its values, with IN (...)." * ("pivot" in sql.lower())
        raise InputError(f"`query` only reads: it takes one SELECT, DESCRIBE or SUMMARIZE.{pivot}")
    for name in functions:
        if not _TABLE_FUNCTIONS.fullmatch(name.lower()):
            raise InputError(f"A query can read the warehouse alone, so it cannot call {name}.")


def _without_ending(sql: str) -> str:
    """A relation cannot be built on a query with a comment after its semicolon."""
    text = sql.encode()  # DuckDB counts bytes
    starts = [start for start, kind in duckdb.tokenize(sql) if kind != duckdb.token_type.comment]
    while starts and text[starts[-1] :].startswith(b";"):
        text = text[: starts.pop()]
    return text.decode()


def _is_empty(connection: DuckDBPyConnection, mart: str) -> bool:
    return not connection.execute(f"select 1 from marts.{identifier(mart)} limit 1").fetchall()


def _marts_named(text: str) -> list[str]:
    words = set(re.findall(r"\w+", text.lower()))
    return [name for name in (*read_marts(), *read_views()) if name in words]


def _why_lacking(connection: DuckDBPyConnection, mart: str) -> str:
    dates = valuation_dates(connection) if has_table(connection, "marts", "carrier_loads") else []
    if (group := _group_of(mart)) in GROUPS:
        if GROUPS[group].reads_date_before and len(dates) == 1:
            return f"{dates[0]} is the only date, so there is no date before to compare with."
        command = f"rebuild --as-of DATE --with {group}"
    elif group not in OTHER_GROUPS or (command := OTHER_GROUPS[group].command or "run") == "run":
        return ""
    return (
        f"It is of the group {group}, which `income-value {command}` builds, or dbt with "
        "that group in mart_groups."
    )


def _group_of(mart: str) -> str:
    [model] = (project_dir() / "models").rglob(f"{mart}.sql")
    named = re.search(r"(?:in_group|builds)\('(.*?)'", model.read_text(encoding="utf-8"))
    return named[1] if named else ""


def _analyses() -> dict[str, Path]:
    return {path.stem: path for path in sorted((project_dir() / "analyses").glob("*.sql"))}


def _plain_sql(analysis: Path) -> str:
    context = dbt_context(
        {},
        ref=lambda *package_and_name: f"marts.{package_and_name[-1]}",
        analysis=lambda group, caller: caller(),
    )
    return re.sub(r"(?m)^-- *$", "", render(analysis, context)).strip() + "\n"


def _is_file(text: str) -> bool:
    try:
        return Path(text).is_file()
    except OSError:  # SQL can be too long for a name
        return False


def _read(path: Path) -> str:
    try:
        content = path.read_bytes()
        return content.decode(
            "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        )
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from error
    except UnicodeError as error:
        raise InputError(f"{path} is not text in UTF-8. Save it as that.") from error
