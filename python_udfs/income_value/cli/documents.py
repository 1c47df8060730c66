"""income-value statements, and income-value invoices"""

from dataclasses import asdict
from datetime import date
from pathlib import Path
from typing import Any

import click

from income_value.catalogue.option import Section
from income_value.cli import options

_BILLING_FILES = ("paying_accounts", "advisor_shares", "trails")
_document_options = options.together(
    click.option(
        "--out",
        type=options.FILE,
        metavar="FOLDER",
        required=True,
        help="It takes a folder for each distributor.",
    ),
    click.option("--distributor", metavar="NAME", help="Only this distributor's households."),
    click.option("--firm-name", metavar="NAME", help="The name to print, for one distributor."),
    options.flags("letterheads", "logo"),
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
    "--disclosure", metavar="TEXT", help="For one distributor, in place of its statement rule's."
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

    job = options.this_project().other_job(Section.DOCUMENTS, letterheads=letterheads, logo=logo)
    branding = Branding(job.letterheads, firm_name, job.logo)
    request = StatementRequest(as_of=as_of, branding=branding, carriers=job.carriers, **choices)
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
@options.flags(*_BILLING_FILES)
@_document_options
def invoices(
    warehouse: Path,
    period: str,
    timing: str,
    value_basis: str,
    bill_other_assets: bool,
    despite_doubts: bool,
    firm_name: str | None,
    **choices: Any,
) -> None:
    """Bill a period's advisory fees: a PDF for each household, and the billing files."""
    from income_value.cli.display import print_table
    from income_value.cli.progress_bar import progress_bar
    from income_value.jobs.documents.billing import Terms
    from income_value.jobs.documents.households import Branding
    from income_value.jobs.documents.invoices import InvoiceRequest, write_invoices
    from income_value.jobs.documents.periods import Period

    choice = timing == "advance", value_basis == "average", bill_other_assets, despite_doubts
    terms = Terms(Period.parse(period), *choice)
    files = {name: choices.pop(name) for name in ("letterheads", "logo", *_BILLING_FILES)}
    job = options.this_project().other_job(Section.DOCUMENTS, **files)
    choices |= {name: getattr(job, name) for name in _BILLING_FILES}
    branding = Branding(job.letterheads, firm_name, job.logo)
    request = InvoiceRequest(terms=terms, branding=branding, carriers=job.carriers, **choices)
    with progress_bar("Invoices") as progress:
        totals = write_invoices(warehouse, request, progress)
    print_table(
        ["Distributor", "Invoices", "Held back", "Fees", "To advisors", "Trails"],
        ([x if isinstance(x, str) else f"{x:,}" for x in asdict(row).values()] for row in totals),
        text_columns=1,
    )
    click.echo(f"The invoices and billing files of {terms.period} are in {request.out}")
