"""income-value query"""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import click

from income_value.cli import options

if TYPE_CHECKING:
    from income_value.jobs.query import Shown


@click.command()
@click.argument("given", metavar="[ANALYSIS|SQL|FILE.sql]", required=False)
@options.warehouse
@click.option("--csv", "as_csv", is_flag=True, help="Print CSV, with every row.")
@options.file("--out", help="Save every row instead: as CSV, or xlsx or Parquet by the ending.")
@click.option("--show", is_flag=True, help="Print the plain SQL, and do not run it.")
@click.option(
    "--max-rows",
    type=click.IntRange(1, 10**9),
    default=1000,
    metavar="N",
    help="The most rows of a printed table. Default: 1000.",
)
def query(
    given: str | None, warehouse: Path, as_csv: bool, out: Path | None, show: bool, max_rows: int
) -> None:
    """Run an analysis or a SELECT on the warehouse, read-only. Alone, it lists the analyses."""
    from income_value.cli.display import TerminalProgress, print_table
    from income_value.jobs.query import list_analyses, print_csv, save_rows, show_rows, sql_of

    if given is None and (as_csv or out or show):
        raise click.UsageError("Name an analysis, or give SQL or a .sql file.")
    if show and (as_csv or out):
        raise click.UsageError("--show runs nothing, so it takes neither --csv nor --out.")
    notify = TerminalProgress().notice
    with _until_the_pipe_closes():
        if given is None:
            print_table(["Analysis", "Shows"], list_analyses().items(), text_columns=2)
        elif show:
            click.echo(sql_of(given).rstrip())
        elif out:
            save_rows(warehouse, sql_of(given), out, notify, "csv" if as_csv else None)
            click.echo(f"Wrote {out}.", err=True)
        elif as_csv:
            print_csv(warehouse, sql_of(given), sys.stdout, notify)
        else:
            _print_rows(shown := show_rows(warehouse, sql_of(given), max_rows, notify))
            if shown.has_more:
                notify(f"These are the first {max_rows:,} rows. --csv and --out give them all.")


def _print_rows(shown: "Shown") -> None:
    from income_value.cli.display import print_table

    lines = [[_on_one_line(cell or "") for cell in row] for row in (shown.columns, *shown.rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    headers, *rows = (
        [
            cell if is_number else cell.ljust(width)
            for cell, width, is_number in zip(line, widths, shown.are_numbers, strict=True)
        ]
        for line in lines
    )
    print_table(headers, rows)


def _on_one_line(cell: str) -> str:
    """A carrier's text must not move the cursor."""
    return "".join(x if x.isprintable() else ascii(x)[1:-1] for x in cell)


@contextmanager
def _until_the_pipe_closes() -> Iterator[None]:
    """`| head` has had all that it wants, which is no failure."""
    try:
        yield
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # for the flush at exit
