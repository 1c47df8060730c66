"""income-value rates"""

from pathlib import Path
from typing import Any

import click

from income_value.cli import options


@click.command()
@click.argument("reference_yields", type=options.TABLE)
@options.flag("rate_ties")
@options.warehouse
def rates(warehouse: Path, **flags: Any) -> None:
    """Find statutory valuation interest rates from reference yields.

    REFERENCE_YIELDS has month and yield_pct, or year, avg_12m_pct and avg_36m_pct.
    """
    from income_value.cli.display import TerminalProgress, print_table
    from income_value.jobs.rates import publish_rates
    from income_value.jobs.steps.describe import describe

    progress = TerminalProgress()
    job = options.this_project().other_job(warehouse=warehouse, **flags)
    inputs = describe(job, progress.notice)
    years = publish_rates(inputs, warehouse, progress, job)
    click.echo("Issue-year rates for annuities, by plan type and guarantee duration")
    plans = [f"{plan} {band}" for plan in "ABC" for band in ("0-5", "5-10", "10-20", "20+")]
    print_table(
        ["Year", "Immediate", *plans],
        ([str(x) for x in (row["rate_year"], *row["rates"])] for row in years),
    )
    click.echo(f"Every class of contract is in marts.fct_valuation_rates of {warehouse}")
