"""Step 2: works out the change to the facts, the marts that it restates, and what they read."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from duckdb import DuckDBPyConnection
from pydantic import TypeAdapter

from income_value.catalogue.groups import DISTRIBUTIONS, EVENTS, GROUPS, ROSTER
from income_value.catalogue.options import (
    CORRECTIONS,
    REMEMBERED_SETTINGS,
    REMEMBERED_TABLES,
    remembered_by,
)
from income_value.catalogue.settings import Settings
from income_value.jobs.history.standing import standing_table, with_standing_tables
from income_value.jobs.project.description import Job
from income_value.jobs.steps.workspace import Workspace
from income_value.jobs.subjects import Subject
from income_value.warehouse.history.facts import GONE, GROUP, LOAD, SETTING, TABLE, FactKey
from income_value.warehouse.history.gaps import with_gaps_reopened
from income_value.warehouse.history.ledger import Change, Ledger
from income_value.warehouse.history.references import References, version_of
from income_value.warehouse.history.restatement import Dependencies, key_of
from income_value.warehouse.history.revision import Revision
from income_value.warehouse.history.scopes import scopes_of
from income_value.warehouse.history.stored import stored_dates, stored_loads, stored_untouched
from income_value.warehouse.inputs import Inputs
from income_value.warehouse.landing import rows_of_books, stage_books

# The marts that record a run, whatever its subject.
RECORDS = ["+stg_settings", "+run_inputs", "runs", "audit_results"]
# With all that it reads, this group would bring in the RMD models, which need a book.
_SELECTIONS = {DISTRIBUTIONS: ["tag:distributions", "+int_tax__annuities"]}


@dataclass(frozen=True)
class Plan:
    workspace: Workspace
    inputs: Inputs
    selection: Sequence[str]  # dbt's
    stored: Mapping[str, str] = field(default_factory=dict)  # the history to read, as queries
    restates_only: bool = False  # the valuation's models are cut out of dbt's graph
    revision: Revision | None = None  # for a job that changes the facts


def plan_run(
    workspace: Workspace, job: Job, inputs: Inputs, subject: Subject, tags: Collection[str] = ()
) -> Plan:
    """The books are read here, since whose they are settles what they restate."""
    ledger, day = workspace.read_ledger(), inputs.date_of(subject.date_setting)
    inputs = stage_books(inputs, workspace.folder, workspace.progress.notice).with_options(
        max_rejected=job.max_rejected,
        marts=sorted(job.groups if subject.has_history else tags),
        accept=job.accept,
        add=job.add or None,
    )
    change = Change("add" if job.add else "run", day, {}, subject.name, reason=job.accept)
    if subject.has_history:
        with workspace.reading() as warehouse:
            senders = scopes_of(warehouse, rows_of_books(inputs), ledger.facts, day)
            revision = replace(with_chosen(ledger, change, job, inputs), senders=senders)
            revision = with_standing_tables(warehouse, revision, inputs, workspace.progress.notice)
            inputs = _with_corrections(warehouse, inputs, revision, workspace.progress.notice)
    else:  # whichever carriers it has, it restates the same groups
        revision = Revision(ledger, change, senders={"": None})
    selection = [f"+tag:{tag}" for tag in (subject.tag, *tags)]
    selection += [*RECORDS, "int_restated_books", "rejected_contracts"]
    return plan_revision(workspace, revision, inputs, selection)


def plan_revision(
    workspace: Workspace, revision: Revision, inputs: Inputs, for_books: Sequence[str] = ()
) -> Plan:
    """`for_books` selects the models that value the inputs' books, if they have any."""
    with workspace.reading() as warehouse:
        revision = with_gaps_reopened(
            warehouse, revision, rows_of_books(inputs) if for_books else None
        )
    change, facts = revision.change, revision.facts
    built = [key for key, is_built in revision.restated.items() if is_built]
    groups = {group for group, _ in built}
    about = {"run_id": change.run_id, "action": change.action, "curve_can_wait": bool(for_books)}
    inputs = replace(inputs, about_the_run=about)
    selection = [x for name in sorted(groups) for x in _SELECTIONS.get(name, [f"+tag:{name}"])]
    selection += for_books or ["+stg_settings", "+run_inputs", "runs", "+int_restated_dates"]
    if change.subject != LOAD and not groups:
        return Plan(workspace, inputs, selection, {}, not for_books, revision)

    # Also the loads that this one replaces, some of whose rows may stay.
    read = {
        fact: run_id
        for reader in (Dependencies(revision.expected_facts), Dependencies(facts))
        for key in built
        for fact, run_id in reader.loads(*key).items()
        if run_id != change.run_id
    }
    with workspace.reading() as warehouse:
        inputs = _with_remembered(warehouse, inputs, revision, groups)
        stored = stored_loads(warehouse, revision.ledger.facts, facts, read) | stored_dates(
            warehouse,
            revision.expected_facts,
            revision.restated,
            revision.references,
            change.valuation_date,
        )
        stored |= stored_untouched(warehouse, revision.restated, revision.untouched_carriers)
    # Beside another subject's book, the groups are built from the stored valuations alone.
    restates_only = not for_books or change.subject != LOAD
    return Plan(workspace, inputs, selection, stored, restates_only, revision)


def with_chosen(ledger: Ledger, change: Change, job: Job, inputs: Inputs) -> Revision:
    """The change, with the groups, tables and settings that its date is to remember.

    What is not given stays as it was. A group that goes takes its tables and settings along.
    """
    day, settings = change.valuation_date, inputs.settings.given()
    tables = {
        (name, version_of(inputs.tables[name])): inputs.tables[name]
        for name, group in REMEMBERED_TABLES.items()
        if inputs.tables.get(name) and group not in job.without_marts
    }
    chosen: dict[FactKey, str | None] = {
        **{FactKey(GROUP, day, x): "built" for x in job.groups if x in GROUPS},
        **{FactKey(SETTING, day, x): settings[x] for x in REMEMBERED_SETTINGS if x in settings},
        **{FactKey(TABLE, day, name): version for name, version in tables},
    }
    for name in job.without_marts:
        dropped = [FactKey(GROUP, day, name), *(key_of(x, day) for x in remembered_by(name))]
        chosen |= dict.fromkeys(dropped)
    entries = {fact: x for fact, x in chosen.items() if x != ledger.facts.get(fact)}
    return Revision(ledger, change, References(tables)).with_entries(entries)


def _with_corrections(
    warehouse: DuckDBPyConnection, inputs: Inputs, revision: Revision, notify: Callable[[str], None]
) -> Inputs:
    standing = standing_table(warehouse, revision, CORRECTIONS)
    if len(standing) and inputs.valued_elsewhere and CORRECTIONS not in inputs.tables:
        notify("The warehouse's corrections are not applied, since `spark` was given none.")
        return inputs
    return replace(inputs, tables={**inputs.tables, CORRECTIONS: standing})


def _with_remembered(
    warehouse: DuckDBPyConnection, inputs: Inputs, revision: Revision, groups: Collection[str]
) -> Inputs:
    facts, day = revision.facts, revision.change.valuation_date
    tables = {
        name: revision.references.read(warehouse, FactKey(TABLE, day, name), version)
        for name, version in facts.named(TABLE, day).items()
        if REMEMBERED_TABLES[name] in groups or name == ROSTER
    }
    tables[EVENTS] = standing_table(warehouse, revision, EVENTS)
    gone = [{"carrier": x.name, "gone_from": x.valuation_date} for x in facts.of_kind(GONE)]
    settings = {"valuation_date": day, **inputs.settings.given(), **facts.named(SETTING, day)}
    return replace(
        inputs,
        settings=TypeAdapter(Settings).validate_python(settings),
        tables={**inputs.tables, **tables, "gone_carriers": gone},
    )
