"""What a command prints of the change that it has made, or would make."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal

import click

from income_value.cli.display import describe_basis, dollars, print_json, print_line, print_table
from income_value.errors import SnapshotError
from income_value.jobs.history.adjustments import InvoicedChange
from income_value.jobs.history.outcome import Load, Outcome, as_result
from income_value.jobs.project.description import Job
from income_value.jobs.subjects import INCOME_VALUE, Subject
from income_value.jobs.summary import Finding, RunSummary, require_passed
from income_value.stopping import UNREPORTED
from income_value.warehouse.load_checks import Doubt
from income_value.wording import counted, first_few

_FINDINGS_SHOWN = 10


def conclude(
    job: Job, summary: RunSummary, subject: Subject = INCOME_VALUE, as_json: bool = False
) -> None:
    """Prints a run's summary, and raises if it has failed."""
    outcome = summary.outcome
    assert outcome
    UNREPORTED.set(None)
    if as_json:
        print_json(summary.as_dict())
        require_passed(summary)
        return
    print_line("As of", summary.run["valuation_date"])
    _print_total(outcome)
    _print_run(summary, with_totals=outcome.date_value is None)
    _print_outcome(outcome)
    if outcome.raised and job.strict:
        print_line("Held", 'Mend the file, or publish it as it is with --accept "reason".')
    require_passed(summary)
    _print_ending(job, outcome, f"marts.{subject.mart} in {job.warehouse}")


@contextmanager
def concluding_despite_snapshots(
    job: Job, subject: Subject = INCOME_VALUE, as_json: bool = False
) -> Iterator[None]:
    """A run whose snapshot fails has been published, so its summary is still due."""
    try:
        yield
    except SnapshotError as error:
        assert isinstance(error.summary, RunSummary)
        if as_json:
            failure = {"exit_code": error.exit_code, "error": str(error)}
            print_json(error.summary.as_dict() | failure)
        else:
            conclude(job, error.summary, subject)
        raise


def conclude_change(
    job: Job, outcome: Outcome, label: str, text: object, as_json: bool = False
) -> None:
    UNREPORTED.set(None)
    if as_json:
        print_json(as_result(outcome, job.warehouse, job.dry_run))
        return
    print_line(label, text)
    _print_total(outcome)
    _print_outcome(outcome)
    _print_ending(job, outcome, job.warehouse)


def _print_ending(job: Job, outcome: Outcome, what: object) -> None:
    if job.dry_run:
        print_line("Dry run", "Nothing was written.")
    else:
        print_line("Published", what)
        print_line("Run", outcome.run_id)


def _print_total(outcome: Outcome) -> None:
    """That of all the date's positions, which is the figure to report."""
    if outcome.date_value is None:
        return
    carried = f", of which {dollars(outcome.carried_value or Decimal())} is carried forward"
    print_line("Total value", dollars(outcome.date_value) + carried * bool(outcome.carried))
    words = "none to show: this is the first date"
    if outcome.previous_value is not None:
        moved = dollars(outcome.date_value - outcome.previous_value, signed=True)
        percent = _percent(outcome.date_value, outcome.previous_value)
        words = f"{moved} ({percent}) since {outcome.previous_date}"
    print_line("Change", words)


def _print_outcome(outcome: Outcome) -> None:
    _print_loads(outcome)
    replaced = [x for x in outcome.loads if x.replaced]
    for change in replaced:
        label = "Added to" if outcome.action == "add" else "Replaced" if change.load else "Removed"
        print_line(label, f"{change.carrier}: {_described(change.replaced)}")
    for table in outcome.replaced_tables:
        print_line("Replaced", f"the date's {table.replace('_', ' ')}")
    if outcome.loads and not (replaced or outcome.replaced_tables):
        print_line("Replaced", "nothing")
    for load in outcome.missing:
        last = f"{load.carrier}, last {dollars(load.income_value or Decimal())}"
        if load.carrier in outcome.partly_missing:
            last = f"Part of {load.carrier}, last sent"
        carried = "; carried forward" * (load.carrier in outcome.carried)
        print_line("MISSING", f"{last} on {load.valuation_date}{carried}", fg="yellow")
    for carrier in outcome.never_sent:
        print_line("MISSING", f"{carrier}, which has sent nothing yet", fg="yellow")
    if outcome.marts:
        tables = ", ".join(outcome.tables).replace("_", " ")
        print_line("Marts", ", ".join(outcome.marts) + f"; with the date's {tables}" * bool(tables))
    if outcome.other_dates:
        print_line("Also rebuilt", ", ".join(map(str, outcome.other_dates)))
    print_invoiced(outcome.invoiced)
    for period in outcome.closed_periods:
        words = "loses values that it was billed on. Its invoices stand, and cannot be adjusted."
        print_line("INVOICED", f"{period} {words}", fg="yellow")
    for doubt in outcome.doubts:
        print_doubt(doubt, with_date=doubt.valuation_date != outcome.valuation_date)
    if outcome.date_value is not None and outcome.loads and not outcome.doubts:
        print_line("Load checks", "passed")


def print_invoiced(changes: Sequence[InvoicedChange]) -> None:
    for change in changes:
        print_line(
            "INVOICED",
            f"{change.period} has been issued, and its fees change by "
            f"{dollars(change.fees, signed=True)}. The next invoices adjust "
            f"{counted(change.households, 'household')}. See marts.fct_pending_adjustments.",
            fg="yellow",
        )


def print_doubt(doubt: Doubt, with_date: bool = True) -> None:
    when = f" on {doubt.valuation_date}" * with_date
    text = f"{doubt.carrier}{when} ({doubt.check_name}): {doubt.message}"
    if doubt.accepted:
        print_line("Accepted doubt", f"{text} Reason: {doubt.accepted}")
    else:
        print_line("DOUBT", text, fg="red", bold=True)
    if doubt.contracts:
        named = first_few(doubt.contracts, len(doubt.contracts), doubt.contract_count)
        if doubt.contract_count > len(doubt.contracts):
            named += ", listed by --doubts-out or in marts.doubted_contracts"
        print_line("", f"Contracts: {named}.")


def _print_loads(outcome: Outcome) -> None:
    rows = [
        [
            f"  {change.carrier}",
            f"{load.contracts:,}",
            dollars(load.income_value),
            *(
                [
                    f"{(load.contracts or 0) - (previous.contracts or 0):+,}",
                    _percent(load.income_value, previous.income_value),
                    str(previous.valuation_date),
                ]
                if (previous := change.previous)
                else ["", "", "first load"]
            ),
        ]
        for change in outcome.loads
        if (load := change.load) and load.income_value is not None
    ]
    if rows:
        headers = ["  Carrier", "Contracts", "Value", "Count", "Change", "Since"]
        print_table(headers, rows, text_columns=1)


def _percent(now: Decimal, before: Decimal | None) -> str:
    return f"{now / before - 1:+,.1%}" if before else "from nothing"


def _described(load: Load | None) -> str:
    assert load
    run = f"run {load.run_id[:8]}"
    if load.income_value is None:
        return f"the load of {run}"
    contracts = counted(load.contracts or 0, "contract")
    return f"{contracts} worth {dollars(load.income_value)}, of {run}"


def _print_run(summary: RunSummary, with_totals: bool) -> None:
    run, passed, cases = summary.run, summary.audit_cases_passed, summary.audit_cases
    print_line("Rows read", f"{run['rows_read']:,}")
    print_line("Valued", f"{run['contracts_valued']:,}")
    for label, count in [("Received", "rows_received"), ("Passed over", "rows_passed_over")]:
        if run[count]:
            print_line(label, f"{run[count]:,}")
    print_line("Rejected", f"{run['rows_rejected']:,}")
    print_findings(summary.rejections)
    if summary.warnings:
        print_line("Warnings", f"{sum(x.row_count for x in summary.warnings):,}")
        print_findings(summary.warnings)
    for label, total in summary.totals.items() if with_totals else ():
        print_line(label, dollars(total))
    if run["curve_date"]:
        print_line("Basis", describe_basis(run))
    print_line("Audit", f"{'passed' if passed == cases else 'FAILED'}: {passed} of {cases} cases")


def print_findings(findings: list[Finding]) -> None:
    for finding in findings[:_FINDINGS_SHOWN]:
        place = f"{finding.source_file}, row {finding.source_row}"
        first = "first at " if finding.row_count > 1 else ""
        click.echo(f"{finding.row_count:>19,}  {finding.message} ({first}{place})")
    if len(findings) > _FINDINGS_SHOWN:
        print_line("", f"and {len(findings) - _FINDINGS_SHOWN} more kinds")
