"""What the commands that value a book have in common: options, the run itself, its summary."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from income_value.cli import options
from income_value.errors import CheckFailedError

if TYPE_CHECKING:
    from income_value.jobs.run import Finding, RejectionLimit, RunSummary
    from income_value.warehouse.landing import Inputs

_FINDINGS_SHOWN = 10
_PUBLISHING = ("warehouse", "memory_limit", "max_rejected", "rejected_out", "data_docs")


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


basis_options = options.together(
    options.curve,
    options.audit_table,
    options.treasury(),
    options.spread,
    options.file("--cpi", help="The CPI-U index by month, such as FRED's CPIAUCNS."),
    click.option(
        "--cpi-rate", "cpi_rate_pct", type=options.Percent(), help="The CPI-U rate, in percent."
    ),
    click.option(
        "--mortality-table",
        metavar="NAME",
        help="A2000 (standard), IAM2012, or either with _BASIC.",
    ),
    click.option(
        "--improvement-scale", metavar="NAME", help="G, G2 or NONE. Default: the table's own."
    ),
    click.option(
        "--age-rule",
        metavar="RULE",
        help="completed_months (standard), last_birthday or nearest_birthday.",
    ),
    options.max_curve_age,
    options.pov_layout,
)
reading_options = options.together(
    click.argument("tables", metavar="BOOK...", nargs=-1, required=True, type=options.FILE),
    options.file("--mapping", help="The books' own column names and codes."),
    click.option("--carrier", metavar="NAME", help="The carrier of rows that name none."),
    click.option(
        "--date-order",
        type=click.Choice(["month-first", "day-first"]),
        help="How the books write 02/03/2012. Default: month-first, unless a file proves "
        "otherwise.",
    ),
    click.option("--sheet", metavar="NAME", help="The sheet to read, if several hold a book."),
)
publishing_options = options.together(
    options.warehouse,
    click.option(
        "--max-rejected",
        metavar="N|PCT%",
        callback=_rejection_limit,
        help="Fail if more rows than this are rejected: a count, or a share such as 2%.",
    ),
    options.file("--rejected-out", help="Also write the rejected rows here, even on failure."),
    options.data_docs,
    click.option(
        "--memory-limit",
        metavar="SIZE",
        envvar="INCOME_VALUE_MEMORY_LIMIT",
        show_envvar=True,
        help="Spill to disk to stay within this, such as 8GB. Default: 3GB.",
    ),
)
book_options = options.together(reading_options, publishing_options)


def value_book(
    subject_name: str, given: dict[str, Any], marts: Collection[str] = (), **tables: Any
) -> None:
    """`given` holds the command's options. `tables` are any more, each as rows and their file."""
    from income_value.cli.display import TerminalProgress
    from income_value.jobs.inputs import inputs_from_options
    from income_value.jobs.subjects import SUBJECTS

    publishing = {name: given.pop(name) for name in _PUBLISHING}
    inputs = inputs_from_options(given, TerminalProgress().notice, SUBJECTS[subject_name].book)
    for name, (rows, path) in tables.items():
        inputs = inputs.with_table(name, rows, path)
    publish_book(subject_name, inputs, marts, **publishing)


def publish_book(
    subject_name: str,
    inputs: "Inputs",
    marts: Collection[str],
    warehouse: Path,
    memory_limit: str | None,
    **gate: Any,
) -> None:
    from income_value.cli.display import TerminalProgress
    from income_value.jobs.run import Gate, run_book
    from income_value.jobs.subjects import SUBJECTS

    subject, inputs = SUBJECTS[subject_name], replace(inputs, memory_limit=memory_limit)
    summary = run_book(subject, inputs, warehouse, TerminalProgress(), Gate(**gate), marts)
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
