"""income-value run"""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from income_value.cli import options
from income_value.errors import CheckFailedError
from income_value.jobs import MARTS_ON_REQUEST, USUAL_MARTS

if TYPE_CHECKING:
    from income_value.jobs.run import Finding, RejectionLimit, RunSummary

_FINDINGS_SHOWN = 10


def _rejection_limit(
    context: click.Context, parameter: click.Parameter, text: str | None
) -> "RejectionLimit | None":
    if text is None:
        return None
    from income_value.jobs.run import RejectionLimit

    amount, is_percent = options.parse_decimal(text.removesuffix("%")), text.endswith("%")
    if amount is None or amount < 0 or (amount > 100 if is_percent else amount % 1):
        raise click.BadParameter(f'"{text}" is neither a count such as 25 nor a share such as 2%.')
    return RejectionLimit(amount, is_percent)


@click.command()
@click.argument("books", metavar="BOOK...", nargs=-1, required=True, type=options.FILE)
@options.as_of()
@options.curve
@options.audit_table
@options.treasury()
@options.spread
@options.file("--cpi", help="The CPI-U index by month, such as FRED's CPIAUCNS.")
@click.option(
    "--cpi-rate", "cpi_rate_pct", type=options.Percent(), help="The CPI-U rate, in percent."
)
@options.warehouse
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
@options.book_reading
@options.pov_layout
@click.option(
    "--max-rejected",
    metavar="N|PCT%",
    callback=_rejection_limit,
    help="Fail if more rows than this are rejected: a count, or a share such as 2%.",
)
@click.option(
    "--rejected-out",
    type=options.FILE,
    metavar="FILE",
    help="Also write the rejected rows here, even if the run fails.",
)
@options.data_docs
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
    help="The rate for commuted values. Default: 5. Any of these four implies --with statements.",
)
def run(
    books: tuple[Path, ...],
    as_of: date,
    warehouse: Path,
    max_rejected: "RejectionLimit | None",
    rejected_out: Path | None,
    data_docs: Path | None,
    added: tuple[str, ...],
    skipped: tuple[str, ...],
    **given: Any,
) -> None:
    """Value books of contracts, check the results and publish them."""
    from income_value.cli.display import TerminalProgress
    from income_value.feeds.distribution import READERS
    from income_value.feeds.tables.reader import ReadOptions
    from income_value.jobs.inputs import Books, Market, gather_inputs
    from income_value.jobs.run import run_valuation
    from income_value.warehouse.settings import Settings

    progress = TerminalProgress()
    firm_files = {name: path for name in READERS if (path := given.pop(name))}
    if firm_files or given["commutation_rate_pct"] is not None:
        added += ("statements",)
    marts = sorted({*USUAL_MARTS, *added} - {*skipped})
    inputs = gather_inputs(
        options.take(given, Books, tables=books),
        options.take(given, Market),
        Settings(valuation_date=as_of, **given),
        progress.notice,
    )
    for name, path in firm_files.items():
        inputs = inputs.with_table(
            name, READERS[name](path, ReadOptions(notify=progress.notice)), path
        )
    inputs = inputs.with_options(max_rejected=max_rejected, marts=marts)
    summary = run_valuation(
        inputs, warehouse, progress, max_rejected, rejected_out, data_docs, marts
    )
    _print_summary(summary)
    if summary.failed_checks:
        raise CheckFailedError("\n".join(["Nothing was published.", *summary.failed_checks]))
    click.echo(f"Published    {warehouse}")


def _print_summary(summary: "RunSummary") -> None:
    from income_value.cli.display import describe_basis

    totals = summary.run
    verdict = "passed" if summary.audit_cases_passed == summary.audit_cases else "FAILED"
    click.echo(f"INCOME VALUE at {totals['valuation_date']}")
    click.echo(f"Rows read    {totals['rows_read']:,}")
    click.echo(f"Valued       {totals['contracts_valued']:,}")
    click.echo(f"Rejected     {totals['rows_rejected']:,}")
    _print_findings(summary.rejections)
    if summary.warnings:
        click.echo(f"Warnings     {totals['contracts_warned']:,} of the valued")
        _print_findings(summary.warnings)
    click.echo(f"Total value  ${totals['income_value']:,}")
    click.echo(f"Basis        {describe_basis(totals)}")
    click.echo(
        f"Audit        {verdict}: {summary.audit_cases_passed} of {summary.audit_cases} cases"
    )


def _print_findings(findings: "list[Finding]") -> None:
    for finding in findings[:_FINDINGS_SHOWN]:
        place = f"{finding.source_file}, row {finding.source_row}"
        first = "first at " if finding.row_count > 1 else ""
        click.echo(f"{finding.row_count:>11,}  {finding.message} ({first}{place})")
    if len(findings) > _FINDINGS_SHOWN:
        click.echo(f"{'':13}and {len(findings) - _FINDINGS_SHOWN} more kinds")
