"""Which of a book's columns a carrier's header may mean, by its words alone."""

import re
from collections import defaultdict
from enum import IntEnum
from functools import cache

from income_value.catalogue.trade_words import PHRASES, WORDS

_LONGEST_HEADER = 100
_CONSONANTS = "bcdfghjklmnpqrstvwxyz"
_ELSEWHERE = {
    *("other", "aside", "owner", "spouse", "secondary", "advisor", "distributor", "original"),
    *("first", "final", "end", "total", "cumulative", "to", "yearly", "death", "premium"),
    *("purchase", "tax", "change", "increase", "commuted", "survivor", "value", "unit"),
}


class Fit(IntEnum):
    CANDIDATE = 1  # its words are vague, or one of them points elsewhere
    LOOSE = 2  # it has more words, which are not known to change its meaning
    LIKELY = 3
    PLAIN = 4


def meanings(header: str) -> dict[str, Fit]:
    ideas, found = [_ideas_of(word) for word in words_of(header)], {}
    for column, phrases in PHRASES.items():
        if fits := [fit for phrase in phrases if (fit := _fit(phrase, ideas))]:
            found[column] = max(fits)
    return found


def says(header: str, idea: str) -> bool:
    return any(idea in _ideas_of(word) for word in words_of(header))


def points_elsewhere(header: str) -> bool:
    """Whether it is of another person, time or thing than a contract's main terms."""
    return any(_ideas_of(word) & _ELSEWHERE for word in words_of(header))


def words_of(header: str) -> list[str]:
    """In lower case. Known words that were run together, as in ANNTDOB, are parted."""
    text = re.sub(r"^(?:[^\W_]+__)?(.*)__c$", r"\1", header[:_LONGEST_HEADER])  # Salesforce's
    text = re.sub(r"['\u2019]s\b", "", text)
    text = text.replace("%", " pct ").replace("#", " no ").replace("$", " amt ")
    text = re.sub(r"\b([A-Za-z])[.&/](?=[A-Za-z]\b)", r"\1", text)  # D.O.B., J&S and p.a.
    words: list[str] = []
    for run in re.findall(r"[^\W_]+", text):
        pieces = re.findall(r"\d(?i:st|nd)|\d+|[A-Z]+(?![a-z])|[A-Z]?[^A-Z\d]+", run)
        for piece in [run] if run.lower() in _ideas() else pieces:
            word = piece.lower().lstrip("0") or "0"
            words += _parted(word) or [word]
    return words


def _fit(phrase: str, ideas: list[set[str]]) -> Fit | None:
    needed, _, allowed = phrase.lstrip("?!").removesuffix("]").partition("[")
    choices = [set(x.split("|")) for x in needed.split()]
    if not all(any(choice & word for word in ideas) for choice in choices):
        return None
    explained = {"filler", *allowed.split(), *(x for choice in choices for x in choice)}
    if all(word & explained for word in ideas):
        return {"!": Fit.CANDIDATE, "?": Fit.LIKELY}.get(phrase[0], Fit.PLAIN)
    if phrase[0] in "?!":
        return None
    others = (word for word in ideas if not word & explained)
    return Fit.CANDIDATE if any(word & _ELSEWHERE for word in others) else Fit.LOOSE


@cache
def _parted(text: str) -> tuple[str, ...]:
    """Into the fewest known words, or none."""
    if known := next((x for x in (text, text.removesuffix("s")) if x in _ideas()), None):
        return (known,)
    starts = (text[:at] for at in range(len(text) - 2, 1, -1) if _ideas_of(text[:at]))
    ways = [(start, *rest) for start in starts if (rest := _parted(text[len(start) :]))]
    ways = [way for way in ways if sum(x not in _ideas() for x in way) < 2]
    ways += [(text,)] * bool(_ideas_of(text))
    return min(ways, key=lambda way: (sum(x not in _ideas() for x in way), len(way)), default=())


@cache
def _ideas_of(word: str) -> set[str]:
    """A word that is not listed may be short for one: its start, and then some consonants."""
    if word in _ideas() or len(word) < 3:
        return _ideas().get(word, set())
    start = word.rstrip(_CONSONANTS) or word[0]
    pattern = re.compile(".*".join(map(re.escape, [start, *word[len(start) :]])))
    longer = (
        x for x in _ideas() if x.startswith(word) or (len(x) < 3 * len(word) and pattern.match(x))
    )
    ideas = {idea for x in longer for idea in _ideas()[x]}
    return {"other"} if "other" in ideas else ideas


@cache
def _ideas() -> dict[str, set[str]]:
    by_word = defaultdict(set)
    for idea, words in WORDS.items():
        for word in words.split():
            by_word[word].add(idea)
    return dict(by_word)
