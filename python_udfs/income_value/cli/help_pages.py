"""Lays out `--help` from its entries."""

import re

import click

from income_value.cli.help_entries import ENTRIES, GROUPS, OPTION_HEADINGS

_LONGEST_PLAIN_LIST = 18  # of options
_LONGEST_TERM = 60
_LONGEST_TERM_BESIDE_ITS_TEXT = 26
# An example is never broken inside quotes, or between a flag and its value.
_PHRASE = re.compile(r'(?:--\S+ (?!--))?(?:"[^"]*"|\S+)')


class CataloguedGroup(click.Group):
    """Lists its commands by what people do."""

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections = {
            title: {name: entry.summary for name, entry in group.items()}
            for title, group in GROUPS.items()
        }
        sections["Other commands"] = {  # those that a caller has added
            name: command.get_short_help_str()
            for name, command in self.commands.items()
            if name not in ENTRIES and not command.hidden
        }
        _write_sections(formatter, sections)


class CataloguedCommand(click.Command):
    """Has headings among its options if they are many, and ends with its examples."""

    @classmethod
    def of(cls, command: click.Command) -> "CataloguedCommand":
        return cls(
            command.name, callback=command.callback, params=command.params, help=command.help
        )

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        rows = {x.opts[0]: row for x in self.get_params(ctx) if (row := _row_of(x, ctx))}
        headings = OPTION_HEADINGS if len(rows) > _LONGEST_PLAIN_LIST else {}
        sections = {
            title: dict(rows.pop(flag) for flag in flags.split() if flag in rows)
            for title, flags in headings.items()
        }
        _write_sections(formatter, {"Options": dict(rows.values()), **sections})

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        examples = ENTRIES[str(self.name)].examples
        with formatter.section("Examples" if len(examples) > 1 else "Example"):
            for example in examples:
                formatter.write(_wrapped(f"  income-value {self.name}", example, formatter.width))


def _row_of(option: click.Parameter, ctx: click.Context) -> tuple[str, str] | None:
    """Choices that would run off the screen move into the text, which wraps."""
    row = option.get_help_record(ctx)
    if row and isinstance(option.type, click.Choice) and len(row[0]) > _LONGEST_TERM:
        return f"{option.opts[0]} NAME", f"{row[1]} Choose from {', '.join(option.type.choices)}."
    return row


def _write_sections(formatter: click.HelpFormatter, sections: dict[str, dict[str, str]]) -> None:
    """Their texts all start in one column, which a very long term does not push to the right."""
    terms = (len(term) for rows in sections.values() for term in rows)
    width = max(length for length in terms if length <= _LONGEST_TERM_BESIDE_ITS_TEXT)
    for title, rows in sections.items():
        if rows:
            with formatter.section(title):
                formatter.write_dl([(x.ljust(width), text) for x, text in rows.items()], width)


def _wrapped(start: str, arguments: str, width: int) -> str:
    """With backslashes, so that it can still be pasted into a shell."""
    lines = [start]
    for phrase in _PHRASE.findall(arguments):
        if len(f"{lines[-1]} {phrase} \\") > width:
            lines.append("     ")
        lines[-1] += f" {phrase}"
    return " \\\n".join(lines) + "\n"
