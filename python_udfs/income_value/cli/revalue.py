"""income-value revalue"""

from datetime import date
from typing import Any

import click

from income_value.cli import options
from income_value.cli.books import market_options


@click.command()
@options.as_of("The day, or the first of them.")
@click.option("--through", type=options.IsoDate(), help="The last day.")
@market_options
@options.old_spelling("--pov-layout")
@options.changing
def revalue(through: date | None, **flags: Any) -> None:
    """Value the stored books on later days, between the carriers' files."""
    from income_value.cli.display import TerminalProgress, dollars, print_line, print_table
    from income_value.jobs import revalue as revaluing

    job = options.this_project().job(**flags)
    print_table(
        ["Day", "Contracts", "Value", "Oldest terms", "Basis"],
        (
            [
                *(str(x["valuation_date"]), f"{x['contracts']:,}", dollars(x["income_value"])),
                *(str(x["oldest_terms"]), "standard" if x["is_standard_basis"] else "NOT STANDARD"),
            ]
            for x in revaluing.revalue(job, through, TerminalProgress())
        ),
        text_columns=1,
    )
    if job.dry_run:
        print_line("Dry run", "Nothing was written.")
    else:
        print_line("Published", f"marts.fct_daily_values in {job.warehouse}")
