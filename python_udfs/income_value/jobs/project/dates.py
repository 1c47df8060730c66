"""The jobs of several dates, for `run --through`."""

from datetime import date, timedelta
from typing import Any

from income_value.errors import InputError
from income_value.jobs import PROJECT_FILE
from income_value.jobs.project.arrivals import arrived
from income_value.jobs.project.description import Job
from income_value.jobs.project.project_file import Project

_MOST_DAYS = 3653


def jobs_through(project: Project, last: date, **flags: Any) -> list[Job]:
    """A job for each date that has files of its own, from the flags' date through the last."""
    first = project.job(**flags)
    for_one_date = {
        "A named book": first.books,
        "--dry-run": first.dry_run,
        "--rejected-out": first.rejected_out,
        "--doubts-out": first.doubts_out,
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
