"""What a table is expected to hold, and how a file's headers are matched to it."""

import difflib
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from income_value.catalogue.column import Column
from income_value.errors import InputError
from income_value.feeds.tables.header_meanings import Fit, meanings

HEADER_SEARCH_ROWS = 200
MOST_COLUMNS = 2_000
# Marks an ignored column in `positions`, under what it seems to be. An empty one does no harm.
SUSPECT = "?"
# A book can be valued without these, and is then wrong.
_COSTLY_TO_MISS = (
    *("primary_death_date", "secondary_death_date", "secondary_survivor_pct"),
    *("payment_increase_pct", "certain_period"),
)


@dataclass(frozen=True)
class Header:
    row: int  # from 1, as a spreadsheet numbers it
    cells: Sequence[str]
    positions: Mapping[str, int]  # our name for a column, and where the file has it

    @property
    def ignored(self) -> list[str]:
        used = {at for name, at in self.positions.items() if not name.startswith(SUSPECT)}
        return [
            cell.strip() for at, cell in enumerate(self.cells) if at not in used and cell.strip()
        ]


def header_key(text: str) -> str:
    """A header without regard to case, spacing or punctuation."""
    return re.sub(r"[\W_]", "", text.casefold().replace("%", "pct"))


@dataclass(frozen=True)
class HeaderMatcher:
    columns: Sequence[Column]
    # What a header is read as, by its key. With none, it is ignored.
    renames: Mapping[str, Sequence[str]] = field(default_factory=dict)
    defaulted: Iterable[str] = ()  # required columns that a default stands in for
    # Patterns of the headers of what we do not support, but that would change a figure.
    unsupported: Mapping[str, str] = field(default_factory=dict)

    def find(self, file_name: str, rows: Iterable[tuple[int, Sequence[str]]]) -> Header:
        """The first of the numbered rows that names every required column."""
        required = [
            column
            for column in self.columns
            if column.is_required and column.name not in self.defaulted
        ]
        closest: dict[str, list[int]] = {}
        closest_row, closest_cells = 0, []
        for row, cells in rows:
            candidates = self._candidates(cells)
            if candidates and all(x.stand_ins & candidates.keys() for x in required):
                return self._with_suspects(_settle(file_name, row, cells, candidates))
            if len(candidates) > len(closest):
                closest, closest_row, closest_cells = candidates, row, list(cells)
        missing = ", ".join(x.name for x in required if not x.stand_ins & closest.keys())
        if not closest:
            raise MissingHeaderError(
                f"{file_name}: no header row in the first {HEADER_SEARCH_ROWS} rows. "
                f"It must name {missing}."
            )
        found = ", ".join(cell.strip()[:40] for cell in closest_cells[:60] if cell.strip())
        raise MissingHeaderError(
            f"{file_name}, row {closest_row}: the header lacks {missing}. It has: {found}."
        )

    def near_misses(self, header: Header) -> dict[str, str]:
        """Ignored headers that look like a misspelling of a column that the file lacks."""
        absent = {
            header_key(column.name): column.name
            for column in self.columns
            if column.name not in header.positions
        }
        matches = {
            cell: difflib.get_close_matches(header_key(cell), absent, n=1, cutoff=0.8)
            for cell in header.ignored
        }
        return {cell: absent[match[0]] for cell, match in matches.items() if match}

    def meant_by(self, cell: str, header: Header) -> list[str]:
        """The columns that the file lacks, and that this is the trade's name for."""
        absent = {x.name for x in self.columns} - header.positions.keys()
        return [x for x, fit in meanings(cell).items() if fit is Fit.PLAIN and x in absent]

    def _with_suspects(self, header: Header) -> Header:
        """A header that the user's mapping ignores is no suspect."""
        absent = [x for x in self.columns if x.name not in header.positions and x.changes_figures]
        patterns = {**self.unsupported, **{x.name: x.telltale for x in absent if x.telltale}}
        misspelt, suspects = self.near_misses(header), {}
        for cell in header.ignored:
            meant = [name for name, x in patterns.items() if re.search(x, header_key(cell))]
            meant += [x.name for x in absent if x.name == misspelt.get(cell)]
            meant += [x for x in self.meant_by(cell, header) if x in _COSTLY_TO_MISS]
            if meant and header_key(cell) not in self.renames:
                suspects[SUSPECT + meant[0]] = [x.strip() for x in header.cells].index(cell)
        return replace(header, positions={**header.positions, **suspects})

    def _candidates(self, cells: Sequence[str]) -> dict[str, list[int]]:
        """Where each column may be. The user's renames beat our names, which beat aliases."""
        keys = [header_key(cell) for cell in cells]
        positions: dict[str, list[int]] = {}
        for at, key in enumerate(keys):
            positions.setdefault(key, []).append(at)
        candidates = {}
        for column in self.columns:
            renamed = [key for key, ours in self.renames.items() if column.name in ours]
            own, aliases = (
                [key for key in dict.fromkeys(map(header_key, names)) if key not in self.renames]
                for names in ([column.name], column.aliases)
            )
            for spellings in (renamed, own, aliases):
                if found := [at for key in spellings for at in positions.get(key, [])]:
                    candidates[column.name] = found
                    break
        return candidates


class MissingHeaderError(InputError):
    """No row names the required columns."""


def _settle(
    file_name: str, row: int, cells: Sequence[str], candidates: Mapping[str, list[int]]
) -> Header:
    if len(cells) > MOST_COLUMNS:
        raise InputError(f"{file_name}: {len(cells):,} columns; the limit is {MOST_COLUMNS:,}.")
    for name, positions in candidates.items():
        if len(positions) > 1:
            places = " and ".join(f'{at + 1} ("{cells[at].strip()}")' for at in sorted(positions))
            raise InputError(f"{file_name}, row {row}: columns {places} both stand for {name}.")
    return Header(row, cells, {name: positions[0] for name, positions in candidates.items()})
