"""Bases by handle.

A list argument is copied for every row, so the curve and the mortality tables go in once,
through `valuation_basis`, and each contract carries only the small handle that it returns.
"""

import hashlib
from collections.abc import Iterator
from datetime import date

import numpy as np
import pyarrow as pa
from numpy.typing import ArrayLike, NDArray

from income_value.actuarial.basis import Basis, make_basis

# A handle is a digest of its basis, so it means the same on every connection of the process.
_BASES: dict[int, Basis] = {}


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


def valuation_basis(
    dates: pa.ChunkedArray,
    forward_rates: pa.ChunkedArray,
    male_mortality: pa.ChunkedArray,
    female_mortality: pa.ChunkedArray,
) -> pa.Array:
    columns = (dates, forward_rates, male_mortality, female_mortality)
    rows = zip(*(column.to_pylist() for column in columns), strict=True)
    return pa.array([store_basis(*row) for row in rows], pa.int64())


def basis_of(handle: int) -> Basis:
    if handle not in _BASES:
        raise ValueError(f"{handle} is not a handle that valuation_basis gave in this process")
    return _BASES[handle]


def rows_by_handle(handles: pa.ChunkedArray) -> Iterator[tuple[int, NDArray[np.bool_] | slice]]:
    of_row = handles.to_numpy()
    if len(of_row) and (of_row == of_row[0]).all():  # the usual case, which needs no copy
        yield of_row[0], slice(None)
    else:
        yield from ((handle, of_row == handle) for handle in np.unique(of_row))
