"""income-value run"""

from datetime import date
from typing import Any

import click

from income_value.cli import options
from income_value.cli.books import basis_options, doubt_options, how_to_read, publishing_options
from income_value.jobs import MARTS_ON_REQUEST, USUAL_MARTS

_GROUP = click.Choice([*USUAL_MARTS, *MARTS_ON_REQUEST, "roster"])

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
    options.file("--roster", help="Whose each contract is. It overrides the carriers' columns."),
    click.option(
        "--carry-forward",
        "carry_forward_days",
        type=click.IntRange(0),
        metavar="DAYS",
        help="Count a carrier that has not reported at its last values, if they are no older.",
    ),
    click.option(
        "--prefer",
        "preferred_value",
        type=click.Choice(["computed", "reported"]),
        help="Which value counts where a contract has both. Default: computed.",
    ),
    click.option(
        "--own-column",
        "own_columns",
        metavar="NAME",
        multiple=True,
        help="Pass this column of the books or the roster through to the marts. May be repeated.",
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
    options.file(
        "--retirement-accounts",
        help="On a 31 December: owner_id, birth_date, account_type and balance, for distributions.",
    ),
    options.file("--industry", help="Sales or reserves by carrier, for an estimate of the market."),
    options.file("--shocks", help="Your own shocks to rates and mortality."),
    options.reference_yields,
    click.option(
        "--statutory-rate",
        "statutory_rate_pct",
        type=options.Percent(),
        help="One valuation rate for every contract's statutory reserve.",
    ),
    options.file("--statutory-rates", help="Each contract's own rate_pct or statutory_table."),
    options.file("--bucket-rates", help="For issues from 2018: year, quarter, bucket, rate_pct."),
    options.statutory_table,
    options.rate_ties,
)


@click.command()
@click.argument("books", metavar="[BOOK]...", nargs=-1, type=options.FILE)
@options.as_of()
@click.option(
    "--through",
    type=options.IsoDate(),
    help="Run each date up to this one for which files have arrived, and stop at a failure.",
)
@click.option("--add", is_flag=True, help="Add to the date's loads, rather than replace them.")
@doubt_options
@options.as_json
@how_to_read
@basis_options
@mart_options
@publishing_options
def run(as_json: bool, through: date | None, **flags: Any) -> None:
    """Value books of income annuities, check the results and publish them.

    With no BOOK, it takes all that has arrived in the project for the date, or all of --carrier's.
    If nothing has, --roster or --retirement-accounts is applied to the stored date.
    """
    from income_value.cli.display import TerminalProgress
    from income_value.cli.summary import conclude, conclude_correction, concluding_despite_snapshots
    from income_value.jobs.history.corrections import rebuild
    from income_value.jobs.project.arrivals import arrived
    from income_value.jobs.project.running import attempt_job, jobs_through

    project, progress = options.this_project(), TerminalProgress()
    for job in jobs_through(project, through, **flags) if through else [project.job(**flags)]:
        if (flags["roster"] or flags["retirement_accounts"]) and not (job.books or arrived(job)):
            conclude_correction(job, rebuild(job, progress), "Rebuilt", job.as_of, as_json)
            continue
        with concluding_despite_snapshots(job, as_json=as_json):
            conclude(job, attempt_job(job, progress), as_json=as_json)
