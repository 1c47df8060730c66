"""income-value run"""

from datetime import date
from typing import Any

import click

from income_value.catalogue.option import Section
from income_value.cli import options
from income_value.cli.books import market_options, mart_options, run_and_print


@click.command()
@click.argument("books", metavar="[BOOK]...", nargs=-1, type=options.TABLE)
@options.as_of()
@click.option(
    "--through",
    type=options.IsoDate(),
    help="Run each date up to this one for which files have arrived, and stop at a failure.",
)
@options.as_json
@options.flags("add", Section.BOOKS, Section.CHECKS)
@market_options
@mart_options
@options.changing
def run(as_json: bool, through: date | None, **flags: Any) -> None:
    """Value books of income annuities, check the results and publish them.

    With no BOOK, it takes all that has arrived in the project for the date, or all of --carrier's.
    If nothing has, --roster, --events or --retirement-accounts is applied to the stored date.
    """
    from income_value.cli.display import TerminalProgress
    from income_value.cli.summary import conclude_change
    from income_value.jobs.history.changes import rebuild
    from income_value.jobs.project.arrivals import arrived
    from income_value.jobs.project.dates import jobs_through
    from income_value.jobs.subjects import INCOME_VALUE

    project, progress = options.this_project(), TerminalProgress()
    for job in jobs_through(project, through, **flags) if through else [project.job(**flags)]:
        has_table = flags["roster"] or flags["events"] or flags["retirement_accounts"]
        if has_table and not (job.books or arrived(job)):
            conclude_change(job, rebuild(job, progress), "Rebuilt", job.as_of, as_json)
        else:
            run_and_print(job, INCOME_VALUE, as_json=as_json)
