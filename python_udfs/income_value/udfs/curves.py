"""The function that fits a curve to premiums."""

import numpy as np
import pyarrow as pa

from income_value.actuarial.basis import Basis, Gender
from income_value.actuarial.terms import TERMS, UNSET
from income_value.errors import REFUSAL_MARK
from income_value.udfs.arrow_records import to_records
from income_value.udfs.handles import basis_of

FIT_TYPE = (
    "struct(gender varchar, age integer, spreads_pct double[], margins_pct double[], "
    "spreads_fitted integer)[]"
)
_FIT_FIELDS = {
    "gender": pa.string(),
    "age": pa.int32(),
    "spreads_pct": pa.list_(pa.float64()),
    "margins_pct": pa.list_(pa.float64()),
    "spreads_fitted": pa.int32(),
}


def fit_spreads(
    handles: pa.ChunkedArray,
    methods: pa.ChunkedArray,
    treasury_rates_pct: pa.ChunkedArray,
    annuities: pa.ChunkedArray,
    premiums: pa.ChunkedArray,
) -> pa.Array:
    """A list for each row: the curve, with no gender or age, and then any cells of a surface."""
    from income_value.actuarial import calibration  # scipy is slow to import

    fits = []
    for handle, method, treasury, terms, prices in zip(
        handles.to_pylist(),
        methods.to_pylist(),
        treasury_rates_pct,
        annuities,
        premiums,
        strict=True,
    ):
        if method not in calibration.METHODS:
            known = ", ".join(calibration.METHODS)
            raise ValueError(f"{REFUSAL_MARK}There is no method {method}. Choose from {known}.")
        records = to_records(terms.values, TERMS)
        has_cells = (records["primary_age_months"] != UNSET) & (
            records["secondary_gender"] == UNSET
        )
        if method == "surface" and (len(prices) <= len(calibration.TENORS) or not has_cells.all()):
            raise ValueError(
                f"{REFUSAL_MARK}A surface needs five scenarios or more, all for one life. Use the "
                "pooled method."
            )
        premiums_paid = np.array(prices.as_py(), dtype=float)
        scenarios = calibration.Scenarios.of(records, premiums_paid, basis_of(handle, Basis))
        fit = calibration.METHODS[method](scenarios, np.array(treasury.as_py()) / 100)
        margins = None if fit.margins is None else 100 * fit.margins
        curve = (None, None, 100 * fit.spreads, margins, fit.spreads_fitted)
        cells = [(Gender(x).name, age, 100 * y, None, None) for (x, age), y in fit.surface.items()]
        fits.append([curve, *cells])
    return pa.array(fits, pa.list_(pa.struct(_FIT_FIELDS)))
