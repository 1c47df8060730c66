"""Values books at a date and, if every check passes, publishes the results."""

from collections.abc import Collection

from income_value.jobs.progress import Progress
from income_value.jobs.project.arrivals import with_arrivals
from income_value.jobs.project.description import Job
from income_value.jobs.steps.build import build
from income_value.jobs.steps.check import check_run
from income_value.jobs.steps.describe import describe
from income_value.jobs.steps.land import land
from income_value.jobs.steps.plan import plan_run
from income_value.jobs.steps.publish import publish
from income_value.jobs.steps.workspace import open_workspace
from income_value.jobs.subjects import INCOME_VALUE, Subject
from income_value.jobs.summary import RunSummary, require_passed
from income_value.warehouse.inputs import Inputs


def run_job(job: Job, progress: Progress | None = None) -> RunSummary:
    """Values and publishes as `income-value run` does, and raises if a check fails."""
    summary = attempt_job(job.from_here(), progress or Progress())
    require_passed(summary)
    return summary


def attempt_job(
    job: Job,
    progress: Progress,
    subject: Subject = INCOME_VALUE,
    inputs: Inputs | None = None,
    tags: Collection[str] = (),
) -> RunSummary:
    """`inputs` are for a caller that has described its own. `tags` are more models to build."""
    inputs = inputs or describe(with_arrivals(job, progress.notice), progress.notice, subject.book)
    with open_workspace(job.warehouse, job, progress) as workspace:
        plan = plan_run(workspace, job, inputs, subject, tags)
        landed = land(plan)
        built = build(landed)
        checked = check_run(built, job, subject)
        return publish(checked)
