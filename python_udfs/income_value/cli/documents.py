"""income-value statements, and income-value invoices"""

from dataclasses import asdict
from datetime import date
from pathlib import Path
from typing import Any

import click

from income_value.cli import options

_document_options = options.together(
    click.option(
        "--out",
        type=options.FILE,
        metavar="FOLDER",
        required=True,
        help="It takes a folder for each distributor.",
    ),
    click.option("--distributor", metavar="NAME", help="Only this distributor's households."),
    options.file("--letterheads", help="Each distributor's name, contact and logo."),
    click.option("--firm-name", metavar="NAME", help="The name to print, for one firm."),
    options.file("--logo", help="Its logo, as PNG, JPEG or SVG."),
    click.option("--despite-doubts", is_flag=True, help="Take loads that are in doubt as sound."),
    options.warehouse,
)


@click.command()
@options.published_date
@click.option(
    "--since", type=options.IsoDate(), help="Explain the change from this date. Default: the last."
)
@click.option("--advisor", metavar="ID", help="Only the households that are wholly this advisor's.")
@click.option("--household", metavar="ID", help="Only this household.")
@click.option(
    "--disclosure", metavar="TEXT", help="For one firm, in place of its statement rule's."
)
@_document_options
def statements(
    warehouse: Path,
    as_of: date | None,
    letterheads: Path | None,
    firm_name: str | None,
    logo: Path | None,
    **choices: Any,
) -> None:
    """Write a PDF statement for each household."""
    from income_value.cli.progress_bar import progress_bar
    from income_value.jobs.documents.households import Branding
    from income_value.jobs.documents.statements import StatementRequest, write_statements

    branding = Branding(letterheads, firm_name, logo)
    carriers = options.this_project().other_job().carriers
    request = StatementRequest(as_of=as_of, branding=branding, carriers=carriers, **choices)
    with progress_bar("Statements") as progress:
        paths = write_statements(warehouse, request, progress)
    many = f"{len(paths):,} statements to {request.out}"
    click.echo(f"Wrote {paths[0] if len(paths) == 1 else many}")


@click.command()
@click.option(
    "--period", required=True, metavar="PERIOD", help="A quarter as 2025-Q4, or a month as 2025-12."
)
@click.option(
    "--timing",
    type=click.Choice(["arrears", "advance"]),
    default="arrears",
    show_default=True,
    help="In advance, a period is billed on the values of the one before.",
)
@click.option(
    "--value",
    "value_basis",
    type=click.Choice(["closing", "average"]),
    default="closing",
    show_default=True,
    help="The last value, or the average of the month-ends.",
)
@click.option(
    "--bill-other-assets",
    is_flag=True,
    help="Bill a household's other assets too. Without it, they only set its rate.",
)
@options.file("--paying-accounts", help="The account that pays each household's fee.")
@options.file("--advisor-shares", help="Each advisor's percent of fees and trails. Default: 100.")
@options.file("--trails", help="The yearly percent of value that each carrier pays.")
@_document_options
def invoices(
    warehouse: Path,
    period: str,
    timing: str,
    value_basis: str,
    bill_other_assets: bool,
    despite_doubts: bool,
    letterheads: Path | None,
    firm_name: str | None,
    logo: Path | None,
    **choices: Any,
) -> None:
    """Bill a period's advisory fees: a PDF for each household, and each firm's billing files."""
    from income_value.cli.display import print_table
    from income_value.cli.progress_bar import progress_bar
    from income_value.jobs.documents.billing import Terms
    from income_value.jobs.documents.households import Branding
    from income_value.jobs.documents.invoices import InvoiceRequest, write_invoices
    from income_value.jobs.documents.periods import Period

    choice = timing == "advance", value_basis == "average", bill_other_assets, despite_doubts
    terms = Terms(Period.parse(period), *choice)
    branding = Branding(letterheads, firm_name, logo)
    carriers = options.this_project().other_job().carriers
    request = InvoiceRequest(terms=terms, branding=branding, carriers=carriers, **choices)
    with progress_bar("Invoices") as progress:
        totals = write_invoices(warehouse, request, progress)
    print_table(
        ["Distributor", "Invoices", "Held back", "Fees", "To advisors", "Trails"],
        ([x if isinstance(x, str) else f"{x:,}" for x in asdict(row).values()] for row in totals),
        text_columns=1,
    )
    click.echo(f"The invoices and billing files of {terms.period} are in {request.out}")
