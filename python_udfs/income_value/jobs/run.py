"""Values books at a date and, if every check passes, publishes the results."""

from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from income_value.feeds.exports import write_table
from income_value.jobs import USUAL_MARTS
from income_value.jobs.building import RECORDS, Progress, built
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
class RunSummary:
    run: dict[str, Any]  # the row of marts.runs
    rejections: list[Finding]
    warnings: list[Finding]
    audit_cases: int
    audit_cases_passed: int
    failed_checks: list[str]  # published if there are none


def run_valuation(
    inputs: Inputs,
    warehouse: Path,
    progress: Progress,
    max_rejected: RejectionLimit | None = None,
    rejected_out: Path | None = None,
    data_docs: Path | None = None,
    marts: Collection[str] = USUAL_MARTS,
) -> RunSummary:
    """`marts` are the groups to build beside the valuation's own, by their dbt tags."""
    selection = [f"+tag:{group}" for group in ("valuation", *marts)] + RECORDS
    history = partial(copy_neighbours, as_of=inputs.valuation_date, with_contracts=bool(marts))
    with built(inputs, warehouse, progress, selection, history) as build:
        from income_value.quality import gate, suites  # loaded while dbt was running

        database = build.database
        [run] = records(database, "from marts.runs")
        checks = [
            suites.audit_suite(),
            suites.curve_suite(),
            suites.counts_suite(max_rejected.rows(run["rows_read"]) if max_rejected else None),
            *([suites.values_suite()] if run["contracts_valued"] else []),
        ]
        [(cases, passed)] = database.execute(
            "select count(*), count(*) filter (passed) from marts.audit_results"
        ).fetchall()
        summary = RunSummary(
            run=run,
            rejections=_findings(database, "rejected_contracts", "reasons"),
            warnings=_findings(database, "fct_income_values", "warnings"),
            audit_cases=cases,
            audit_cases_passed=passed,
            failed_checks=gate.failed_checks(database, checks, data_docs),
        )
        if rejected_out:
            rejected = database.sql(
                "from marts.rejected_contracts order by source_file, source_row"
            )
            write_table(rejected, rejected_out)
        if not summary.failed_checks:
            build.publish()
    return summary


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
