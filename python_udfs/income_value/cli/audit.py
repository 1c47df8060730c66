"""income-value audit"""

from collections import Counter
from decimal import Decimal
from pathlib import Path
from typing import Any

import click

from income_value.cli import options
from income_value.errors import CheckFailedError

_LONGEST_SHOWN = 60


@click.command()
@options.warehouse
@options.flags("curves", "audit_table", "data_docs")
@click.option("--all", "shows_all", is_flag=True, help="Print the long tables too, case by case.")
def audit(
    warehouse: Path,
    curves: tuple[Path, ...],
    audit_table: Path | None,
    data_docs: Path | None,
    shows_all: bool,
) -> None:
    """Recompute the published audit figures."""
    from income_value.cli.display import TerminalProgress, print_table
    from income_value.jobs.audit import run_audit
    from income_value.jobs.steps.describe import market_inputs

    progress = TerminalProgress()
    job = options.this_project().other_job(
        warehouse=warehouse, curves=curves, audit_table=audit_table
    )
    inputs = market_inputs(job, job, progress.notice)
    if curves and "audit_valuations" not in inputs.tables:
        progress.notice("The curve came with no audit table, so only its rates are checked.")
    summary = run_audit(inputs, warehouse, progress, data_docs, job)
    sizes = Counter(row["audit"] for row in summary.results)
    print_table(
        ["Audit", "Case", "Published", "Computed", "Tolerance", "Result"],
        (
            [
                row["audit"],
                row["case_id"],
                *(_figure(row[name]) for name in ("expected", "actual", "tolerance")),
                "ok" if row["passed"] else "FAILED",
            ]
            for row in summary.results
            if shows_all or sizes[row["audit"]] <= _LONGEST_SHOWN or not row["passed"]
        ),
        text_columns=2,
    )
    click.echo()
    _print_not_reproduced(summary.not_reproduced, shows_all)
    for name, size in sizes.items():
        passed = sum(row["passed"] for row in summary.results if row["audit"] == name)
        click.echo(f"{name}: {passed} of {size} passed")
    passed = sum(row["passed"] for row in summary.results)
    click.echo(f"{passed} of {len(summary.results)} cases passed.")
    if summary.failed_checks:
        raise CheckFailedError("\n".join(["The audit failed.", *summary.failed_checks]))


def _print_not_reproduced(cases: list[dict[str, Any]], shows_all: bool) -> None:
    from income_value.cli.display import print_table

    print_table(
        ["Adequacy test of 1979", "Rates", "Published", "Computed", "Result"],
        (
            [
                row["case_id"],
                row["rate_trend"],
                *(_figure(row[name]) for name in ("published_rate_pct", "computed_rate_pct")),
                row["outcome"].replace("_", " "),
            ]
            for row in cases
            if shows_all or row["computed_rate_pct"] is not None
        ),
        text_columns=2,
    )
    outcomes = Counter(row["outcome"].replace("_", " ") for row in cases)
    counts = ", ".join(f"{count} {outcome}" for outcome, count in outcomes.items())
    click.echo(f"\nAdequacy tests left out of the counts below: {counts}.")
    click.echo("The adequacy_fitted cases rest on a projection period that was fitted to them.\n")


def _figure(value: Decimal | None) -> str:
    return "none" if value is None else f"{value:,.2f}"
