"""Entry functions of earlier releases, which took a job in parts. `old_names.py` leads here."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from income_value.catalogue.groups import GROUPS, ROSTER, USUAL_MARTS
from income_value.catalogue.options import Access, DateOrder, Gate, Market
from income_value.catalogue.settings import Settings
from income_value.feeds.books import CONTRACTS, BookKind
from income_value.feeds.tables.given import TableInput
from income_value.jobs.progress import Progress
from income_value.jobs.project.description import Carrier, Job
from income_value.jobs.run import attempt_job
from income_value.jobs.steps.describe import describe, market_inputs, with_books
from income_value.jobs.subjects import INCOME_VALUE, Subject
from income_value.jobs.summary import RunSummary
from income_value.warehouse.inputs import Inputs

MARTS_ON_REQUEST = tuple(name for name in GROUPS if name not in (*USUAL_MARTS, ROSTER))


@dataclass(frozen=True)
class Books:
    tables: Sequence[TableInput] = ()
    mapping: Path | None = None
    carrier: str | None = None
    date_order: DateOrder | None = None
    sheet: str | None = None
    pov_layout: Path | None = None
    kind: BookKind = CONTRACTS
    table: str | None = None


def gather_inputs(
    books: Books, market: Market, settings: Settings, notify: Callable[[str], None]
) -> Inputs:
    job = Job.of(**vars(books) | {"tables": list(books.tables), "kind": None})
    return with_books(market_inputs(market, settings, notify), job, notify, books.kind)


def inputs_from_options(
    given: dict[str, Any], notify: Callable[[str], None], kind: BookKind = CONTRACTS
) -> Inputs:
    return describe(Job.of(**given), notify, kind)


def run_inputs(
    job: Job,
    inputs: Inputs,
    progress: Progress,
    subject: Subject = INCOME_VALUE,
    marts: Collection[str] = (),
) -> RunSummary:
    return attempt_job(job, progress, subject, inputs, () if subject.has_history else marts)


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
    parts = {Gate: gate, Access: access or Access(inputs.memory_limit)}
    job = Job(
        **{x.name: getattr(part, x.name) for kind, part in parts.items() for x in fields(kind)},
        warehouse=warehouse,
        marts=tuple(marts),
        without_marts=tuple(without),
        add=add,
        carriers=dict.fromkeys(expected, Carrier()),
    )
    return run_inputs(job, inputs, progress, subject, marts)
