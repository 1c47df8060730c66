"""Puts one folder in the place of another. Python's own rename cannot, unless that one is empty."""

import ctypes
import os
import sys
from pathlib import Path

_CURRENT_FOLDER = -100  # Linux's AT_FDCWD
_EXCHANGE = 2  # Linux's RENAME_EXCHANGE, and macOS's RENAME_SWAP


def swap_in(fresh: Path, out: Path) -> None:
    """The earlier folder ends up in `fresh`'s parent, for the caller to remove."""
    if _exchanged(os.fsencode(fresh), os.fsencode(out)):
        return
    # For an instant there is then no folder, but never a part of one.
    earlier = fresh.with_name(f"{fresh.name}.earlier")
    try:
        out.rename(earlier)
        fresh.rename(out)
    finally:
        if not out.exists():
            earlier.rename(out)


def _exchanged(one: bytes, other: bytes) -> bool:
    """In a single step, where the system and the file system have one."""
    system = None if sys.platform == "win32" else ctypes.CDLL(None)
    if rename := getattr(system, "renameat2", None):
        return not rename(_CURRENT_FOLDER, one, _CURRENT_FOLDER, other, _EXCHANGE)
    if rename := getattr(system, "renamex_np", None):
        return not rename(one, other, _EXCHANGE)
    return False
