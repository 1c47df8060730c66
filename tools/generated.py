"""Writes dbt's lists, which follow from the catalogue. `make generate` has cog call these."""

import re
import textwrap
from collections.abc import Mapping, Sequence
from datetime import date

import yaml

from income_value.actuarial.terms import TERMS
from income_value.catalogue import columns
from income_value.catalogue.checks import LOAD_CHECKS
from income_value.catalogue.column import ERROR_VALUE, ROUNDED_NUMBER, Column, Kind
from income_value.catalogue.groups import ALL_GROUPS, GROUPS, OTHER_GROUPS, Group, OtherGroup
from income_value.catalogue.option import Option
from income_value.catalogue.options import REFERENCE_TABLES
from income_value.catalogue.settings import SETTINGS
from income_value.catalogue.sources import LANDED_TABLES, SUPPLIED_TABLES
from income_value.warehouse.history.stored import STORED_TABLES

_WIDTH = 100
_USERS_TABLES = SUPPLIED_TABLES | {name: x.help for name, x in REFERENCE_TABLES.items()}
_SWITCHED: dict[str, Group | OtherGroup] = {**GROUPS, **OTHER_GROUPS}
_PARSED_AS = {Kind.TEXT: "text", Kind.CODE: "code", Kind.DATE: "date", Kind.RECENT_DATE: "date"}


def dbt_vars() -> None:
    _comment("What to build beside the values, load checks and positions. List only what you use.")
    print(f"mart_groups: &every_group [\n{_wrapped(', '.join(_SWITCHED), '  ')}\n]")
    print("known_mart_groups: *every_group\n")
    for name, help in _USERS_TABLES.items():
        _comment(help)
        print(f"{name}_relation:")
    print()
    for name, setting in SETTINGS.items():
        choices = f" One of: {', '.join(setting.choices)}." * bool(setting.choices)
        _comment(setting.help + choices)
        print(yaml.safe_dump({name: setting.default}).replace(" null", ""), end="")


def raw_sources() -> None:
    _sources(_USERS_TABLES | LANDED_TABLES)


def stored_sources() -> None:
    _sources(STORED_TABLES)


def dbt_macros() -> None:
    books = {
        "contract_columns": columns.CONTRACT_COLUMNS,
        "rmd_columns": columns.RMD_COLUMNS,
        "reserve_columns": columns.RESERVE_COLUMNS,
        "retirement_account_columns": columns.RETIREMENT_ACCOUNT_COLUMNS,
    }
    lists = {
        **{name: _by_kind(book) for name, book in books.items()},
        "reported_amounts": [*columns.REPORTED_AMOUNTS.values()],
        "uncorrectable_columns": columns.UNCORRECTABLE_COLUMNS,
        "correction_columns": [x.name for x in columns.CORRECTION_COLUMNS],
        "spoilt_id_patterns": {"error": ERROR_VALUE, "rounded": ROUNDED_NUMBER},
        "event_columns": [x.name for x in columns.EVENT_COLUMNS],
        "roster_types": {
            x.name: {Kind.DATE: "date", Kind.CODE: "boolean"}.get(x.kind, "varchar")
            for x in columns.ROSTER_COLUMNS
        },
        # Only a generational table reads the birth dates, and its model adds them.
        "annuity_terms": [name for name in TERMS.defaults if not name.endswith("_birth_date")],
        "setting_types": {name: _sql_type(x) for name, x in SETTINGS.items()},
        "remembered_setting_types": {name: _sql_type(x) for name, x in SETTINGS.items() if x.group},
        "groups_needed": {name: x.needs for name, x in _SWITCHED.items() if x.needs},
        "groups_reading_positions": [name for name, x in ALL_GROUPS.items() if x.reads_positions],
        "groups_reading_events": [name for name, x in ALL_GROUPS.items() if x.reads_date_before],
        "groups_restating_later_dates": [
            name for name, x in ALL_GROUPS.items() if x.looks_back and not x.dbt_keeps_later_dates
        ],
        "load_check_names": [*LOAD_CHECKS],
    }
    for name, value in lists.items():
        # A line may break only between items.
        items = re.sub(r" (?!')|(?<=:) ", "\0", repr(value))
        text = _wrapped(items, " " * 8).replace("\0", " ")
        print(f"{{% macro {name}() -%}}\n    {{{{- return(\n{text}\n    ) -}}}}")
        print("{%- endmacro %}\n")


def _by_kind(book: Sequence[Column]) -> dict[str, object]:
    """A code column comes with the name of its list."""
    names: dict[str, list[str]] = {"text": [], "date": [], "number": [], "code": []}
    for column in book:
        names[_PARSED_AS.get(column.kind, "number")].append(column.name)
    return {**names, "code": {x.name: x.codes or x.name for x in book if x.kind is Kind.CODE}}


def _sql_type(setting: Option) -> str:
    if setting.kind is float:  # a rate reaches money, so it is exact
        return "double" if setting.name.startswith("check_") else "decimal(18, 8)"
    return {date: "date", int: "integer", str: "varchar"}[setting.kind]


def _sources(tables: Mapping[str, str]) -> None:
    sources = [{"name": name, "description": help} for name, help in tables.items()]
    print(yaml.safe_dump(sources, sort_keys=False, width=_WIDTH - 20), end="")


def _comment(text: str) -> None:
    print(_wrapped(text, "# "))


def _wrapped(text: str, indent: str) -> str:
    return textwrap.fill(
        text,
        _WIDTH - 2,
        initial_indent=indent,
        subsequent_indent=indent,
        break_long_words=False,
        break_on_hyphens=False,
    )
