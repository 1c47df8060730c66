"""income-value reserves"""

from typing import Any

import click

from income_value.cli import options
from income_value.cli.books import book_options, value_book


@click.command()
@options.as_of()
@options.reference_yields
@options.file("--products", help="Each product's terms, shaped as the products seed.")
@options.file("--product-schedules", help="Their surrender charges, payout and purchase rates.")
@options.file("--incidence", "incidence_rates", help="Waiver incidence: age, incidence_rate.")
@click.option(
    "--interpretation",
    type=click.IntRange(1, 4),
    metavar="1-4",
    help="Of the rates for income. Default: 4.",
)
@click.option(
    "--waiver-approach",
    type=click.Choice(list("ABCDE"), case_sensitive=False),
    metavar="A-E",
    help="When waiver incidence stops. Default: C, with the surrender charges.",
)
@click.option(
    "--waiver-cutoff",
    "waiver_cutoff_year",
    type=click.IntRange(0, 100),
    metavar="YEAR",
    help="For approach D: the last contract year with incidence.",
)
@options.statutory_table
@options.rate_ties
@click.option(
    "--comparison/--no-comparison",
    default=True,
    help="Also value every other interpretation and approach, which takes about 20 times as long.",
)
@book_options
def reserves(comparison: bool, **flags: Any) -> None:
    """Find the CARVM reserves of deferred annuities under AG33."""
    job = options.this_project().other_job(**flags)
    if not job.reference_yields:
        raise click.UsageError("The valuation rates need --reference-yields; see docs/reserves.md.")
    if bool(job.products) != bool(job.product_schedules):
        raise click.UsageError("--products and --product-schedules go together.")
    if not job.incidence_rates:
        click.echo("Note: There is no --incidence table, so no waiver claims are valued.", err=True)
    value_book("reserves", job, ["reserve-comparison"] * comparison)
