"""Statutory valuation interest rates on their own, without a book."""

from pathlib import Path
from typing import Any

from income_value.errors import CheckFailedError, InputError
from income_value.jobs.building import Progress, built
from income_value.jobs.notices.reserves import rate_notices
from income_value.warehouse.inputs import Inputs
from income_value.warehouse.sql import records
from income_value.warehouse.workspace import Access


def publish_rates(
    inputs: Inputs, warehouse: Path, progress: Progress, access: Access | None = None
) -> list[dict[str, Any]]:
    """Returns the enacted law's issue-year rates for annuities, a row per year."""
    with built(
        inputs, warehouse, progress, ["+tag:rates", "audit_results"], access=access
    ) as build:
        from income_value.quality import gate, suites  # loaded while dbt was running

        if failures := gate.failed_checks(build.database, [suites.audit_suite()]):
            raise CheckFailedError("\n".join(["Nothing was published.", *failures]))
        rates = records(
            build.database,
            """
            select
                rate_year,
                list(valuation_rate_pct order by product_class, plan_type, duration_over_years)
                    as rates
            from marts.fct_valuation_rates
            where product_class = 'immediate_annuity'
                or (valuation_basis = 'issue_year' and guarantees_future_considerations)
            group by all having count(*) = 13 order by all
            """,
        )
        if not rates:
            raise InputError("The yields have no 36 months in a row that end in a June.")
        for notice in rate_notices(build.database):
            progress.notice(notice)
        build.publish()
    return rates
