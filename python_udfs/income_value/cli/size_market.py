"""income-value size-market"""

import textwrap
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from income_value.catalogue.option import Section
from income_value.cli import options

if TYPE_CHECKING:
    from income_value.jobs.market_size import MarketSize

_BAR_WIDTH = 24


@click.command("size-market")
@click.argument("sales", type=options.TABLE)
@options.as_of()
@click.option(
    "--mix", type=options.TABLE, metavar="FILE", help="The forms sold, in place of the survey's."
)
@options.file("--out", help="Also write an HTML page with charts here.")
@options.as_json
@options.flags(Section.RATES, Section.MORTALITY, but=["cpi", "cpi_rate_pct", "age_rule"])
@options.project
def size_market(sales: Any, mix: Any, out: Path | None, as_json: bool, **flags: Any) -> None:
    """Estimate the value of all income annuities in force, from yearly sales.

    SALES has year, product_type (SPIA or DIA) and premium. No books or warehouse are needed.
    """
    from income_value.cli.display import TerminalProgress, print_json
    from income_value.feeds.outputs import replacing
    from income_value.jobs import market_size

    keys = [Section.MORTALITY, "curves", "treasury", "spreads_pct", "spread_history"]
    job = options.this_project().other_job(*keys, "max_curve_age_days", **flags)
    size = market_size.size_market(sales, mix, job, TerminalProgress().notice)
    if out:
        from income_value.reports.page import render_market_size  # slow to import

        with replacing(out) as partial:
            partial.write_text(render_market_size(vars(size)), encoding="utf-8")
    if as_json:
        print_json(size)
        return
    _print_size(size)
    if out:
        click.echo(f"\nWrote {out}")


def _print_size(size: "MarketSize") -> None:
    from income_value.cli.display import print_line
    from income_value.reports.amounts import short_dollars

    print_line("INCOME VALUE", f"{short_dollars(size.income_value)} at {size.valuation_date}")
    print_line("Range", f"{short_dollars(size.low)} to {short_dollars(size.high)}")
    print_line("Yearly income", short_dollars(size.annual_income))
    print_line("Contracts", f"{size.contracts:,}")
    print_line("Premium paid", short_dollars(size.premium))
    for heading, rows in [
        ("Year of sale", size.by_year_of_sale),
        ("Age", size.by_age),
        ("Product", size.by_product),
        ("Scenario", size.by_scenario),
    ]:
        click.echo(f"\n{heading:22}{'Value':>9}{'Income':>9}{'Contracts':>12}")
        largest = max((x["income_value"] for x in rows), default=0) or 1
        for label, value, income, contracts in (x.values() for x in rows):
            figures = f"{short_dollars(value):>9}{short_dollars(income):>9}{contracts:>12,}"
            click.echo(f"{label!s:22}{figures}  {'#' * round(_BAR_WIDTH * value / largest)}")
    click.echo("\nAssumptions")
    for sentence in size.assumptions:
        click.echo(textwrap.fill(sentence, 100, initial_indent="- ", subsequent_indent="  "))
