"""The DuckDB functions `valuation_basis` and `annuity_value`.

A list argument is copied for every row, so the curve and the mortality tables go in once,
through `valuation_basis`, and each contract carries only the small handle that it returns.
"""

import hashlib
from datetime import date
from typing import Any

import duckdb
import numpy as np
import pyarrow as pa
from numpy.typing import ArrayLike

from income_value.actuarial.basis import Basis, make_basis
from income_value.actuarial.valuation import VALUES, value_annuities
from income_value.udfs.arrow_terms import to_struct, to_terms

# A handle is a digest of its basis, so it means the same on every connection of the process.
_BASES: dict[int, Basis] = {}


def register_udfs(connection: duckdb.DuckDBPyConnection) -> None:
    """Add `valuation_basis` and `annuity_value` to a connection's database."""
    registered = connection.execute(
        "select function_name from duckdb_functions() where function_name = 'annuity_value'"
    ).fetchall()
    if registered:
        return
    arrow: Any = "arrow"
    values = ", ".join(f"{name} double" for name in VALUES.names or ())
    connection.create_function(
        "valuation_basis",
        _valuation_basis,
        ["date", "double[]", "double[]", "double[]"],
        "bigint",
        type=arrow,
    )
    # No declared parameters: DuckDB would cast the struct and drop a misspelt field unseen.
    connection.create_function(
        "annuity_value", _annuity_value, None, f"struct({values})", type=arrow
    )


def store_basis(
    valuation_date: date,
    monthly_forward_rates: ArrayLike,
    male_mortality: ArrayLike,
    female_mortality: ArrayLike,
) -> int:
    """Tabulate a basis and return its handle."""
    basis = make_basis(valuation_date, monthly_forward_rates, male_mortality, female_mortality)
    digest = hashlib.sha256(b"".join(np.asarray(part).tobytes() for part in basis)).digest()
    handle = int.from_bytes(digest[:7])
    _BASES.setdefault(handle, basis)
    return handle


def _valuation_basis(
    dates: pa.ChunkedArray,
    forward_rates: pa.ChunkedArray,
    male_mortality: pa.ChunkedArray,
    female_mortality: pa.ChunkedArray,
) -> pa.Array:
    columns = (dates, forward_rates, male_mortality, female_mortality)
    rows = zip(*(column.to_pylist() for column in columns), strict=True)
    return pa.array([store_basis(*row) for row in rows], pa.int64())


def _annuity_value(handles: pa.ChunkedArray, struct: pa.ChunkedArray) -> pa.StructArray:
    if not pa.types.is_struct(struct.type):
        raise ValueError("annuity_value takes a basis handle and a struct of terms")
    terms, handle_of_row = to_terms(struct.combine_chunks()), handles.to_numpy()
    if (handle_of_row == handle_of_row[0]).all():
        return to_struct(value_annuities(terms, _basis(handle_of_row[0])))
    values = np.empty(len(terms), dtype=VALUES)
    for handle in np.unique(handle_of_row):
        on_basis = handle_of_row == handle
        values[on_basis] = value_annuities(terms[on_basis], _basis(handle))
    return to_struct(values)


def _basis(handle: int) -> Basis:
    if handle not in _BASES:
        raise ValueError(f"{handle} is not a handle that valuation_basis gave in this process")
    return _BASES[handle]
