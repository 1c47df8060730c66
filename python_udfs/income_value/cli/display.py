"""How the commands print: results on standard output, progress and notices on standard error."""

import sys
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

import click
from pydantic_core import to_json

from income_value.jobs.progress import Progress
from income_value.wording import WARNING


class TerminalProgress(Progress):
    def step(self, title: str) -> None:
        click.echo(f"{title}...", err=True)

    def advance(self, done: int, total: int) -> None:
        if sys.stderr.isatty():
            # The cursor goes back to the start of the line, for the next message to overwrite.
            click.echo(
                f"\x1b[K  {done}/{total}\r" if done < total else "\x1b[K", nl=False, err=True
            )

    def notice(self, text: str) -> None:
        if text.startswith(WARNING):
            click.secho(text, err=True, fg="yellow", bold=True)
        else:
            click.echo(f"Note: {text}", err=True)


def print_table(
    headers: Sequence[str], rows: Iterable[Sequence[str]], text_columns: int = 0
) -> None:
    """The first `text_columns` are aligned left, and the figures after them right."""
    lines = [headers, *rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        cells = (
            cell.ljust(width) if at < text_columns else cell.rjust(width)
            for at, (cell, width) in enumerate(zip(line, widths, strict=True))
        )
        click.echo("  ".join(cells).rstrip())


def print_rows(rows: Iterable[Mapping[str, Any]], **columns: tuple[str, str]) -> None:
    """Each column is given with its heading and format."""
    print_table(
        [heading for heading, _ in columns.values()],
        (
            [
                "" if row[name] is None else format(row[name], spec)
                for name, (_, spec) in columns.items()
            ]
            for row in rows
        ),
    )


def print_line(label: str, text: object, **style: Any) -> None:
    click.secho(f"{label:21}{text}", **style)


def print_json(result: object) -> None:
    """Money stays exact, as text."""
    click.echo(to_json(result, indent=2).decode())


def dollars(amount: Decimal, signed: bool = False) -> str:
    return f"{'-' if amount < 0 else '+' * signed}${abs(amount):,.2f}"


def describe_basis(row: dict[str, Any]) -> str:
    """From a row of marts.runs or marts.fct_income_values."""
    cpi = row["cpi_rate_pct"]
    month = f" ({row['cpi_month']:%B %Y})" if row.get("cpi_month") else ""
    parts = [
        f"{row['curve_source'].replace('_', ' ')} curve of {row['curve_date']}",
        "{mortality_table} with scale {improvement_scale} to {projection_year}".format(**row),
        f"age by {row['age_rule'].replace('_', ' ')}",
        "no CPI rate" if cpi is None else f"CPI {float(cpi):.4g}%{month}",
    ]
    return f"{'standard' if row['is_standard_basis'] else 'NOT STANDARD'}: {', '.join(parts)}"
