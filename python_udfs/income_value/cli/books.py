"""What the commands that value a book have in common: their options, and the run itself."""

from collections.abc import Collection
from typing import TYPE_CHECKING

import click

from income_value.catalogue.option import Section
from income_value.cli import options

if TYPE_CHECKING:
    from income_value.jobs.project.description import Job
    from income_value.jobs.subjects import Subject
    from income_value.warehouse.inputs import Inputs

market_options = options.flags(Section.RATES, Section.MORTALITY)
# What a date remembers.
mart_options = options.flags(Section.POSITIONS, Section.MARTS, Section.STATUTORY)
books = click.argument("books", metavar="BOOK...", nargs=-1, required=True, type=options.TABLE)
# For the books that are not of income annuities.
book_options = options.together(
    books,
    options.flags(
        Section.BOOKS,
        "max_rejected",
        "rejected_out",
        "data_docs",
        but=["pov_layout", "corrections"],
    ),
    options.changing,
)


def run_and_print(
    job: "Job",
    subject: "Subject",
    inputs: "Inputs | None" = None,
    tags: Collection[str] = (),
    as_json: bool = False,
) -> None:
    from income_value.cli.display import TerminalProgress
    from income_value.cli.summary import conclude, concluding_despite_snapshots
    from income_value.jobs.run import attempt_job

    with concluding_despite_snapshots(job, subject, as_json):
        summary = attempt_job(job, TerminalProgress(), subject, inputs, tags)
        conclude(job, summary, subject, as_json)
