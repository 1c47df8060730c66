"""The function that fits a curve to premiums."""

import numpy as np
import pyarrow as pa

from income_value.actuarial.basis import Basis, Gender
from income_value.actuarial.terms import TERMS
from income_value.errors import REFUSAL_MARK
from income_value.udfs.arrow_records import to_records
from income_value.udfs.handles import basis_of

FIT_TYPE = "struct(gender varchar, age integer, spreads_pct double[])[]"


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
        if method in ("pooled", "surface") and len(prices) <= len(calibration.TENORS):
            raise ValueError(
                f"{REFUSAL_MARK}{len(prices)} scenarios are too few to fit four spreads. "
                "Give at least five, or use the fixed-spread method."
            )
        scenarios = calibration.Scenarios.of(
            to_records(terms.values, TERMS),
            np.array(prices.as_py(), dtype=float),
            basis_of(handle, Basis),
        )
        fit = calibration.METHODS[method](scenarios, np.array(treasury.as_py()) / 100)
        cells = [(Gender(gender).name, age, x) for (gender, age), x in fit.surface.items()]
        fits.append([(*cell, 100 * x) for *cell, x in [(None, None, fit.spreads), *cells]])
    fields = [("gender", pa.string()), ("age", pa.int32()), ("spreads_pct", pa.list_(pa.float64()))]
    return pa.array(fits, pa.list_(pa.struct(fields)))
