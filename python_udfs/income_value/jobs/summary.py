"""What a run found."""

from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from income_value.errors import CheckFailedError
from income_value.jobs.history.outcome import Outcome, as_result

_RUN_FIGURES = (
    *("rows_read", "contracts_valued", "rows_received", "rows_passed_over", "rows_rejected"),
    *("income_value", "is_standard_basis"),
)
_FOUND = ("run", "rejections", "warnings", "audit_cases", "audit_cases_passed", "failed_checks")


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
    totals: dict[str, Decimal]
    rejections: list[Finding]
    warnings: list[Finding]
    audit_cases: int
    audit_cases_passed: int
    failed_checks: list[str]  # published if there are none, unless it is a dry run
    outcome: Outcome | None = None
    warehouse: Path | None = None
    dry_run: bool = False

    def as_dict(self) -> dict[str, Any]:
        """What `run --json` prints: only JSON's own types, with money as exact text."""
        assert self.outcome
        more = {x: self.run[x] for x in _RUN_FIGURES} | {x: getattr(self, x) for x in _FOUND}
        return as_result(self.outcome, self.warehouse, self.dry_run, bool(self.failed_checks), more)


def require_passed(summary: RunSummary) -> None:
    if summary.failed_checks:
        error = CheckFailedError("\n".join(["Nothing was published.", *summary.failed_checks]))
        error.summary = summary
        raise error


def findings(database: DuckDBPyConnection, rows: str, column: str) -> list[Finding]:
    """Messages that differ only in the value they quote count as one."""
    found = database.execute(
        f"""
        with messages as (
            select
                unnest(regexp_extract_all({column}, '(?:"[^"]*"|[^;])+')) as message,
                (source_file, source_row) as place
            from {rows}
            where {column} is not null
        )
        select count(*), trim(arg_min(message, place)), min(place)
        from messages
        group by regexp_replace(trim(message), '"[^"]*"', '', 'g')
        order by 1 desc, 3, 2
        """
    ).fetchall()
    return [Finding(count, message, *place) for count, message, place in found]
