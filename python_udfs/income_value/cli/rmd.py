"""income-value rmd"""

from datetime import date
from pathlib import Path
from typing import Any

import click

from income_value.cli import options
from income_value.cli.books import book_options, run_and_print


@click.command()
@options.as_of("A 31 December.", name="rmd_date")
@options.file("--mortality", help="A table of age and qx, in place of Rev. Rul. 2001-62.")
@options.flags("dollar_for_dollar", "rmd_approach", "rmd_factor_sample")
@book_options
def rmd(mortality: Path | None, rmd_date: date, **flags: Any) -> None:
    """Find the entire interest and required distribution of deferred annuities.

    A BOOK has a row per contract and benefit. This is not tax advice.
    """
    from income_value.cli.display import TerminalProgress
    from income_value.feeds.mortality import read_mortality_table
    from income_value.jobs.steps.describe import describe
    from income_value.jobs.subjects import RMD

    job = options.this_project().other_job(rmd_date=rmd_date, **flags)
    inputs = describe(job, TerminalProgress().notice, RMD.book)
    if mortality:
        rates = read_mortality_table(mortality, rmd_date.year + 1)
        inputs = inputs.with_table("rmd_mortality", rates, mortality)
    run_and_print(job, RMD, inputs)
