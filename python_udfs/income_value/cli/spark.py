"""income-value spark, and income-value take-in"""

from datetime import date
from pathlib import Path
from typing import Any

import click

from income_value.cli import options
from income_value.cli.books import (
    basis_options,
    doubt_options,
    publish_job,
    publishing_options,
    reading_options,
)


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
@basis_options
@reading_options
@options.project
def spark(dates: tuple[date, ...], out: Path, master: str, **flags: Any) -> None:
    """Value books at many dates on Spark, as partitioned Parquet."""
    from income_value.cli.display import TerminalProgress
    from income_value.jobs.inputs import inputs_of
    from income_value.jobs.spark import value_on_spark

    progress, days = TerminalProgress(), sorted(set(dates))
    job = options.this_project().other_job(**flags)
    rows = value_on_spark(inputs_of(job, progress.notice), days, out, master, progress)
    click.echo(f"Wrote {rows:,} rows at {len(days)} dates to {out}. Publish them with take-in.")


@click.command()
@click.argument("folder", type=options.FILE)
@doubt_options
@publishing_options
def take_in(folder: Path, **flags: Any) -> None:
    """Check and publish what the spark command valued, date by date."""
    from income_value.cli.display import TerminalProgress
    from income_value.jobs.inputs import with_choices
    from income_value.jobs.spark import inputs_to_take_in

    for inputs in inputs_to_take_in(folder):
        job = options.this_project().job(valuation_date=inputs.valuation_date, **flags)
        publish_job("income_value", job, with_choices(inputs, job, TerminalProgress().notice))
