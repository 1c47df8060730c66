"""Writes the manual's reference, from the catalogue and dbt's YAML. cog calls these."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

import click

from income_value.catalogue import columns as columns
from income_value.catalogue.checks import CHECKS, THRESHOLDS
from income_value.catalogue.column import Column
from income_value.catalogue.groups import ALL_GROUPS, GROUPS, Group
from income_value.catalogue.options import PROJECT_KEYS, remembered_by
from income_value.cli import commands, help_entries
from income_value.warehouse.marts import read_marts, read_views

_ROOT = Path(__file__).parents[1]
_PAGES = {x.name: f"../{x.parent.name}/{x.name}" for x in _ROOT.glob("docs/*/*.md")}


def column_table(declared: Sequence[Column]) -> None:
    def needed(column: Column) -> str:
        return "with terms" if column.unless else "always"

    rows = ([_code(x.name), needed(x) * x.is_required, x.help] for x in declared if x.help)
    _table(["Column", "Needed", "Holds"], rows)


def key_table() -> None:
    rows = (
        [_code(name), _code(x.flag.split("/")[0]) if x.flag else "", x.help_with_default]
        for name, x in PROJECT_KEYS.items()
    )
    _table(["Key", "Flag", "Gives"], rows)


def check_table() -> None:
    rows = ([_code(x.name), x.help, ", ".join(_code(y.name) for y in x.thresholds)] for x in CHECKS)
    _table(["Check", "It fails when", "Thresholds"], rows)


def threshold_table() -> None:
    rows = ([_code(x.name), f"{x.default:,}", x.help] for x in THRESHOLDS)
    _table(["Threshold", "Default", "Meaning"], rows)


def group_table() -> None:
    def built(name: str, group: Group) -> str:
        if name not in GROUPS:
            return "Always"
        if group.is_usual:
            return f"Unless `--without {name}`"
        asking = (x.flag for x in remembered_by(name) if x.flag and x.asks_for_group)
        return " or ".join(map(_code, [f"--with {name}", *asking]))

    def marts(name: str) -> str:
        return ", ".join(
            f"[{_code(x.name)}](mart-columns.md#{x.name})"
            for x in read_marts().values()
            if x.mart_group == name
        )

    rows = ([_code(name), x.help, built(name, x), marts(name)] for name, x in ALL_GROUPS.items())
    _table(["Group", "Holds", "Built", "Marts"], rows)


def mart_columns() -> None:
    for name, mart in sorted((read_marts() | read_views()).items()):
        key = f" Its key is {', '.join(map(_code, mart.key))}." * bool(mart.key)
        print(f"\n## {name}\n\n{mart.description}{key}")
        rows = (
            [_code(x), _code(kind.partition("(")[0] if len(kind) > 20 else kind), words]
            for x, kind in mart.types.items()
            for words in [mart.column_descriptions[x]]
        )
        _table(["Column", "Type", "Holds"], rows)


def command_pages() -> None:
    parent = click.Context(commands, info_name="income-value", terminal_width=98)
    for title, entries in help_entries.GROUPS.items():
        print(f"\n## {title}")
        for name in entries:
            command = commands.commands[name]
            text = command.get_help(click.Context(command, parent, name))
            print(f"\n### {name}\n\n```text\n{text}\n```")
    print()


def _table(headings: list[str], rows: Iterable[list[str]]) -> None:
    """A link in a cell names only its page, and is given that page's folder here."""
    print()
    for cells in (headings, ["---"] * len(headings), *rows):
        line = " | ".join(x.replace("|", "\\|") for x in cells)
        line = re.sub(r"(?<=\]\()[\w-]+\.md", lambda page: _PAGES[page[0]], line)
        print(f"| {line} |")
    print()


def _code(text: str) -> str:
    return f"`{text}`"
