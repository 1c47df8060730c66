"""income-value rmd"""

from datetime import date
from pathlib import Path
from typing import Any

import click

from income_value.cli import options
from income_value.cli.books import book_options, value_book


@click.command()
@options.as_of("A 31 December.", name="rmd_date")
@options.file("--mortality", help="A table of age and qx, in place of Rev. Rul. 2001-62.")
@click.option(
    "--dollar-for-dollar",
    type=click.Choice(["never", "when-proportional"]),
    help="When such a benefit counts as pro rata for the 120% test. Default: never.",
)
@click.option(
    "--approach",
    "rmd_approach",
    type=click.Choice(["seriatim", "factor"]),
    help="Which present value the entire interest takes. Default: seriatim.",
)
@click.option(
    "--factor-sample",
    "rmd_factor_sample",
    type=click.IntRange(1, 10_000),
    metavar="N",
    help="The contracts of each group that give its factor. Default: 25.",
)
@book_options
def rmd(mortality: Path | None, rmd_date: date, **flags: Any) -> None:
    """Find the entire interest and required distribution of deferred annuities.

    A BOOK has a row per contract and benefit. This is not tax advice.
    """
    from income_value.feeds.mortality import read_mortality_table

    job = options.this_project().other_job(rmd_date=rmd_date, **flags)
    if mortality:
        rates = read_mortality_table(mortality, rmd_date.year + 1)
        value_book("rmd", job, rmd_mortality=(rates, mortality))
    else:
        value_book("rmd", job)
