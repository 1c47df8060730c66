"""income-value run"""

from typing import Any

import click

from income_value.cli import options
from income_value.cli.books import basis_options, doubt_options, how_to_read, publishing_options
from income_value.jobs import MARTS_ON_REQUEST, USUAL_MARTS

_GROUP = click.Choice([*USUAL_MARTS, *MARTS_ON_REQUEST])

# What a date remembers.
mart_options = options.together(
    click.option(
        "--with",
        "with_marts",
        type=_GROUP,
        multiple=True,
        help="Also build these marts. May be repeated.",
    ),
    click.option(
        "--without",
        "without_marts",
        type=_GROUP,
        multiple=True,
        help="Do not build these marts, and drop them from the date. May be repeated.",
    ),
    options.file("--statement-rules", help="Each distributor's display and disclosure."),
    options.file("--fee-schedules", help="Each distributor's fee tiers."),
    options.file("--other-assets", help="Each household's other assets."),
    click.option(
        "--commutation-rate",
        "commutation_rate_pct",
        type=options.Percent(),
        help="The rate for commuted values. Default: 5.",
    ),
    options.reference_yields,
    click.option(
        "--statutory-rate",
        "statutory_rate_pct",
        type=options.Percent(),
        help="One valuation rate for every contract's statutory reserve.",
    ),
    options.file("--statutory-rates", help="Each contract's own: carrier, contract_id, rate_pct."),
    options.statutory_table,
    options.rate_ties,
)


@click.command()
@click.argument("books", metavar="[BOOK]...", nargs=-1, type=options.FILE)
@options.as_of()
@click.option("--add", is_flag=True, help="Add to the date's loads, rather than replace them.")
@doubt_options
@options.as_json
@how_to_read
@basis_options
@mart_options
@publishing_options
def run(as_json: bool, **flags: Any) -> None:
    """Value books of income annuities, check the results and publish them.

    With no BOOK, it takes all that has arrived in the project for the date, or all of --carrier's.
    """
    from income_value.cli.display import TerminalProgress
    from income_value.cli.summary import conclude
    from income_value.jobs.project.running import attempt_job

    job = options.this_project().job(**flags)
    conclude(job, attempt_job(job, TerminalProgress()), as_json=as_json)
