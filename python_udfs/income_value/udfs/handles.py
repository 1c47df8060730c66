"""Bases by handle.

A list argument is copied for every row, so the curve and the mortality tables go in once,
through `valuation_basis`, and each contract carries only the small handle that it returns.
"""

import hashlib
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import numpy as np
import pyarrow as pa

Stored = TypeVar("Stored")

# A handle is a digest of its basis, so it means the same on every connection of the process.
_BASES: dict[int, Any] = {}


def store(basis: tuple[Any, ...]) -> int:
    digest = hashlib.sha256(b"".join(np.asarray(part).tobytes() for part in basis)).digest()
    handle = int.from_bytes(digest[:7])
    _BASES.setdefault(handle, basis)
    return handle


def store_each(make: Callable[..., tuple[Any, ...]], *columns: pa.ChunkedArray) -> pa.Array:
    rows = zip(*(column.to_pylist() for column in columns), strict=True)
    return pa.array([store(make(*row)) for row in rows], pa.int64())


def basis_of(handle: int, kind: type[Stored]) -> Stored:
    if not isinstance(basis := _BASES.get(handle), kind):
        raise ValueError(f"{handle} is not a handle of this process for this function")
    return basis


def rows_by_handle(handles: pa.ChunkedArray, *more: pa.ChunkedArray) -> Iterator[tuple[Any, ...]]:
    """Each handle, with any `more` that go with it, and then an index that picks its rows."""
    of_row = np.column_stack([column.to_numpy() for column in (handles, *more)])
    if len(of_row) and (of_row == of_row[0]).all():  # the usual case, which needs no copy
        yield *of_row[0], slice(None)
    else:
        for distinct in set(map(tuple, of_row.tolist())):
            yield *distinct, (of_row == distinct).all(axis=1)
