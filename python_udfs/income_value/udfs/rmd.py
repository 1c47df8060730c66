"""The functions that value additional benefits: a handle, a contract, and a list of riders."""

import numpy as np
import pyarrow as pa

from income_value.actuarial.additional_benefits import (
    CONTRACTS,
    RIDERS,
    TOTALS,
    YEARS,
    RmdBasis,
    make_rmd_basis,
    value_additional_benefits,
)
from income_value.actuarial.compiling import Floats, Records
from income_value.udfs.arrow_records import to_lists, to_records, to_struct, whole
from income_value.udfs.handles import basis_of, rows_by_handle, store_each


def rmd_basis(mortality: pa.ChunkedArray, divisors: pa.ChunkedArray) -> pa.Array:
    return store_each(make_rmd_basis, mortality, divisors)


def additional_benefits(
    handles: pa.ChunkedArray, terms: pa.ChunkedArray, rider_lists: pa.ChunkedArray
) -> pa.StructArray:
    contracts, riders, starts = _unpacked(terms, rider_lists)
    totals = np.empty(len(contracts), TOTALS)
    for handle, rows in rows_by_handle(handles):
        basis = basis_of(handle, RmdBasis)
        totals[rows], _ = value_additional_benefits(contracts[rows], riders, starts[rows], basis)
    return to_struct(totals)


def additional_benefits_by_year(
    handles: pa.ChunkedArray, terms: pa.ChunkedArray, rider_lists: pa.ChunkedArray
) -> pa.ListArray:
    """For a few contracts: it projects them one at a time."""
    contracts, riders, starts = _unpacked(terms, rider_lists)
    tables = [
        value_additional_benefits(contracts[[at]], riders, starts[[at]], basis_of(x, RmdBasis))[1]
        for at, x in enumerate(handles.to_pylist())
    ]
    return to_lists(tables, YEARS)


def _unpacked(
    terms: pa.ChunkedArray, rider_lists: pa.ChunkedArray
) -> tuple[Records, Records, Floats]:
    lists = whole(rider_lists)
    offsets = lists.offsets.to_numpy().astype(np.int64)
    starts = np.column_stack([offsets[:-1], offsets[1:]])
    return to_records(terms, CONTRACTS), to_records(lists.values, RIDERS), starts
