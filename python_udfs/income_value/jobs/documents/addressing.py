"""Whom a document is addressed to, and the advisors that it names."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

from income_value.errors import InputError
from income_value.feeds.addressees import read_advisors, read_households
from income_value.feeds.distributor_files import UNASSIGNED
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.reader import ReadOptions
from income_value.jobs.documents.households import Branding
from income_value.jobs.progress import Progress
from income_value.reports.documents.words import Addressee
from income_value.warehouse.names import name_key
from income_value.wording import near_matches

Key = tuple[str | None, str | None]  # a distributor's key, and an id. None stands for any.

_LINES_IN_A_WINDOW, _CHARACTERS_A_LINE = 5, 50


def by_distributor_and(
    rows: Rows, column: str, blank_distributor: str | None = None
) -> dict[Key, dict[str, Any]]:
    """Under the distributor's key. Two spellings of one name must not both have a row."""
    keyed = {}
    for row in rows:
        distributor, name = row["distributor"] or blank_distributor, row[column]
        key = distributor and name_key(distributor), name_key(name) if column == "carrier" else name
        if key in keyed:
            raise InputError(f"{row['place']} says again what an earlier row does.")
        keyed[key] = row
    return keyed


def note_unmatched(
    rows: Mapping[Key, object],
    what: str,
    used: Collection[Key],
    only: str | None,
    progress: Progress,
) -> None:
    """Names the rows that serve none of the `used` keys. With `only`, those of that distributor."""
    serving = {*used, *((None, name) for _, name in used)}
    own = [key for key in rows if key[1] and (not only or key[0] in (None, name_key(only)))]
    if unmatched := sorted(str(key[1]) for key in own if key not in serving):
        lacking = {str(key[1]) for key in used if key not in rows and (None, key[1]) not in rows}
        progress.notice(f"{len(unmatched):,} {what}: {near_matches(unmatched, lacking)}.")


class Directory:
    def __init__(self, branding: Branding, options: ReadOptions) -> None:
        households, advisors = branding.households, branding.advisors
        self._households = by_distributor_and(
            read_households(households, options) if households else [], "household_id", UNASSIGNED
        )
        self._advisors = by_distributor_and(
            read_advisors(advisors, options) if advisors else [], "advisor_id"
        )

    def addressee(self, distributor: str, household: str, advisor_ids: Iterable[str]) -> Addressee:
        key = name_key(distributor)
        row = self._households.get((key, household))
        advisors = (
            self._advisors.get((key, x)) or self._advisors.get((None, x))
            for x in dict.fromkeys(advisor_ids)
        )
        return Addressee(
            [row["name"], *row["address"]] if row else [],
            [", ".join(filter(None, [x["name"], x["contact"]])) for x in advisors if x],
        )

    def note_gaps(self, households: Collection[tuple[str, str]], progress: Progress) -> None:
        """Of these distributors' households, those whose documents cannot go in an envelope."""
        blocks = [(x, self.addressee(name, x, []).address) for name, x in sorted(households)]
        if self._households and (lacking := [x for x, lines in blocks if len(lines) < 2]):
            listed = {str(name) for _, name in self._households} - {x for x, _ in blocks}
            progress.notice(
                f"{len(lacking):,} households have no address: {near_matches(lacking, listed)}."
            )
        if long := [
            household
            for household, lines in blocks
            if len(lines) > _LINES_IN_A_WINDOW or any(len(x) > _CHARACTERS_A_LINE for x in lines)
        ]:
            progress.notice(
                f"{len(long):,} addresses may not fit an envelope's window, such as that of "
                f'"{long[0]}". It shows {_LINES_IN_A_WINDOW} lines of {_CHARACTERS_A_LINE} '
                "characters."
            )
