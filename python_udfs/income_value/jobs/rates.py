"""Statutory valuation interest rates on their own, without a book."""

from pathlib import Path
from typing import Any

from income_value.catalogue.options import Access
from income_value.errors import InputError
from income_value.jobs.notices.reserves import rate_notices
from income_value.jobs.progress import Progress
from income_value.jobs.steps.build import built_from
from income_value.jobs.steps.check import Checked, require_audit
from income_value.jobs.steps.publish import publish
from income_value.warehouse.inputs import Inputs
from income_value.warehouse.sql import records

_BY_YEAR = """
    select
        rate_year,
        list(valuation_rate_pct order by product_class, plan_type, duration_over_years) as rates
    from marts.fct_valuation_rates
    where product_class = 'immediate_annuity'
        or (valuation_basis = 'issue_year' and guarantees_future_considerations)
    group by all having count(*) = 13 order by all
"""


def publish_rates(
    inputs: Inputs, warehouse: Path, progress: Progress, access: Access | None = None
) -> list[dict[str, Any]]:
    """Returns the enacted law's issue-year rates for annuities, a row per year."""
    with built_from(inputs, ["+tag:rates", "audit_results"], warehouse, progress, access) as built:
        with built.reading() as database:
            require_audit(database, with_curve=False)
            if not (rates := records(database, _BY_YEAR)):
                raise InputError("The yields have no 36 months in a row that end in a June.")
            for notice in rate_notices(database):
                progress.notice(notice)
        return publish(Checked(built, rates))
