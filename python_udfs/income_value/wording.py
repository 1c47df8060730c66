"""Phrases that messages share."""

from collections.abc import Collection, Iterable, Sequence
from difflib import get_close_matches

WARNING = "WARNING: "  # starts a notice of something that may have changed a figure
# docs/guides/curves.md has its source. The error in `int_bases` says the same.
SUGGESTED_SPREAD = (
    "A spread of 0.55 was within 1% low and 7% high of CANNEX's quotes of June 2025; "
    "`income-value calibrate` fits your own."
)
_MOST_COMPARED = 20_000


def first_few(names: Sequence[str], most: int = 5, total: int | None = None) -> str:
    """`total` is for a caller that has kept only some of the names."""
    others = (total or len(names)) - most
    return ", ".join(names[:most]) + f" and {others:,} more" * (others > 0)


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'s' * (count != 1)}"


def did_you_mean(name: str, known: Iterable[str]) -> str | None:
    close = get_close_matches(name, list(known), n=1, cutoff=0.5)
    return f"Did you mean {close[0]}?" if close else None


def unknown(name: str, what: str, known: Iterable[str]) -> str:
    hint = did_you_mean(name.lower(), known := list(known)) or f"Choose from {', '.join(known)}."
    return f'"{name}" is not {what}. {hint}'


def near_matches(names: Sequence[str], known: Collection[str]) -> str:
    """A few of the `names` that match nothing, each with what it was likely meant to be."""
    by_form = {_bare(x): x for x in known}
    found = {x: by_form[_bare(x)] for x in names if _bare(x) in by_form}
    shown = sorted(names, key=lambda x: x not in found)[:3]
    for name in (x for x in shown if x not in found and len(known) <= _MOST_COMPARED):
        for close in get_close_matches(name, known, n=1, cutoff=0.8):
            found[name] = close

    def described(name: str) -> str:
        if name not in found:
            return f'"{name}"'
        has_lost_zeros = name.lstrip("0") == found[name].lstrip("0")
        return (
            f'"{name}" (is it "{found[name]}"{", with the leading zeros lost" * has_lost_zeros}?)'
        )

    return first_few([*map(described, shown)], len(shown), len(names))


def _bare(name: str) -> str:
    return "".join(filter(str.isalnum, name.casefold())).lstrip("0")
