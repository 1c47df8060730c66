"""Expected benefits by period, with their present values."""

import numpy as np

from income_value.actuarial.basis import HORIZON_MONTHS, Basis
from income_value.actuarial.compiling import Floats, Records, cached_kernel
from income_value.actuarial.projection import (
    Projection,
    empty_projection,
    expected_benefits,
    project,
)
from income_value.actuarial.terms import require_usable


def expected_cash_flows(
    terms: Records, basis: Basis, months_per_period: int
) -> tuple[Floats, Floats]:
    """Both are by contract and period, up to the last period that has any."""
    require_usable(terms, basis)
    flows = np.zeros((2, len(terms), HORIZON_MONTHS // months_per_period + 1))
    periods = _add_up(terms, basis, months_per_period, empty_projection(), flows)
    return flows[0, :, :periods], flows[1, :, :periods]


@cached_kernel
def _add_up(
    terms: Records, basis: Basis, months_per_period: int, projection: Projection, flows: Floats
) -> int:
    periods = 1
    for row in range(len(terms)):
        extent = project(terms[row], basis, projection)
        for index in range(extent.date_count):
            period = int(extent.first_months + index * extent.step_months) // months_per_period
            certain, on_life, on_death = expected_benefits(projection, extent, index)
            flows[0, row, period] += certain + on_life + on_death
            flows[1, row, period] += (certain + on_life + on_death) * projection.discount[index]
            periods = max(periods, period + 1)
    return periods
