"""Sets choices of curve and mortality against survey premiums."""

from pathlib import Path
from typing import Any

from income_value.jobs.building import Progress, built
from income_value.warehouse.inputs import Inputs
from income_value.warehouse.sql import records
from income_value.warehouse.workspace import Access


def compare_methods(
    inputs: Inputs, warehouse: Path, progress: Progress, access: Access | None = None
) -> list[dict[str, Any]]:
    """Publishes marts.fct_methodology_comparison, and returns its new rows."""
    with built(inputs, warehouse, progress, ["+tag:comparison"], access=access) as build:
        rows = records(
            build.database,
            "from marts.fct_methodology_comparison "
            "order by certain_years desc, gender desc, age, option_name",
        )
        build.publish()
    return rows
