"""Phrases that messages share."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches


def first_few(names: Sequence[str], most: int = 5, total: int | None = None) -> str:
    """`total` is for a caller that has kept only some of the names."""
    others = (total or len(names)) - most
    return ", ".join(names[:most]) + f" and {others:,} more" * (others > 0)


def did_you_mean(name: str, known: Iterable[str]) -> str | None:
    close = get_close_matches(name, list(known), n=1, cutoff=0.5)
    return f"Did you mean {close[0]}?" if close else None


def unknown(name: str, what: str, known: Iterable[str]) -> str:
    hint = did_you_mean(name.lower(), known := list(known)) or f"Choose from {', '.join(known)}."
    return f'"{name}" is not {what}. {hint}'
