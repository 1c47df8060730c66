"""How the kernels are compiled."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numpy.typing import NDArray

Function = TypeVar("Function", bound=Callable[..., Any])

# Inside a kernel, one element of a structured array: its fields are attributes.
Record = Any
Records = NDArray[Any]
Floats = NDArray[Any]

# Reassociation lets sums vectorise; it moves a result by about 1e-15 of itself. Kernels
# allocate nothing, so reference counting (_nrt) would only cost time on every call.
_OPTIONS = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract"},
    "_nrt": False,
}


def compiled(function: Function) -> Function:
    """Compile a step of a kernel. It is inlined, since a call would copy each array's header."""
    return cast(Function, numba.njit(forceinline=True, **_OPTIONS)(function))


def cached_kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep the machine code on disk."""
    # numba checks only the function's own file for changes, so an edit to a step in another
    # file would leave stale code. Naming the cache after the whole package closes that gap.
    function.__qualname__ += f"_{_SOURCE_DIGEST}"
    try:
        return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:  # there is nowhere to write, so each process compiles for itself
        return cast(Function, numba.njit(**_OPTIONS)(function))


_SOURCE_DIGEST = hashlib.sha256(
    b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
).hexdigest()[:12]


@compiled
def fill(array: Floats, value: float) -> None:
    """Several times as fast as numba's own `array[:] = value`."""
    for index in range(len(array)):
        array[index] = value
