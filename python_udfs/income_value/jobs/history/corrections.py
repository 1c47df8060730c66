"""Changes that need no book: taking back, removing, and choosing again."""

import difflib
from collections.abc import Callable, Collection
from contextlib import AbstractContextManager
from dataclasses import replace
from datetime import date

from income_value.errors import InputError
from income_value.jobs.building import Progress, Turn, taking_turn
from income_value.jobs.history.choices import chosen
from income_value.jobs.history.outcome import Outcome
from income_value.jobs.history.revising import Revision
from income_value.jobs.inputs import with_choices
from income_value.jobs.notices import build_notices
from income_value.jobs.project.description import Job
from income_value.warehouse.history.erasure import dates_held_before, erase_dates, rewrite
from income_value.warehouse.history.facts import GONE, LOAD, SCOPE, SUBJECTS, Slot
from income_value.warehouse.history.ledger import Change
from income_value.warehouse.inputs import Inputs
from income_value.warehouse.settings import Settings
from income_value.warehouse.store import one_of_dates, require_warehouse
from income_value.warehouse.workspace import Access


def undo(job: Job, progress: Progress, reason: str | None = None) -> Outcome:
    """Takes back the latest change that still stands, so that each call goes one further back."""

    def taking_back(revision: Revision) -> Change:
        ledger = revision.ledger
        if not (standing := ledger.standing()):
            raise InputError("There is no run to take back.")
        if (latest := standing[-1]).action == "forget":
            raise InputError("The latest change is a `forget`, which cannot be taken back.")
        before = ledger.before(latest)
        entries = {slot: before.get(slot) for slot in latest.entries}
        return Change(
            "undo",
            latest.valuation_date,
            entries,
            latest.subject,
            reason=reason,
            undoes=latest.run_id,
        )

    return _corrected(job, progress, taking_back)


def withdraw(
    job: Job, progress: Progress, subject: str = LOAD, reason: str | None = None
) -> Outcome:
    """Removes the job's date, or only its carrier's load or mark as gone on that date."""

    def removing(revision: Revision) -> Change:
        facts, day = revision.ledger.facts, job.as_of
        mark = Slot(GONE, day, job.name_of(job.carrier or ""))
        if subject == LOAD and facts.get(mark) and mark.name not in facts.named(LOAD, day):
            return Change("withdraw", day, {mark: None}, reason=reason)
        loads = facts.loads_on(one_of_dates(facts.dates(subject), day), subject)
        slots = list(loads)
        if job.carrier is not None:
            carrier = _one_of([x.name for x in loads], job, f"{day} has no load of")
            slots = [Slot(subject, day, carrier)]
        if subject == LOAD and len(slots) == len(loads):  # what the date remembered goes with it
            kinds = {*SUBJECTS, GONE}
            slots += [x for x in facts.values if x.valuation_date == day and x.kind not in kinds]
        if subject == LOAD:
            slots += [slot._replace(kind=SCOPE) for slot in slots if slot.kind == LOAD]
        return Change("withdraw", day, dict.fromkeys(slots), subject, reason=reason)

    return _corrected(job, progress, removing)


def mark_gone(job: Job, progress: Progress, reason: str | None = None) -> Outcome:
    """The job's carrier is not missing from its date on, unless it sends another file."""

    def marking(revision: Revision) -> Change:
        known = sorted({*revision.ledger.facts.carriers, *job.carriers})
        slot = Slot(GONE, job.as_of, _one_of(known, job, "There is no carrier"))
        return Change("mark-gone", job.as_of, {slot: "gone"}, reason=reason)

    return _corrected(job, progress, marking)


def rebuild(job: Job, progress: Progress) -> Outcome:
    """Builds a stored date's marts again, with the job's groups and reference tables."""
    inputs = with_choices(Inputs(Settings(job.as_of)), job, progress.notice)

    def choosing(revision: Revision) -> Change:
        day = one_of_dates(revision.ledger.facts.dates(), job.as_of)
        return Change("rebuild", day, chosen(revision, inputs, job.groups, job.without_marts))

    return _corrected(job, progress, choosing, inputs)


def forget(job: Job, progress: Progress, before: date) -> list[date]:
    """Drops every date before this one for good. Returns the dates."""
    with _turn_at(job, progress) as turn:
        revision = Revision(turn, progress)
        facts = revision.ledger.facts
        with turn.reading() as warehouse:
            dates = dates_held_before(warehouse, before)
        if dates and not job.dry_run:
            entries = {slot: None for slot in facts.values if slot.valuation_date < before}
            with revision.built(Change("forget", before, entries), Inputs(Settings(before))):
                revision.change = replace(revision.change, entries={})  # nothing is to be kept
                revision.publish(lambda warehouse: erase_dates(warehouse, before))
        if not job.dry_run:  # even with no dates, since an earlier call may have been cut short
            progress.step("Rewriting the file")
            with turn.writing() as warehouse:
                rewrite(warehouse, job.warehouse, turn.workspace)
    return dates


def _corrected(
    job: Job,
    progress: Progress,
    propose: Callable[[Revision], Change],
    inputs: Inputs | None = None,
) -> Outcome:
    with _turn_at(job, progress) as turn:
        revision = Revision(turn, progress)
        change = propose(revision)
        with revision.built(change, inputs or Inputs(Settings(change.valuation_date))) as database:
            outcome = revision.outcome(job.carriers)
            if inputs:
                for notice in build_notices(database, revision.inputs, revision.groups):
                    progress.notice(notice)
            if not job.dry_run:
                revision.publish()
    return outcome


def _turn_at(job: Job, progress: Progress) -> AbstractContextManager[Turn]:
    require_warehouse(job.warehouse)
    return taking_turn(job.warehouse, job.part(Access), progress)


def _one_of(carriers: Collection[str], job: Job, complaint: str) -> str:
    given = job.carrier or ""
    for name in (given, job.name_of(given)):
        if name in carriers:
            return name
    by_lower = {name.lower(): name for name in carriers}
    close = difflib.get_close_matches(given.lower(), by_lower, n=1)
    hint = f'Is it "{by_lower[close[0]]}"?' if close else f"The carriers: {', '.join(carriers)}."
    raise InputError(f'{complaint} "{given}". {hint}')
