"""Record types for the kernels, each field with the value that stands for "not given"."""

from collections.abc import Mapping
from enum import IntEnum
from typing import Any

import numpy as np

from income_value.actuarial.compiling import Records


class RecordType:
    """A field's default gives its type: a float, an int, a bool, or a member of an enumeration."""

    def __init__(
        self, defaults: Mapping[str, Any], codes: Mapping[str, type[IntEnum]] | None = None
    ) -> None:
        self.defaults = defaults
        self.codes = dict(codes or {}) | {
            name: type(value) for name, value in defaults.items() if isinstance(value, IntEnum)
        }
        kinds = [(name, np.asarray(value).dtype) for name, value in defaults.items()]
        self.dtype = np.dtype(kinds, align=True)
        self._blank = np.array(tuple(defaults.values()), dtype=self.dtype)

    def blank(self, count: int) -> Records:
        return np.repeat(self._blank, count)


def floats(*names: str) -> np.dtype[Any]:
    return np.dtype([(name, np.float64) for name in names])


def refuse_any(problems: Mapping[str, Any]) -> None:
    """Compiled code checks no bounds, so whatever it would misread is refused beforehand."""
    for problem, is_affected in problems.items():
        if np.count_nonzero(is_affected):
            raise ValueError(problem)
