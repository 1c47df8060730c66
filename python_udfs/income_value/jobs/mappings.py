"""Drafts a carrier's mapping, or checks one, by valuing the file with it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb
import pyarrow as pa

from income_value.feeds.drafts.draft import draft, lacking_from
from income_value.feeds.drafts.lines import Line, as_mapping
from income_value.feeds.drafts.survey import OUR_NAMES, survey
from income_value.feeds.outputs import replacing
from income_value.feeds.tables.columns import header_key
from income_value.feeds.tables.given import HeldTable, file_of
from income_value.feeds.tables.stated_formats import UNSURE
from income_value.jobs.in_memory import RESULTS, audited_models
from income_value.jobs.notices.new_codes import lines_for_new_codes
from income_value.jobs.project.description import Job
from income_value.jobs.steps.describe import market_inputs, with_books
from income_value.jobs.summary import Finding, findings
from income_value.warehouse.inputs import Inputs

Notify = Callable[[str], None]

_TRIAL_RATE_PCT = 4
_TITLE = (
    "An unsure line is a comment. Check it with the carrier, and then remove its #.",
    "`income-value map FILE --mapping THIS_FILE` says what is still missing.",
)


@dataclass(frozen=True)
class Trial:
    """What came of valuing a file with a mapping."""

    valuation_date: date
    rows_read: int
    rows_valued: int  # or received with the carrier's own value
    rows_rejected: int
    income_value: Decimal
    is_on_flat_curve: bool  # for want of a real one
    rejections: list[Finding]
    warnings: list[Finding]
    lines_to_add: list[Line]


@dataclass(frozen=True)
class Draft:
    text: str
    columns_sent: int
    columns_named: int
    trial: Trial


def draft_mapping(job: Job, notify: Notify) -> Draft:
    """For the job's one book."""
    job = replace(
        job, mappings=(), carriers={x: replace(y, mapping=None) for x, y in job.carriers.items()}
    )
    inputs = with_books(Inputs(job), job, notify)
    [book] = inputs.books
    options = inputs.read_options_of(book)
    lines = draft(sent := survey(book, options), options.mapping)
    text = as_mapping(lines, [f"Drafted from {Path(str(book)).name}.", *_TITLE])
    with TemporaryDirectory() as folder:
        (path := Path(folder, "mapping.yml")).write_text(text, encoding="utf-8")
        # The draft's comments say all that its notes would.
        trial = _tried(replace(job, books=(book,), mappings=(path,)), lambda notice: None)
    undecided = [x for x in lines if not x.is_sure or x.value == UNSURE]
    named = len(sent) - sum(x.section == "columns" and not (x.is_sure and x.value) for x in lines)
    return Draft(text, len(sent), named, replace(trial, lines_to_add=undecided))


def write_draft(drafted: Draft, out: Path) -> None:
    with replacing(out) as partial:
        partial.write_text(drafted.text, encoding="utf-8")


def check_mapping(job: Job, notify: Notify) -> Trial:
    """The job's one book, with the mapping that `run` would use."""
    inputs = with_books(Inputs(job), job, notify)
    [book] = inputs.books
    options = inputs.read_options_of(book)
    sent = survey(book, options)
    as_ours = {x.header for x in sent if header_key(x.header) in OUR_NAMES} | set(job.own_columns)
    lacking = lacking_from(options.mapping, draft(sent, options.mapping), as_ours)
    spare = [x.keys[0] for x in lacking if x.section == "columns"]
    trial = _tried(replace(job, books=(book,)), notify, spare)
    said = {x.keys[-1] for x in lacking if x.section.endswith("codes")}
    more = [x for x in trial.lines_to_add if x.keys[-1] not in said]
    return replace(trial, lines_to_add=[*lacking, *more])


def date_in_name(book: object) -> date | None:
    file = file_of(book)
    found = file and re.search(r"(20\d\d)[-_]?(\d\d)[-_]?(\d\d)", f"{file.name} {file.parent.name}")
    try:
        return date(*map(int, found.groups())) if found else None
    except ValueError:
        return None


def _tried(job: Job, notify: Notify, spare_columns: list[str] | None = None) -> Trial:
    is_flat = not (job.curves or job.treasury)
    market = replace(job, curves=(_flat_curve(job.as_of),), audit_table=None) if is_flat else job
    inputs = with_books(market_inputs(market, job, notify), replace(job, strict=False), notify)
    options = replace(inputs.read_options, is_trial=True, spare_columns=spare_columns or ())
    with audited_models(replace(inputs, read_options=options)) as models:
        kept = "status, income_value, reasons, warnings, source_file, source_row"
        results = models.select(RESULTS).select(kept).to_arrow_table()
    with duckdb.connect() as database:
        database.register("results", results)
        rejected, valued = (f"(from results where status {x} 'rejected')" for x in ("=", "!="))
        [(rows_valued, rows_rejected, total)] = database.execute(
            "select count(*) filter (status not in ('rejected', 'passed_over')), "
            "count(*) filter (status = 'rejected'), coalesce(sum(income_value), 0) from results"
        ).fetchall()
        messages = "select if(status = 'rejected', reasons, warnings) as message from results"
        mapping = inputs.read_options_of(inputs.books[0]).mapping
        return Trial(
            *(job.as_of, len(results), rows_valued, rows_rejected, total, is_flat),
            findings(database, rejected, "reasons"),
            findings(database, valued, "warnings"),
            lines_for_new_codes(database, messages, mapping),
        )


def _flat_curve(day: date) -> HeldTable:
    points = [
        {"curve_date": day, "tenor_years": x, "treasury_rate_pct": _TRIAL_RATE_PCT, "spread_pct": 0}
        for x in (1, 5, 10, 30)
    ]
    return HeldTable("a flat curve", pa.Table.from_pylist(points))
