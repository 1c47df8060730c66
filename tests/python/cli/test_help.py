import shlex

import click
import pytest

from income_value.cli import commands
from income_value.cli.help_entries import ENTRIES, GROUPS, OPTION_HEADINGS
from income_value.cli.help_pages import CataloguedGroup
from support import execute

NAMES = sorted(commands.commands)


def help_of(command, columns=80):
    width = columns - 2  # as click takes it from a terminal
    parent = click.Context(commands, info_name="income-value", terminal_width=width)
    return command.get_help(click.Context(command, parent, command.name))


def flags_of(command):
    options = (x for x in command.params if isinstance(x, click.Option) and not x.hidden)
    return [flag for option in options for flag in option.opts]


def test_every_command_is_in_one_group():
    assert sorted(name for group in GROUPS.values() for name in group) == NAMES


def test_each_summary_is_whole_on_one_line():
    lines = [line.split(maxsplit=1) for line in help_of(commands).splitlines()]
    assert [name for name, entry in ENTRIES.items() if [name, entry.summary] not in lines] == []


def test_a_callers_own_command_is_listed():
    group = CataloguedGroup("ours", [*commands.commands.values(), click.Command("mine", help="Hi")])
    assert help_of(group).endswith("Other commands:\n  mine         Hi")


@pytest.mark.parametrize("columns", [80, 100])
@pytest.mark.parametrize("name", NAMES)
def test_help_fits_the_screen_and_has_every_option(name, columns):
    command = commands.commands[name]
    lines = help_of(command, columns).splitlines()

    assert max(map(len, lines)) <= columns
    listed = [line.split()[0] for line in lines if line.startswith("  --")]
    assert set(flags_of(command)) <= set(listed)


@pytest.mark.parametrize("name", NAMES)
def test_help_ends_with_examples_that_parse_as_they_are_printed(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    command = commands.commands[name]
    _, *examples = help_of(command).split("\n\nExample")[1].replace("\\\n", "").splitlines()

    assert len(examples) in (1, 2)
    for printed, written in zip(examples, ENTRIES[name].examples, strict=True):
        words = shlex.split(printed)
        assert words == ["income-value", name, *shlex.split(written)]
        command.make_context(name, words[2:])  # raises on a wrong flag or value, or a missing one


def test_each_flag_under_a_heading_is_real_and_under_no_other():
    placed = " ".join(OPTION_HEADINGS.values()).split()
    assert len(placed) == len(set(placed))
    assert set(placed) <= {x for command in commands.commands.values() for x in flags_of(command)}


def test_a_long_list_has_headings_and_keeps_its_choices():
    text = " ".join(help_of(commands.commands["run"]).split())
    assert "Reading the books: --corrections FILE" in text
    assert "Choose from aum, movements, sizing," in text
    assert "Project and warehouse:" not in help_of(commands.commands["undo"])


@pytest.mark.parametrize(
    ("name", "flag"),
    [("explain", "--csv"), ("deaths", "--csv"), ("diff", "--since"), ("revalue", "--pov-layout")],
)
def test_an_earlier_spelling_is_taken_but_not_shown(name, flag, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    command = commands.commands[name]
    assert flag not in help_of(command).split()
    command.make_context(name, ["--as-of", "2012-02-14"] * (name == "revalue") + [flag, "x"])


def test_help_imports_nothing_slow():
    script = (
        "import sys; from income_value.cli import main; main(['--help']); main(['run', '--help'])\n"
        "print(*sys.modules, file=sys.stderr)"
    )
    imported = set(execute("python", "-c", script).stderr.split())
    assert "click" in imported
    assert not imported & {"dbt", "duckdb", "jinja2", "numpy", "pandas", "pyarrow", "pydantic"}
