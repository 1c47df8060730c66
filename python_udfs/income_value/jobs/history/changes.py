"""Changes that need no book: taking back, removing, and choosing again."""

import difflib
from collections.abc import Collection
from contextlib import AbstractContextManager
from datetime import date

import duckdb

from income_value.catalogue.settings import Settings
from income_value.errors import InputError, WarehouseError
from income_value.jobs.history.outcome import Outcome
from income_value.jobs.history.standing import with_standing_tables
from income_value.jobs.progress import Progress
from income_value.jobs.project.description import Job
from income_value.jobs.steps.build import build
from income_value.jobs.steps.check import Checked, check_change
from income_value.jobs.steps.describe import with_choices
from income_value.jobs.steps.land import land
from income_value.jobs.steps.plan import plan_revision, with_chosen
from income_value.jobs.steps.publish import FORGOTTEN, publish, write_snapshots
from income_value.jobs.steps.workspace import Workspace, open_workspace
from income_value.stopping import UNREPORTED
from income_value.warehouse.history.erasure import dates_held_before
from income_value.warehouse.history.facts import GONE, LOAD, SCOPE, SUBJECTS, FactKey, Facts
from income_value.warehouse.history.ledger import Change, Ledger
from income_value.warehouse.history.revision import Revision
from income_value.warehouse.inputs import Inputs
from income_value.warehouse.issued import LINES, Bill, issued_bills
from income_value.warehouse.rewriting import rewrite
from income_value.warehouse.store import one_of_dates, require_warehouse


def undo(job: Job, progress: Progress, reason: str | None = None) -> Outcome:
    """Takes back the latest change that still stands, so that each call goes one further back."""
    with _opened(job, progress) as workspace:
        ledger = workspace.read_ledger()
        return publish(_checked(workspace, job, Revision(ledger, _taking_back(ledger, reason))))


def withdraw(
    job: Job, progress: Progress, subject: str = LOAD, reason: str | None = None
) -> Outcome:
    """Removes the job's date, or only its carrier's load or mark as gone on that date."""
    with _opened(job, progress) as workspace:
        ledger = workspace.read_ledger()
        entries = dict.fromkeys(_withdrawn(ledger.facts, job, subject))
        change = Change("withdraw", job.as_of, entries, subject, reason=reason)
        return publish(_checked(workspace, job, Revision(ledger, change)))


def mark_gone(job: Job, progress: Progress, reason: str | None = None) -> Outcome:
    """The job's carrier is not missing from its date on, unless it sends another file."""
    with _opened(job, progress) as workspace:
        ledger = workspace.read_ledger()
        known = sorted({*ledger.facts.carriers, *job.carriers})
        fact = FactKey(GONE, job.as_of, _one_of(known, job, "There is no carrier"))
        change = Change("mark-gone", job.as_of, {fact: "gone"}, reason=reason)
        return publish(_checked(workspace, job, Revision(ledger, change)))


def rebuild(job: Job, progress: Progress) -> Outcome:
    """Builds a stored date's marts again, with the job's groups and reference tables."""
    inputs = with_choices(Inputs(Settings(job.as_of)), job, progress.notice)
    with _opened(job, progress) as workspace:
        ledger = workspace.read_ledger()
        change = Change("rebuild", one_of_dates(ledger.facts.dates(), job.as_of), {})
        revision = with_chosen(ledger, change, job, inputs)
        with workspace.reading() as warehouse:
            revision = with_standing_tables(warehouse, revision, inputs, progress.notice)
        return publish(_checked(workspace, job, revision, inputs))


def forget(job: Job, progress: Progress, before: date) -> list[date]:
    """Drops every date before this one for good. Returns the dates."""
    with _opened(job, progress) as workspace:
        ledger = workspace.read_ledger()
        with workspace.reading() as warehouse:
            dates = dates_held_before(warehouse, before)
            _note_invoices(issued_bills(warehouse), before, progress)
        if job.dry_run:
            return dates
        if dates:
            entries = {fact: None for fact in ledger.facts.values if fact.valuation_date < before}
            revision = Revision(ledger, Change("forget", before, entries))
            publish(_checked(workspace, job, revision), with_snapshots=False)
        progress.step("Rewriting the file")  # even with no dates: a call may have been cut short
        try:
            with workspace.writing() as warehouse:
                rewrite(warehouse, job.warehouse, workspace.folder)
        except (duckdb.Error, OSError, WarehouseError) as error:
            if isinstance(error.__cause__, KeyboardInterrupt):
                raise
            UNREPORTED.set(None)
            raise WarehouseError(
                f"{job.warehouse} could not be rewritten: {' '.join(str(error).split())}\n"
                f"{FORGOTTEN.what} {FORGOTTEN.advice}"
            ) from error
        write_snapshots(workspace)
    return dates


def _note_invoices(bills: Collection[Bill], before: date, progress: Progress) -> None:
    if closed := sorted({x.period for x in bills if min(x.month_ends) < before}):
        progress.notice(
            f"The issued invoices stay in marts.{LINES}, with their ids and amounts. Those of "
            f"{', '.join(closed)} lose values that they were billed on. What is pending for them "
            "is still billed, but nothing further can be adjusted."
        )


def _opened(job: Job, progress: Progress) -> AbstractContextManager[Workspace]:
    require_warehouse(job.warehouse)
    return open_workspace(job.warehouse, job, progress)


def _checked(
    workspace: Workspace, job: Job, revision: Revision, inputs: Inputs | None = None
) -> Checked[Outcome]:
    inputs = inputs or Inputs(Settings(revision.change.valuation_date))
    return check_change(build(land(plan_revision(workspace, revision, inputs))), job)


def _taking_back(ledger: Ledger, reason: str | None) -> Change:
    if not (standing := ledger.standing()):
        raise InputError("There is no run to take back.")
    if (latest := standing[-1]).action == "forget":
        raise InputError("The latest change is a `forget`, which cannot be taken back.")
    before = ledger.before(latest)
    entries = {fact: before.get(fact) for fact in latest.entries}
    return Change(
        "undo", latest.valuation_date, entries, latest.subject, reason=reason, undoes=latest.run_id
    )


def _withdrawn(facts: Facts, job: Job, subject: str) -> list[FactKey]:
    day = job.as_of
    mark = FactKey(GONE, day, job.name_of(job.carrier or ""))
    if subject == LOAD and facts.get(mark) and mark.name not in facts.named(LOAD, day):
        return [mark]
    loads = facts.loads_on(one_of_dates(facts.dates(subject), day), subject)
    fact_keys = list(loads)
    if job.carrier is not None:
        carrier = _one_of([x.name for x in loads], job, f"{day} has no load of")
        fact_keys = [FactKey(subject, day, carrier)]
    if subject == LOAD and len(fact_keys) == len(loads):  # what the date remembered goes with it
        kinds = {*SUBJECTS, GONE}
        fact_keys += [x for x in facts.values if x.valuation_date == day and x.kind not in kinds]
    if subject == LOAD:
        fact_keys += [fact._replace(kind=SCOPE) for fact in fact_keys if fact.kind == LOAD]
    return fact_keys


def _one_of(carriers: Collection[str], job: Job, complaint: str) -> str:
    given = job.carrier or ""
    for name in (given, job.name_of(given)):
        if name in carriers:
            return name
    by_lower = {name.lower(): name for name in carriers}
    close = difflib.get_close_matches(given.lower(), by_lower, n=1)
    hint = f'Is it "{by_lower[close[0]]}"?' if close else f"The carriers: {', '.join(carriers)}."
    raise InputError(f'{complaint} "{given}". {hint}')
