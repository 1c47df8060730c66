"""income-value sample"""

from datetime import date
from pathlib import Path

import click

from income_value.cli import options


@click.command()
@click.option(
    "--size",
    type=click.IntRange(min=1),
    metavar="N",
    default=1_000,
    show_default=True,
    help="Contracts.",
)
@click.option(
    "--seed",
    type=click.IntRange(min=0),
    metavar="N",
    default=0,
    help="Another seed gives another book.",
)
@click.option(
    "--as-of",
    type=options.IsoDate(),
    default="2012-02-14",
    show_default=True,
    help="The date on which the book is in force.",
)
@click.option(
    "--out",
    type=options.FILE,
    metavar="FILE",
    default="sample_book.csv",
    show_default=True,
    help="Ending in .csv, .csv.gz, .xlsx or .parquet.",
)
def sample(size: int, seed: int, as_of: date, out: Path) -> None:
    """Write a synthetic book with the market's mix of contracts."""
    from income_value.feeds.exports import write_table
    from income_value.feeds.sample_book import sample_book

    write_table(sample_book(size, as_of, seed), out)
    click.echo(f"Wrote {size:,} synthetic contracts, in force on {as_of}, to {out}")
