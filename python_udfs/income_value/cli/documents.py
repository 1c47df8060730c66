"""income-value statements, and income-value invoices"""

from dataclasses import asdict
from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from income_value.catalogue.option import Section
from income_value.cli import options

if TYPE_CHECKING:
    from income_value.jobs.documents.billing import InvoiceRequest

_BRANDING_FILES = ("letterheads", "logo", "households", "advisors")
_BILLING_FILES = ("paying_accounts", "advisor_shares", "trails")
_out = partial(
    click.option,
    "--out",
    type=options.FILE,
    metavar="FOLDER",
    help="It takes a folder for each distributor.",
)
_document_options = options.together(
    click.option("--distributor", metavar="NAME", help="Only this distributor's households."),
    click.option("--firm-name", metavar="NAME", help="The name to print, for one distributor."),
    options.flags(*_BRANDING_FILES),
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
@_out(required=True)
@_document_options
def statements(warehouse: Path, as_of: date | None, firm_name: str | None, **choices: Any) -> None:
    """Write a PDF statement for each household."""
    from income_value.cli.progress_bar import progress_bar
    from income_value.jobs.documents.households import Branding
    from income_value.jobs.documents.statements import StatementRequest, write_statements

    files = {name: choices.pop(name) for name in _BRANDING_FILES}
    job = options.this_project().other_job(Section.DOCUMENTS, **files)
    branding = Branding(job.letterheads, firm_name, job.logo, job.households, job.advisors)
    request = StatementRequest(as_of=as_of, branding=branding, carriers=job.carriers, **choices)
    with progress_bar("Statements") as progress:
        paths = write_statements(warehouse, request, progress)
    many = f"{len(paths):,} statements to {request.out}"
    click.echo(f"Wrote {paths[0] if len(paths) == 1 else many}")


@click.command()
@click.option("--period", metavar="PERIOD", help="A quarter as 2025-Q4, or a month as 2025-12.")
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
@click.option(
    "--issue", is_flag=True, help="Number them and record them as sent. Otherwise drafts."
)
@click.option("--issue-date", "issued_on", type=options.IsoDate(), help="Default: today.")
@click.option(
    "--due-days",
    type=click.IntRange(0, 365),
    metavar="N",
    help="The days from the issue date to the due date. Default: 30.",
)
@click.option("--void", metavar="NUMBER", help="Reverse this issued invoice with a credit note.")
@click.option("--reason", metavar="TEXT", help="Why it is voided.")
@click.option(
    "--reprice",
    is_flag=True,
    help="Show what today's schedules and these options would change in an issued period. With "
    "--issue, the next invoices make that adjustment.",
)
@click.option(
    "--format",
    "file_format",
    type=click.Choice(["csv", "xlsx"]),
    default="csv",
    show_default=True,
    help="Of the billing files. Excel drops an account's leading zeros from a CSV.",
)
@options.flags(*_BILLING_FILES)
@_out()
@_document_options
@options.flag("wait_seconds")
def invoices(warehouse: Path, reprice: bool, **choices: Any) -> None:
    """Bill a period's advisory fees: a PDF for each household, and the billing files."""
    from income_value.cli.display import print_table
    from income_value.cli.progress_bar import progress_bar
    from income_value.cli.summary import print_invoiced
    from income_value.jobs.documents import issuing
    from income_value.jobs.documents.invoices import write_invoices

    if not (choices["out"] or reprice):
        raise click.UsageError("Missing option '--out'.")
    request = _invoice_request(warehouse, **choices)
    with progress_bar("Invoices") as progress:
        if reprice:
            print_invoiced(changes := issuing.reprice(warehouse, request, progress))
            done = "It is repriced." if request.issue else "Nothing was recorded. Add --issue."
            click.echo("No fee changes. " * (not changes) + done)
            return
        totals = write_invoices(warehouse, request, progress)
    print_table(
        ["Distributor", "Invoices", "Held back", "Fees", "To advisors", "Trails"],
        ([x if isinstance(x, str) else f"{x:,}" for x in asdict(row).values()] for row in totals),
        text_columns=1,
    )
    click.echo(f"The invoices and billing files of {request.terms.period} are in {request.out}")


def _invoice_request(
    warehouse: Path, period: str | None, timing: str, value_basis: str, **choices: Any
) -> "InvoiceRequest":
    from income_value.jobs.documents.billing import InvoiceRequest, Terms
    from income_value.jobs.documents.households import Branding
    from income_value.jobs.documents.periods import Period

    if choices["void"]:  # a number starts with its period
        period = choices["void"].rpartition("-")[0] or choices["void"]
    elif choices["reason"]:
        raise click.UsageError("--reason goes with --void.")
    if not period:
        raise click.UsageError("Missing option '--period'.")
    terms = Terms(
        Period.parse(period),
        *(timing == "advance", value_basis == "average"),
        *map(choices.pop, ("bill_other_assets", "despite_doubts")),
    )
    flags = {x: choices.pop(x) for x in (*_BRANDING_FILES, *_BILLING_FILES, "wait_seconds")}
    job = options.this_project().other_job(Section.DOCUMENTS, warehouse=warehouse, **flags)
    firm_name = choices.pop("firm_name")
    return InvoiceRequest(
        terms=terms,
        branding=Branding(job.letterheads, firm_name, job.logo, job.households, job.advisors),
        carriers=job.carriers,
        access=job,
        **{name: getattr(job, name) for name in _BILLING_FILES},
        **{name: x for name, x in choices.items() if x is not None or name == "out"},
    )
