"""income-value run"""

from typing import Any

import click

from income_value.cli import options
from income_value.cli.books import basis_options, book_options, value_book
from income_value.jobs import MARTS_ON_REQUEST, USUAL_MARTS

# Giving one of these options asks for the marts that use it.
_IMPLIED = {
    "statements": ("statement_rules", "fee_schedules", "other_assets", "commutation_rate_pct"),
    "payout-reserves": (
        "reference_yields",
        "statutory_rate_pct",
        "statutory_rates",
        "statutory_table",
    ),
}


@click.command()
@options.as_of()
@basis_options
@click.option(
    "--with",
    "added",
    type=click.Choice(MARTS_ON_REQUEST),
    multiple=True,
    help="Also build these marts. May be repeated.",
)
@click.option(
    "--without",
    "skipped",
    type=click.Choice(USUAL_MARTS),
    multiple=True,
    help="Do not build these marts. May be repeated.",
)
@options.file("--statement-rules", help="Each distributor's display and disclosure.")
@options.file("--fee-schedules", help="Each distributor's fee tiers.")
@options.file("--other-assets", help="Each household's other assets.")
@click.option(
    "--commutation-rate",
    "commutation_rate_pct",
    type=options.Percent(),
    help="The rate for commuted values. Default: 5.",
)
@options.reference_yields
@click.option(
    "--statutory-rate",
    "statutory_rate_pct",
    type=options.Percent(),
    help="One valuation rate for every contract's statutory reserve.",
)
@options.file("--statutory-rates", help="Each contract's own: carrier, contract_id, rate_pct.")
@options.statutory_table
@options.rate_ties
@book_options
def run(added: tuple[str, ...], skipped: tuple[str, ...], **given: Any) -> None:
    """Value books of income annuities, check the results and publish them."""
    implied = {mart for mart, names in _IMPLIED.items() if any(given[x] is not None for x in names)}
    value_book("income_value", given, {*USUAL_MARTS, *added, *implied} - {*skipped})
