"""income-value report"""

from datetime import date
from pathlib import Path

import click

from income_value.cli import options


@click.command()
@options.warehouse
@options.published_date
@click.option("--distributor", metavar="NAME", help="Show this distributor's contracts alone.")
@options.file("--out", default="income_value_report.html", show_default=True, help="The page.")
def report(warehouse: Path, as_of: date | None, distributor: str | None, out: Path) -> None:
    """Write one HTML page of totals, changes and checks."""
    from income_value.jobs.report import write_report

    write_report(warehouse, out, as_of, distributor)
    click.echo(f"The report is at {out.resolve()}")
