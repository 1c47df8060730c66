"""income-value spark, and income-value take-in"""

from datetime import date
from pathlib import Path
from typing import Any

import click

from income_value.cli import options
from income_value.cli.books import basis_options, publish_book, publishing_options, reading_options
from income_value.jobs import USUAL_MARTS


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
def spark(dates: tuple[date, ...], out: Path, master: str, **given: Any) -> None:
    """Value books at many dates on Spark, as partitioned Parquet."""
    from income_value.cli.display import TerminalProgress
    from income_value.jobs.inputs import inputs_from_options
    from income_value.jobs.spark import value_on_spark

    progress, days = TerminalProgress(), sorted(set(dates))
    rows = value_on_spark(inputs_from_options(given, progress.notice), days, out, master, progress)
    click.echo(f"Wrote {rows:,} rows at {len(days)} dates to {out}. Publish them with take-in.")


@click.command()
@click.argument("folder", type=options.FILE)
@publishing_options
def take_in(folder: Path, **publishing: Any) -> None:
    """Check and publish what the spark command valued, date by date."""
    from income_value.jobs.spark import inputs_to_take_in

    for inputs in inputs_to_take_in(folder):
        publish_book("income_value", inputs, USUAL_MARTS, **publishing)
