"""Recomputes the published audit figures through the product's own models and UDFs."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from income_value.jobs.building import Progress, built
from income_value.warehouse.inputs import Inputs
from income_value.warehouse.sql import records
from income_value.warehouse.workspace import Access


@dataclass(frozen=True)
class AuditSummary:
    results: list[dict[str, Any]]  # rows of marts.audit_results
    failed_checks: list[str]
    # Rows of marts.fct_adequacy_comparison that the audit leaves out.
    not_reproduced: list[dict[str, Any]] = field(default_factory=list)


def run_audit(
    inputs: Inputs,
    warehouse: Path,
    progress: Progress,
    data_docs: Path | None = None,
    access: Access | None = None,
) -> AuditSummary:
    """Fills marts.audit_results whether the cases pass or not: a failure is a result too."""
    if curves := inputs.tables.get("yield_curves"):
        # There is no book, but the models still need a date that has a curve.
        latest = max(point["curve_date"] for point in curves)
        inputs = replace(inputs, settings=replace(inputs.settings, valuation_date=latest))
    selection = ["+tag:audit", "+stg_settings", "audit_results"]
    with built(inputs, warehouse, progress, selection, access=access) as build:
        from income_value.quality import gate, suites  # loaded while dbt was running

        checks = [suites.audit_suite(), suites.curve_suite()]
        summary = AuditSummary(
            records(build.database, "from marts.audit_results order by audit, case_id"),
            gate.failed_checks(build.database, checks, data_docs),
            records(
                build.database,
                "from marts.fct_adequacy_comparison where not is_audited "
                "order by outcome desc, rate_trend, case_id",
            ),
        )
        build.publish()
    return summary
