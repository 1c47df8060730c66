"""What the marts are a function of: loads, and what each date was told to do with them."""

import json
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Collection, Mapping
from datetime import date, timedelta
from typing import NamedTuple

from income_value.warehouse.names import name_key

# The kinds of fact. A load's kind is its subject, its name the carrier, and its value the run.
LOAD, RMD_LOAD = "income_value", "rmd"
SUBJECTS = (LOAD, RMD_LOAD, "reserves")
SCOPE = "scope"  # of a load
GROUP = "group"  # of marts, which the date builds
TABLE = "table"  # its value is the table's version
SETTING = "setting"
GONE = "gone"  # a carrier that is not expected from the date on
ACCEPTANCE = "acceptance"  # of a doubt; its value is the reason
# These two follow from the table of events, and stand as it does.
EVENT_DAY = "event_day"  # its name is a day, and its value the version of that day's events
TAKEOVER = "takeover"  # its name is a carrier's key, and its value the day and the buyer's key
EVERY_DATE = date.max  # the date of a standing table's fact
_STORED_SCOPE = ("whole_for", "present")  # the keys of its JSON in the ledger


class FactKey(NamedTuple):
    """What one fact is about."""

    kind: str
    valuation_date: date
    name: str

    @property
    def first_date(self) -> date:
        """No earlier date's marts depend on it."""
        return date.fromisoformat(self.name) if self.kind == EVENT_DAY else self.valuation_date


Entries = Mapping[FactKey, str | None]  # None removes a fact
Loads = Mapping[FactKey, str]


class Scope(NamedTuple):
    """The distributors of a load. A blank one is ''."""

    # Those whose whole book it holds. None: the carrier's whole book.
    complete_distributors: list[str] | None
    present: list[str] | None  # None: not known

    @classmethod
    def parse(cls, text: str) -> "Scope":
        return cls(*map(json.loads(text).get, _STORED_SCOPE))

    def __str__(self) -> str:
        return json.dumps(dict(zip(_STORED_SCOPE, self, strict=True)))


class Facts:
    """The warehouse at one moment."""

    def __init__(self, entries: Entries) -> None:
        self.values = {fact: value for fact, value in entries.items() if value is not None}
        self._named: dict[tuple[str, date], dict[str, str]] = defaultdict(dict)
        self._dates_of: dict[tuple[str, str], list[date]] = defaultdict(list)
        for (kind, day, name), value in sorted(self.values.items()):
            self._named[kind, day][name] = value
            self._dates_of[kind, name].append(day)
        self.scopes = {
            fact._replace(kind=LOAD): Scope.parse(text)
            for fact, text in self.of_kind(SCOPE).items()
        }
        self.carriers = sorted(name for kind, name in self._dates_of if kind == LOAD)

    def changed(self, entries: Entries) -> "Facts":
        return Facts({**self.values, **entries})

    def changed_from(self, other: "Facts") -> set[FactKey]:
        return {fact for fact, _ in self.values.items() ^ other.values.items()}

    def get(self, fact: FactKey) -> str | None:
        return self.values.get(fact)

    def named(self, kind: str, day: date) -> Mapping[str, str]:
        return self._named.get((kind, day), {})

    def of_kind(self, kind: str) -> dict[FactKey, str]:
        return {fact: value for fact, value in self.values.items() if fact.kind == kind}

    def dates(self, subject: str = LOAD) -> list[date]:
        return sorted(day for kind, day in self._named if kind == subject)

    def loads_on(self, day: date | None, subject: str = LOAD) -> dict[FactKey, str]:
        return (
            {FactKey(subject, day, x): run for x, run in self.named(subject, day).items()}
            if day
            else {}
        )

    def earlier_dates(self, carrier: str, day: date, most: int = 1) -> list[date]:
        """Of the carrier's loads, the latest last."""
        dates = self._dates_of.get((LOAD, carrier), [])
        at = bisect_left(dates, day)
        return dates[max(at - most, 0) : at]

    def is_gone(self, carrier: str, day: date) -> bool:
        """Marked so or taken over, and not heard from since."""
        last = max(self.earlier_dates(carrier, day), default=date.min)
        mark = self._gone_from(carrier, day)
        return carrier not in self.named(LOAD, day) and mark is not None and last <= mark

    def events_through(self, day: date) -> list[str]:
        """Their versions, by day."""
        return [x for name, x in self.named(EVENT_DAY, EVERY_DATE).items() if name <= str(day)]

    def never_sent(self, expected: Collection[str], day: date) -> list[str]:
        """Those carriers with no load on this date or before, unless they are marked as gone."""
        return sorted(
            x
            for x in expected
            if x not in self.named(LOAD, day)
            if not self.earlier_dates(x, day) and not self.is_gone(x, day)
        )

    def scope(self, load: FactKey) -> Scope:
        return self.scopes.get(load, Scope(None, None))

    def sources(self, day: date) -> dict[FactKey, list[str]]:
        """The loads that stand for the carriers on a date: their latest, back to a whole book.

        With each come the distributors for which a later one is whole.
        """
        sources = {}
        for carrier in self.carriers:
            dates, covered = self._dates_of[LOAD, carrier], set[str]()
            mark = self._gone_from(carrier, day)
            for loaded_on in reversed(dates[: bisect_right(dates, day)]):
                if loaded_on < day and mark and loaded_on <= mark:
                    break
                load = FactKey(LOAD, loaded_on, carrier)
                complete_distributors, present = self.scope(load)
                if present is None or set(present) - covered:
                    sources[load] = sorted(covered)
                if complete_distributors is None:
                    break
                covered.update(complete_distributors)
        return sources

    def missing_on(self, day: date) -> dict[FactKey, str]:
        """The earlier loads that stand for what has not been sent for this date."""
        return {fact: self.values[fact] for fact in self.sources(day) if fact.valuation_date < day}

    def _gone_from(self, carrier: str, day: date) -> date | None:
        """Its loads up to then no longer stand for it. A buyer's file ends them, as a mark does."""
        marks = [x for x in self._dates_of.get((GONE, carrier), []) if x <= day]
        marks += [
            loaded_on - timedelta(days=1)
            for buyer, since in self._buyers(carrier).items()
            for name in self.carriers
            if name_key(name) == buyer
            for loaded_on in self._dates_of[LOAD, name]
            if since <= loaded_on <= day
        ]
        return max(marks, default=None)

    def _buyers(self, carrier: str) -> dict[str, date]:
        """The key of each later holder of its book, with the day on which that took it."""
        takeovers, buyers = self.named(TAKEOVER, EVERY_DATE), dict[str, date]()
        holder, since = name_key(carrier) if takeovers else "", ""
        while holder in takeovers and since <= takeovers[holder]:
            since, holder = takeovers[holder].split(" ")
            if holder in buyers:  # a circle, which the models refuse
                break
            buyers[holder] = date.fromisoformat(since)
        return buyers
