"""Recomputes the published audit figures through the product's own models and UDFs."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from income_value.catalogue.options import Access
from income_value.jobs.progress import Progress
from income_value.jobs.steps.build import Built, built_from
from income_value.jobs.steps.check import Checked
from income_value.jobs.steps.publish import publish
from income_value.warehouse.inputs import Inputs
from income_value.warehouse.sql import records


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
    with built_from(inputs, selection, warehouse, progress, access) as built:
        return publish(Checked(built, _summary(built, data_docs)))


def _summary(built: Built, data_docs: Path | None) -> AuditSummary:
    from income_value.quality import gate, suites  # loaded while dbt was running

    with built.reading() as database:
        return AuditSummary(
            records(database, "from marts.audit_results order by audit, case_id"),
            gate.failed_checks(database, [suites.audit_suite(), suites.curve_suite()], data_docs),
            records(
                database,
                "from marts.fct_adequacy_comparison where not is_audited "
                "order by outcome desc, rate_trend, case_id",
            ),
        )
