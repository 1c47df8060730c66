"""Values books at a date and, if every check passes, publishes the results."""

from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from income_value.feeds.exports import write_table
from income_value.jobs.building import BOOK_RECORDS, Progress, built
from income_value.jobs.notices import build_notices
from income_value.jobs.subjects import INCOME_VALUE, Subject
from income_value.warehouse.landing import Inputs
from income_value.warehouse.neighbours import copy_neighbours
from income_value.warehouse.sql import records


@dataclass(frozen=True)
class RejectionLimit:
    amount: Decimal
    is_percent: bool

    def rows(self, rows_read: int) -> int:
        return int(self.amount * rows_read / 100 if self.is_percent else self.amount)

    def __str__(self) -> str:
        return f"{self.amount}{'%' if self.is_percent else ''}"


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


@dataclass(frozen=True)
class RunSummary:
    run: dict[str, Any]  # the row of marts.runs
    totals: dict[str, Decimal]
    rejections: list[Finding]
    warnings: list[Finding]
    audit_cases: int
    audit_cases_passed: int
    failed_checks: list[str]  # published if there are none


def run_book(
    subject: Subject,
    inputs: Inputs,
    warehouse: Path,
    progress: Progress,
    gate: Gate,
    marts: Collection[str] = (),
) -> RunSummary:
    """`marts` are the groups to build beside the subject's own, by their dbt tags."""
    selection = [f"+tag:{group}" for group in (subject.tag, *marts)] + BOOK_RECORDS
    inputs = inputs.with_options(max_rejected=gate.max_rejected, marts=sorted(marts))
    history = partial(copy_neighbours, as_of=inputs.valuation_date, with_contracts=bool(marts))
    with built(
        inputs, warehouse, progress, selection, history if subject is INCOME_VALUE else None
    ) as build:
        summary = _checked(subject, inputs, build.database, gate)
        if gate.rejected_out:
            rejected = "from marts.rejected_contracts order by source_file, source_row"
            write_table(build.database.sql(rejected), gate.rejected_out)
        for notice in build_notices(build.database, inputs, marts):
            progress.notice(notice)
        if not summary.failed_checks:
            build.publish()
    return summary


def _checked(
    subject: Subject, inputs: Inputs, database: DuckDBPyConnection, gate: Gate
) -> RunSummary:
    from income_value.quality import suites  # loaded while dbt was running
    from income_value.quality.gate import failed_checks

    [run] = records(database, "from marts.runs")
    most_rejected = gate.max_rejected.rows(run["rows_read"]) if gate.max_rejected else None
    elsewhere = inputs.valued_elsewhere
    rows_read = f"range({elsewhere.rows_read})" if elsewhere else f"raw.{subject.book.name}"
    checks = [
        suites.audit_suite(subject.published_cases),
        suites.counts_suite(rows_read, subject.rows_valued, most_rejected),
    ]
    if subject is INCOME_VALUE:
        checks += [suites.curve_suite(), *[suites.values_suite()] * bool(run["contracts_valued"])]
    [(cases, passed)] = database.execute(
        "select count(*), count(*) filter (passed) from marts.audit_results"
    ).fetchall()
    sums = ", ".join(f'coalesce(sum({x}), 0) as "{label}"' for label, x in subject.totals.items())
    return RunSummary(
        run=run,
        totals=records(database, f"select {sums} from marts.{subject.mart}")[0],
        rejections=_findings(database, "rejected_contracts", "reasons"),
        warnings=_findings(database, subject.mart, "warnings") if subject.has_warnings else [],
        audit_cases=cases,
        audit_cases_passed=passed,
        failed_checks=failed_checks(database, checks, gate.data_docs),
    )


def _findings(database: DuckDBPyConnection, mart: str, column: str) -> list[Finding]:
    """Messages that differ only in the value they quote count as one."""
    rows = database.execute(
        f"""
        with messages as (
            select
                unnest(regexp_extract_all({column}, '(?:"[^"]*"|[^;])+')) as message,
                (source_file, source_row) as place
            from marts.{mart}
            where {column} is not null
        )
        select count(*), trim(arg_min(message, place)), min(place)
        from messages
        group by regexp_replace(trim(message), '"[^"]*"', '', 'g')
        order by 1 desc, 3, 2
        """
    ).fetchall()
    return [Finding(count, message, *place) for count, message, place in rows]
