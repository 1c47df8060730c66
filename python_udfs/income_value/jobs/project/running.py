"""Runs a job: its own books, or all that have arrived for its date."""

from collections.abc import Collection
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from income_value.errors import CheckFailedError, InputError
from income_value.jobs import PROJECT_FILE
from income_value.jobs.building import Progress
from income_value.jobs.inputs import inputs_of
from income_value.jobs.project.arrivals import arrived
from income_value.jobs.project.description import Job
from income_value.jobs.project.project_file import Project
from income_value.jobs.run import Gate, RunSummary, run_book
from income_value.jobs.subjects import INCOME_VALUE, Subject
from income_value.warehouse.inputs import Inputs
from income_value.warehouse.workspace import Access

_MOST_DAYS = 3653


def run_job(job: Job, progress: Progress | None = None) -> RunSummary:
    """Values and publishes as `income-value run` does, and raises if a check fails."""
    summary = attempt_job(job.from_here(), progress or Progress())
    require_passed(summary)
    return summary


def jobs_through(project: Project, last: date, **flags: Any) -> list[Job]:
    """A job for each date that has files of its own, from the flags' date through the last."""
    first = project.job(**flags)
    for_one_date = {
        "A named book": first.books,
        "--dry-run": first.dry_run,
        "--rejected-out": first.rejected_out,
        "--retirement-accounts": flags.get("retirement_accounts"),
    }
    if given := next((name for name, value in for_one_date.items() if value), None):
        raise InputError(f"{given} is for one date, and cannot go with --through.")
    if not 0 <= (days := (last - first.as_of).days) <= _MOST_DAYS:
        raise InputError(f"--through must be from {first.as_of} to ten years after it.")
    dates = filter(project.arrived, (first.as_of + timedelta(n) for n in range(days + 1)))
    jobs = [project.job(**flags | {"valuation_date": day}) for day in dates]
    if not (jobs := list(filter(arrived, jobs))):  # `carrier` may have sent nothing for some
        raise InputError(
            f"No book has arrived for any date from {first.as_of} through {last}. They are found "
            f"by the {{date}} in the `inbox`, or in a carrier's `files`, in {PROJECT_FILE}."
        )
    return jobs


def attempt_job(job: Job, progress: Progress) -> RunSummary:
    if not job.books:
        job = replace(job, books=tuple(arrived(job, progress.notice)))
        _require_books(job)
    return run_inputs(job, inputs_of(job, progress.notice), progress)


def run_inputs(
    job: Job,
    inputs: Inputs,
    progress: Progress,
    subject: Subject = INCOME_VALUE,
    marts: Collection[str] = (),
) -> RunSummary:
    """`marts` are for the subjects that have no groups of the job's choosing."""
    return run_book(
        subject,
        inputs,
        job.warehouse,
        progress,
        job.part(Gate),
        job.groups if subject.has_history else marts,
        without=job.without_marts,
        add=job.add,
        access=job.part(Access),
        expected=job.carriers,
    )


def require_passed(summary: RunSummary) -> None:
    if summary.failed_checks:
        error = CheckFailedError("\n".join(["Nothing was published.", *summary.failed_checks]))
        error.summary = summary
        raise error


def _require_books(job: Job) -> None:
    if job.add:
        raise InputError("Name the books to add.")
    if not job.books:
        whose = f" from {job.carrier}" if job.carrier else ""
        raise InputError(
            f"No book has arrived{whose} for {job.as_of}. Name one, or put it where the `inbox` or "
            f"a carrier's `files` in {PROJECT_FILE} will find it. `income-value init` starts a "
            "project, and `income-value rebuild` applies a new roster or table to a stored date."
        )
