"""income-value reserves"""

from typing import Any

import click

from income_value.cli import options
from income_value.cli.books import book_options, run_and_print


@click.command()
@options.as_of()
@options.flags("reference_yields", "products", "product_schedules", "incidence_rates")
@options.flags("interpretation", "waiver_approach", "waiver_cutoff_year")
@options.flags("statutory_table", "rate_ties")
@click.option(
    "--comparison/--no-comparison",
    default=True,
    help="Also value every other interpretation and approach, which takes about 20 times as long.",
)
@book_options
def reserves(comparison: bool, **flags: Any) -> None:
    """Find the CARVM reserves of deferred annuities under AG33."""
    from income_value.jobs.subjects import RESERVES

    job = options.this_project().other_job(**flags)
    if not job.reference_yields:
        raise click.UsageError(
            "The valuation rates need --reference-yields; see docs/concepts/reserves.md."
        )
    if bool(job.products) != bool(job.product_schedules):
        raise click.UsageError("--products and --product-schedules go together.")
    if not job.incidence_rates:
        click.echo("Note: There is no --incidence table, so no waiver claims are valued.", err=True)
    run_and_print(job, RESERVES, tags=["reserve-comparison"] * comparison)
