"""What the commands that value a book have in common: options, the run itself, its summary."""

from collections.abc import Collection
from typing import TYPE_CHECKING, Any

import click

from income_value.cli import options
from income_value.cli.options import Command
from income_value.errors import CheckFailedError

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


def book_options(command: Command) -> Command:
    decorators = [
        click.argument("tables", metavar="BOOK...", nargs=-1, required=True, type=options.FILE),
        options.warehouse,
        options.file("--mapping", help="The books' own column names and codes."),
        click.option("--carrier", metavar="NAME", help="The carrier of rows that name none."),
        click.option(
            "--date-order",
            type=click.Choice(["month-first", "day-first"]),
            help="How the books write 02/03/2012. Default: month-first, unless a file proves "
            "otherwise.",
        ),
        click.option("--sheet", metavar="NAME", help="The sheet to read, if several hold a book."),
        click.option(
            "--max-rejected",
            metavar="N|PCT%",
            callback=_rejection_limit,
            help="Fail if more rows than this are rejected: a count, or a share such as 2%.",
        ),
        options.file("--rejected-out", help="Also write the rejected rows here, even on failure."),
        options.data_docs,
    ]
    for decorator in reversed(decorators):
        command = decorator(command)
    return command


def value_book(
    subject_name: str, given: dict[str, Any], marts: Collection[str] = (), **tables: Any
) -> None:
    """`given` holds the command's options. `tables` are any more, each as rows and their file."""
    from income_value.cli.display import TerminalProgress
    from income_value.jobs.inputs import inputs_from_options
    from income_value.jobs.run import Gate, run_book
    from income_value.jobs.subjects import SUBJECTS

    subject, progress, warehouse = (
        SUBJECTS[subject_name],
        TerminalProgress(),
        given.pop("warehouse"),
    )
    gate = Gate(*(given.pop(name) for name in ("max_rejected", "rejected_out", "data_docs")))
    inputs = inputs_from_options(given, progress.notice, subject.book)
    for name, (rows, path) in tables.items():
        inputs = inputs.with_table(name, rows, path)
    summary = run_book(subject, inputs, warehouse, progress, gate, marts)
    _print_summary(summary)
    if summary.failed_checks:
        raise CheckFailedError("\n".join(["Nothing was published.", *summary.failed_checks]))
    _print_line("Published", f"marts.{subject.mart} in {warehouse}")


def _print_summary(summary: "RunSummary") -> None:
    from income_value.cli.display import describe_basis

    run, passed, cases = summary.run, summary.audit_cases_passed, summary.audit_cases
    _print_line("As of", run["valuation_date"])
    _print_line("Rows read", f"{run['rows_read']:,}")
    _print_line("Valued", f"{run['contracts_valued']:,}")
    _print_line("Rejected", f"{run['rows_rejected']:,}")
    _print_findings(summary.rejections)
    if summary.warnings:
        _print_line("Warnings", f"{sum(x.row_count for x in summary.warnings):,}")
        _print_findings(summary.warnings)
    for label, total in summary.totals.items():
        _print_line(label, f"${total:,}".replace("$-", "-$"))
    if run["curve_date"]:
        _print_line("Basis", describe_basis(run))
    _print_line("Audit", f"{'passed' if passed == cases else 'FAILED'}: {passed} of {cases} cases")


def _print_line(label: str, text: object) -> None:
    click.echo(f"{label:21}{text}")


def _print_findings(findings: "list[Finding]") -> None:
    for finding in findings[:_FINDINGS_SHOWN]:
        place = f"{finding.source_file}, row {finding.source_row}"
        first = "first at " if finding.row_count > 1 else ""
        click.echo(f"{finding.row_count:>19,}  {finding.message} ({first}{place})")
    if len(findings) > _FINDINGS_SHOWN:
        click.echo(f"{'':21}and {len(findings) - _FINDINGS_SHOWN} more kinds")
