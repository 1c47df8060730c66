"""Step 5: holds a build to the gate, and finds what publishing it would change."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from duckdb import DuckDBPyConnection

from income_value.errors import CheckFailedError, InputError
from income_value.feeds.corrections import as_form
from income_value.feeds.exports import write_table
from income_value.jobs.history.adjustments import Adjustments, adjustments_of
from income_value.jobs.history.namesakes import require_households_apart
from income_value.jobs.history.outcome import Outcome, outcome_of
from income_value.jobs.notices import build_notices
from income_value.jobs.notices.events import likely_new_ids
from income_value.jobs.project.description import Job
from income_value.jobs.steps.build import Built
from income_value.jobs.subjects import Subject
from income_value.jobs.summary import RunSummary, findings
from income_value.warehouse.history.facts import LOAD
from income_value.warehouse.history.revision import Revision
from income_value.warehouse.sql import records

Result = TypeVar("Result")

# Under `--add`, a build's marts also hold the rows of earlier runs.
_OF_THIS_RUN = "(from marts.{} semi join marts.runs using (run_id))"
_SET_ASIDE = "intermediate.int_contracts__valued"


@dataclass(frozen=True)
class Checked(Generic[Result]):
    built: Built
    result: Result  # what the job has to show
    may_publish: bool = True
    revision: Revision | None = None  # now with its loads, and the doubts that it accepts
    adjustments: Adjustments | None = None  # if it reaches a period that has been invoiced


def check_run(built: Built, job: Job, subject: Subject) -> Checked[RunSummary]:
    with built.reading() as database:
        revision = _with_loads_made(built, database)
        if subject.has_history and revision.restated:
            require_households_apart(
                database, revision.change.valuation_date, job.same_distributors
            )
        outcome = _outcome(built, database, revision, job.carriers)
        if job.accept and outcome.raised:
            revision = revision.with_entries({x.fact: job.accept for x in outcome.raised})
            outcome = _outcome(built, database, revision, job.carriers)
        outcome, adjustments = _with_adjustments(built, database, revision, job, outcome)
        summary = _summary(built, database, job, subject, outcome)
        if job.rejected_out:
            rejected = database.sql(f"from {_OF_THIS_RUN.format('rejected_contracts')}")
            rejected = rejected.select("* exclude (owner_id)")
            rejected = as_form(rejected) if subject.has_history else rejected
            write_table(rejected.order("source_file, source_row"), job.rejected_out)
        if job.doubts_out and subject.has_history:
            write_table(database.sql("from marts.doubted_contracts order by all"), job.doubts_out)
        if job.new_ids_out and subject.has_history:
            write_table(likely_new_ids(database), job.new_ids_out)
        _give_notices(built, database, revision)
    return Checked(
        built, summary, not (summary.failed_checks or job.dry_run), revision, adjustments
    )


def check_change(built: Built, job: Job) -> Checked[Outcome]:
    """It values nothing, so there is no gate, and no doubt holds it."""
    revision = built.plan.revision
    assert revision
    with built.reading() as database:
        outcome = _outcome(built, database, revision, job.carriers)
        outcome, adjustments = _with_adjustments(built, database, revision, job, outcome)
        if revision.change.action == "rebuild":
            require_households_apart(database, job.as_of, job.same_distributors)
            _give_notices(built, database, revision)
    return Checked(built, outcome, not job.dry_run, revision, adjustments)


def require_audit(database: DuckDBPyConnection, with_curve: bool) -> None:
    """The gate of a job that has no book."""
    from income_value.quality import gate, suites  # loaded while dbt was running

    checks = [suites.audit_suite(), *[suites.curve_suite()] * with_curve]
    if failures := gate.failed_checks(database, checks):
        raise CheckFailedError("\n".join(["Nothing was published.", *failures]))


def _with_loads_made(built: Built, database: DuckDBPyConnection) -> Revision:
    revision = built.plan.revision
    assert revision
    query = "select carrier from intermediate.int_restated_books"
    carriers = [carrier for (carrier,) in database.execute(query).fetchall()]
    # Keys are exact, so ACME would be added beside Acme and the book counted twice.
    day = revision.change.valuation_date
    others = {x.lower(): x for x in revision.ledger.facts.named(LOAD, day) if x not in carriers}
    given = next((name for name in carriers if name.lower() in others), None)
    if given and revision.change.subject == LOAD:
        raise InputError(
            f'The carrier "{given}" is already in the warehouse for {day} as '
            f'"{others[given.lower()]}". Spell it the same way, so that its book is not counted '
            "twice."
        )
    return revision.with_entries(revision.loads_of(carriers))


def _outcome(
    built: Built, database: DuckDBPyConnection, revision: Revision, expected: Collection[str]
) -> Outcome:
    with built.plan.workspace.reading() as warehouse:
        return outcome_of(revision, warehouse, database, expected)


def _with_adjustments(
    built: Built, database: DuckDBPyConnection, revision: Revision, job: Job, outcome: Outcome
) -> tuple[Outcome, Adjustments | None]:
    if revision.change.subject != LOAD:
        return outcome, None
    with built.plan.workspace.reading() as warehouse:
        found = adjustments_of(revision, warehouse, database, job.carriers)
    if found:
        outcome = replace(outcome, invoiced=found.changes, closed_periods=found.closed)
    return outcome, found


def _give_notices(built: Built, database: DuckDBPyConnection, revision: Revision) -> None:
    groups = revision.groups_built(revision.change.valuation_date)
    for notice in build_notices(database, built.plan.inputs, groups):
        built.plan.workspace.progress.notice(notice)


def _summary(
    built: Built, database: DuckDBPyConnection, job: Job, subject: Subject, outcome: Outcome
) -> RunSummary:
    from income_value.quality import suites  # loaded while dbt was running
    from income_value.quality.gate import failed_checks

    [run] = records(database, "from marts.runs")
    valued, rejected = map(_OF_THIS_RUN.format, (subject.mart, "rejected_contracts"))
    most_rejected = job.max_rejected.rows(run["rows_read"]) if job.max_rejected else None
    elsewhere = built.plan.inputs.valued_elsewhere
    rows_read = f"range({elsewhere.rows_read})" if elsewhere else f"raw.{subject.book.name}"
    set_aside = _SET_ASIDE if subject.has_history else None
    checks = [
        suites.audit_suite(subject.published_cases),
        suites.counts_suite(rows_read, subject.rows_valued, most_rejected, rejected, set_aside),
    ]
    if subject.has_history:
        checks += [suites.curve_suite(), *[suites.values_suite()] * bool(run["contracts_valued"])]
        checks += [suites.book_suite(outcome.excused, is_advisory=not job.strict)]
    [(cases, passed)] = database.execute(
        "select count(*), count(*) filter (passed) from marts.audit_results"
    ).fetchall()
    sums = ", ".join(f'coalesce(sum({x}), 0) as "{label}"' for label, x in subject.totals.items())
    return RunSummary(
        run=run,
        totals=records(database, f"select {sums} from {valued}")[0],
        rejections=findings(database, rejected, "reasons"),
        warnings=findings(database, valued, "warnings") if subject.has_warnings else [],
        audit_cases=cases,
        audit_cases_passed=passed,
        failed_checks=failed_checks(database, checks, job.data_docs),
        outcome=outcome,
        warehouse=job.warehouse,
        dry_run=job.dry_run,
    )
