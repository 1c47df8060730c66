"""Sets choices of curve and mortality against survey premiums."""

from pathlib import Path
from typing import Any

from income_value.catalogue.options import Access
from income_value.jobs.progress import Progress
from income_value.jobs.steps.build import built_from
from income_value.jobs.steps.check import Checked
from income_value.jobs.steps.publish import publish
from income_value.warehouse.inputs import Inputs
from income_value.warehouse.sql import records


def compare_methods(
    inputs: Inputs, warehouse: Path, progress: Progress, access: Access | None = None
) -> list[dict[str, Any]]:
    """Publishes marts.fct_methodology_comparison, and returns its new rows."""
    with built_from(inputs, ["+tag:comparison"], warehouse, progress, access) as built:
        with built.reading() as database:
            rows = records(
                database,
                "from marts.fct_methodology_comparison "
                "order by certain_years desc, gender desc, age, option_name",
            )
        return publish(Checked(built, rows))
