"""income-value report"""

from datetime import date
from pathlib import Path

import click

from income_value.cli import options


@click.command()
@options.warehouse
@options.published_date
@click.option("--distributor", metavar="NAME", help="Show this distributor's contracts alone.")
@click.option(
    "--advisor",
    metavar="ID",
    help="Show this advisor's households, transfers and coming events. "
    "An id that two distributors use needs --distributor.",
)
@click.option(
    "--months-ahead",
    type=click.IntRange(1, 600),
    metavar="N",
    default=12,
    show_default=True,
    help="How far an advisor's coming events reach.",
)
@options.file("--out", default="income_value_report.html", show_default=True, help="The page.")
def report(
    warehouse: Path,
    as_of: date | None,
    distributor: str | None,
    advisor: str | None,
    months_ahead: int,
    out: Path,
) -> None:
    """Write one HTML page of totals, changes and checks."""
    from income_value.cli.display import TerminalProgress
    from income_value.jobs.report import write_report

    carriers, notify = options.this_project().other_job().carriers, TerminalProgress().notice
    write_report(warehouse, out, as_of, distributor, advisor, months_ahead, carriers, notify)
    click.echo(f"The report is at {out.resolve()}")
