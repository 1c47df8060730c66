"""income-value spark, and income-value take-in"""

from datetime import date
from pathlib import Path
from typing import Any

import click

from income_value.catalogue.option import Section
from income_value.cli import options
from income_value.cli.books import books, market_options, run_and_print


@click.command()
@click.option(
    "--as-of",
    "dates",
    required=True,
    multiple=True,
    type=options.IsoDate(),
    help="A valuation date. May be repeated.",
)
@click.option("--out", required=True, type=options.FILE, metavar="FOLDER", help="A new folder.")
@click.option(
    "--master", default="local[*]", show_default=True, metavar="URL", help="Spark's master."
)
@books
@market_options
@options.flags(Section.BOOKS, "events")
@options.project
def spark(dates: tuple[date, ...], out: Path, master: str, **flags: Any) -> None:
    """Value books at many dates on Spark, as partitioned Parquet."""
    from income_value.cli.display import TerminalProgress
    from income_value.jobs.spark import value_on_spark
    from income_value.jobs.steps.describe import describe

    progress, days = TerminalProgress(), sorted(set(dates))
    job = options.this_project().other_job("corrections", "events", **flags)
    rows = value_on_spark(describe(job, progress.notice), days, out, master, progress)
    click.echo(f"Wrote {rows:,} rows at {len(days)} dates to {out}. Publish them with take-in.")


@click.command()
@click.argument("folder", type=options.FILE)
@options.flags(Section.CHECKS)
@options.changing
def take_in(folder: Path, **flags: Any) -> None:
    """Check and publish what the spark command valued, date by date."""
    from income_value.cli.display import TerminalProgress
    from income_value.jobs.spark import inputs_to_take_in
    from income_value.jobs.steps.describe import with_choices
    from income_value.jobs.subjects import INCOME_VALUE

    for inputs in inputs_to_take_in(folder):
        job = options.this_project().job(valuation_date=inputs.valuation_date, **flags)
        run_and_print(job, INCOME_VALUE, with_choices(inputs, job, TerminalProgress().notice))
