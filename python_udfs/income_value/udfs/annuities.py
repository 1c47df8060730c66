"""The functions that value annuities."""

import numpy as np
import pyarrow as pa

from income_value.actuarial.valuation import VALUES, value_annuities
from income_value.udfs.arrow_terms import to_struct, to_terms
from income_value.udfs.handles import basis_of, rows_by_handle


def annuity_value(handles: pa.ChunkedArray, struct: pa.ChunkedArray) -> pa.StructArray:
    if not pa.types.is_struct(struct.type):
        raise ValueError("annuity_value takes a basis handle and a struct of terms")
    terms = to_terms(struct.combine_chunks())
    values = np.empty(len(terms), dtype=VALUES)
    for handle, rows in rows_by_handle(handles):
        values[rows] = value_annuities(terms[rows], basis_of(handle))
    return to_struct(values)
