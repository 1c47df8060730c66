"""Values books at a date and, if every check passes, publishes the results."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from income_value.errors import SnapshotError
from income_value.feeds.exports import write_table
from income_value.jobs.building import BOOK_RECORDS, Progress, taking_turn
from income_value.jobs.history.choices import chosen
from income_value.jobs.history.outcome import Outcome, as_result
from income_value.jobs.history.revising import Revision
from income_value.jobs.notices import build_notices
from income_value.jobs.project.description import RejectionLimit as RejectionLimit
from income_value.jobs.subjects import Subject
from income_value.warehouse.history.ledger import Change
from income_value.warehouse.inputs import Inputs
from income_value.warehouse.sql import records
from income_value.warehouse.workspace import Access

# Under `--add`, a build's marts also hold the rows of earlier runs.
_OF_THIS_RUN = "(from marts.{} semi join marts.runs using (run_id))"
_SET_ASIDE = "intermediate.int_contracts__valued"
_RUN_FIGURES = (
    *("rows_read", "contracts_valued", "rows_received", "rows_passed_over", "rows_rejected"),
    *("income_value", "is_standard_basis"),
)
_FOUND = ("run", "rejections", "warnings", "audit_cases", "audit_cases_passed", "failed_checks")


@dataclass(frozen=True)
class Finding:
    """Rows that share a reason or a warning, with the first of them."""

    row_count: int
    message: str
    source_file: str
    source_row: int


@dataclass(frozen=True)
class Gate:
    """The user's own limit on a run, and where to record what the checks found."""

    max_rejected: RejectionLimit | None = None
    rejected_out: Path | None = None
    data_docs: Path | None = None
    strict: bool = False  # doubts about a load fail the run
    accept: str | None = None  # the reason for publishing in spite of them
    dry_run: bool = False


@dataclass(frozen=True)
class RunSummary:
    run: dict[str, Any]  # the row of marts.runs
    totals: dict[str, Decimal]
    rejections: list[Finding]
    warnings: list[Finding]
    audit_cases: int
    audit_cases_passed: int
    failed_checks: list[str]  # published if there are none, unless it is a dry run
    outcome: Outcome | None = None
    warehouse: Path | None = None
    dry_run: bool = False

    def as_dict(self) -> dict[str, Any]:
        """What `run --json` prints: only JSON's own types, with money as exact text."""
        assert self.outcome
        more = {x: self.run[x] for x in _RUN_FIGURES} | {x: getattr(self, x) for x in _FOUND}
        return as_result(self.outcome, self.warehouse, self.dry_run, bool(self.failed_checks), more)


def run_book(
    subject: Subject,
    inputs: Inputs,
    warehouse: Path,
    progress: Progress,
    gate: Gate,
    marts: Collection[str] = (),
    *,
    without: Collection[str] = (),
    add: bool = False,
    access: Access | None = None,
    expected: Collection[str] = (),
) -> RunSummary:
    """`marts` are the groups to build beside the subject's own, by their dbt tags.

    A date also builds those that it remembers, except `without`. The `expected` carriers are
    missed even if they have never sent a file.
    """
    inputs = inputs.with_options(
        max_rejected=gate.max_rejected, marts=sorted(marts), accept=gate.accept, add=add or None
    )
    day = inputs.date_of(subject.date_setting)
    try:
        with taking_turn(warehouse, access or Access(inputs.memory_limit), progress) as turn:
            revision = Revision(turn, progress)
            if subject.has_history:
                entries, marts = chosen(revision, inputs, marts, without), ()
            else:
                entries = {}
            change = Change("add" if add else "run", day, entries, subject.name, reason=gate.accept)
            selection = [f"+tag:{tag}" for tag in (subject.tag, *marts)] + BOOK_RECORDS
            with revision.built(change, inputs, selection) as database:
                if gate.accept:
                    revision.accept_doubts(gate.accept)
                summary = _checked(subject, inputs, database, gate, revision.outcome(expected))
                summary = replace(summary, warehouse=warehouse, dry_run=gate.dry_run)
                if gate.rejected_out:
                    rejected = database.sql(f"from {_OF_THIS_RUN.format('rejected_contracts')}")
                    rejected = rejected.select("* exclude (owner_id)")
                    write_table(rejected.order("source_file, source_row"), gate.rejected_out)
                for notice in build_notices(database, revision.inputs, revision.groups):
                    progress.notice(notice)
                if not summary.failed_checks and not gate.dry_run:
                    revision.publish()
    except SnapshotError as error:
        error.summary = summary
        raise
    return summary


def _checked(
    subject: Subject, inputs: Inputs, database: DuckDBPyConnection, gate: Gate, outcome: Outcome
) -> RunSummary:
    from income_value.quality import suites  # loaded while dbt was running
    from income_value.quality.gate import failed_checks

    [run] = records(database, "from marts.runs")
    valued, rejected = map(_OF_THIS_RUN.format, (subject.mart, "rejected_contracts"))
    most_rejected = gate.max_rejected.rows(run["rows_read"]) if gate.max_rejected else None
    elsewhere = inputs.valued_elsewhere
    rows_read = f"range({elsewhere.rows_read})" if elsewhere else f"raw.{subject.book.name}"
    set_aside = _SET_ASIDE if subject.has_history else None
    checks = [
        suites.audit_suite(subject.published_cases),
        suites.counts_suite(rows_read, subject.rows_valued, most_rejected, rejected, set_aside),
    ]
    if subject.has_history:
        checks += [suites.curve_suite(), *[suites.values_suite()] * bool(run["contracts_valued"])]
        checks += [suites.book_suite(outcome.excused, is_advisory=not gate.strict)]
    [(cases, passed)] = database.execute(
        "select count(*), count(*) filter (passed) from marts.audit_results"
    ).fetchall()
    sums = ", ".join(f'coalesce(sum({x}), 0) as "{label}"' for label, x in subject.totals.items())
    return RunSummary(
        run=run,
        totals=records(database, f"select {sums} from {valued}")[0],
        rejections=_findings(database, rejected, "reasons"),
        warnings=_findings(database, valued, "warnings") if subject.has_warnings else [],
        audit_cases=cases,
        audit_cases_passed=passed,
        failed_checks=failed_checks(database, checks, gate.data_docs),
        outcome=outcome,
    )


def _findings(database: DuckDBPyConnection, rows: str, column: str) -> list[Finding]:
    """Messages that differ only in the value they quote count as one."""
    found = database.execute(
        f"""
        with messages as (
            select
                unnest(regexp_extract_all({column}, '(?:"[^"]*"|[^;])+')) as message,
                (source_file, source_row) as place
            from {rows}
            where {column} is not null
        )
        select count(*), trim(arg_min(message, place)), min(place)
        from messages
        group by regexp_replace(trim(message), '"[^"]*"', '', 'g')
        order by 1 desc, 3, 2
        """
    ).fetchall()
    return [Finding(count, message, *place) for count, message, place in found]
