"""income-value run"""

from typing import Any

import click

from income_value.cli import options
from income_value.cli.books import book_options, value_book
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
@options.curve
@options.audit_table
@options.treasury()
@options.spread
@options.file("--cpi", help="The CPI-U index by month, such as FRED's CPIAUCNS.")
@click.option(
    "--cpi-rate", "cpi_rate_pct", type=options.Percent(), help="The CPI-U rate, in percent."
)
@click.option(
    "--mortality-table", metavar="NAME", help="A2000 (standard), IAM2012, or either with _BASIC."
)
@click.option(
    "--improvement-scale", metavar="NAME", help="G, G2 or NONE. Default: the table's own."
)
@click.option(
    "--age-rule",
    metavar="RULE",
    help="completed_months (standard), last_birthday or nearest_birthday.",
)
@options.max_curve_age
@options.pov_layout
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
