"""The functions that value annuities. Each takes a basis handle, and a struct of terms."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pyarrow as pa

from income_value.actuarial.basis import HORIZON_YEARS, Basis, make_basis
from income_value.actuarial.cash_flows import expected_cash_flows
from income_value.actuarial.compiling import Floats, Records
from income_value.actuarial.moving import MOVED_VALUES, ORIGINS, value_moved
from income_value.actuarial.roll_forward import LIVES, MOVEMENTS, roll_forward
from income_value.actuarial.terms import TERMS
from income_value.actuarial.valuation import VALUES, value_annuities
from income_value.udfs.arrow_records import to_records, to_struct
from income_value.udfs.handles import basis_of, rows_by_handle, store_each

CASH_FLOWS_TYPE = "struct(years_ahead integer, expected_cents bigint, present_value_cents bigint)[]"


def valuation_basis(
    dates: pa.ChunkedArray,
    forward_rates: pa.ChunkedArray,
    male_mortality: pa.ChunkedArray,
    female_mortality: pa.ChunkedArray,
) -> pa.Array:
    return store_each(make_basis, dates, forward_rates, male_mortality, female_mortality)


def generational_basis(
    dates: pa.ChunkedArray,
    male_mortality: pa.ChunkedArray,
    female_mortality: pa.ChunkedArray,
    male_improvement: pa.ChunkedArray,
    female_improvement: pa.ChunkedArray,
) -> pa.Array:
    """It has no curve, so each contract gives its own rate as `assumed_interest_rate`."""
    return store_each(
        lambda day, *tables: make_basis(day, [0.0], *tables),
        *(dates, male_mortality, female_mortality, male_improvement, female_improvement),
    )


def by_basis(
    kernel: Callable[..., Records],
    result: np.dtype[Any],
    handles: pa.ChunkedArray,
    struct: pa.ChunkedArray,
    *more: Records,
) -> pa.StructArray:
    """Calls the kernel once for each basis, with those rows of the terms and of any `more`."""
    terms = to_records(struct, TERMS)
    results = np.empty(len(terms), dtype=result)
    for handle, rows in rows_by_handle(handles):
        results[rows] = kernel(terms[rows], *(x[rows] for x in more), basis_of(handle, Basis))
    return to_struct(results)


def annuity_value(handles: pa.ChunkedArray, struct: pa.ChunkedArray) -> pa.StructArray:
    return by_basis(value_annuities, VALUES, handles, struct)


def annuity_value_moved(
    handles: pa.ChunkedArray, struct: pa.ChunkedArray, origin: pa.ChunkedArray
) -> pa.StructArray:
    return by_basis(value_moved, MOVED_VALUES, handles, struct, to_records(origin, ORIGINS))


def annuity_payment(handles: pa.ChunkedArray, struct: pa.ChunkedArray) -> pa.Array:
    from income_value.actuarial.pricing import fair_payments  # scipy is slow to import

    terms = to_records(struct, TERMS)
    payments = np.empty(len(terms))
    for handle, rows in rows_by_handle(handles):
        payments[rows] = fair_payments(terms[rows], basis_of(handle, Basis))
    return pa.array(payments)


def annuity_roll_forward(
    opening_handles: pa.ChunkedArray,
    closing_handles: pa.ChunkedArray,
    struct: pa.ChunkedArray,
    later_lives: pa.ChunkedArray,
) -> pa.StructArray:
    terms, lives = to_records(struct, TERMS), to_records(later_lives, LIVES)
    movements = np.empty(len(terms), dtype=MOVEMENTS)
    for opening, closing, rows in rows_by_handle(opening_handles, closing_handles):
        bases = basis_of(opening, Basis), basis_of(closing, Basis)
        movements[rows] = roll_forward(terms[rows], lives[rows], *bases)
    return to_struct(movements)


def annuity_cash_flows(
    handles: pa.ChunkedArray, struct: pa.ChunkedArray, published_values: pa.ChunkedArray
) -> pa.ListArray:
    """By year, in cents. The present values are rounded so as to add up to the published value."""
    terms = to_records(struct, TERMS)
    flows = np.zeros((2, len(terms), HORIZON_YEARS + 1))
    for handle, rows in rows_by_handle(handles):
        expected, discounted = expected_cash_flows(terms[rows], basis_of(handle, Basis), 12)
        flows[:, rows, : expected.shape[1]] = expected, discounted
    expected_cents = np.rint(100 * flows[0]).astype(np.int64)
    value_cents = _apportion(100 * flows[1], 100 * published_values.cast(pa.float64()).to_numpy())
    contracts, years = np.nonzero(expected_cents | value_cents)
    columns = {
        "years_ahead": (years + 1).astype(np.int32),
        "expected_cents": expected_cents[contracts, years],
        "present_value_cents": value_cents[contracts, years],
    }
    starts = np.searchsorted(contracts, np.arange(len(terms) + 1))
    return pa.ListArray.from_arrays(starts, pa.StructArray.from_arrays(columns.values(), columns))


def _apportion(amounts: Floats, totals: Floats) -> Floats:
    """Whole numbers near `amounts`, by rounding running totals, that add up to `totals`."""
    running = np.cumsum(amounts, axis=1)
    if (np.abs(running[:, -1] - totals) > 1).any():
        raise ValueError("the cash flows do not add up to the published value")
    rounded = np.rint(np.where(running == running[:, -1:], totals[:, None], running))
    return np.diff(rounded, prepend=0).astype(np.int64)
