"""How a carrier writes its book: its column names, codes and formats, from a small YAML file."""

import re
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from income_value.catalogue.column import DATE_KINDS, NUMBER_KINDS, Column, Kind
from income_value.errors import InputError
from income_value.feeds.tables.columns import header_key
from income_value.feeds.tables.combined_codes import Terms, column_for
from income_value.feeds.tables.fixed_width import FixedWidth
from income_value.feeds.tables.stated_formats import Speller, date_speller, number_speller
from income_value.feeds.yaml_files import read_yaml_as_text
from income_value.wording import did_you_mean

_SECTIONS = (
    *("columns", "codes", "combined_codes", "numbers", "dates", "defaults"),
    *("positions", "record_length", "skip_lines"),
)


@dataclass(frozen=True)
class CarrierMapping:
    # Theirs to ours, or to several of ours. A blank ignores the column.
    columns: Mapping[str, str | Sequence[str]] = field(default_factory=dict)
    codes: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # by our column
    defaults: Mapping[str, str] = field(default_factory=dict)  # for blank cells, by our column
    combined_codes: Mapping[str, Mapping[str, Terms]] = field(default_factory=dict)  # by theirs
    formats: Mapping[str, Speller] = field(default_factory=dict)  # by our column
    fixed_width: FixedWidth | None = None
    path: Path | None = None  # where the user would add a line

    @property
    def renames(self) -> dict[str, list[str]]:
        """What each header that it names is read as, by the header's key."""
        named = {header_key(theirs): _listed(ours) for theirs, ours in self.columns.items()}
        for theirs in self.combined_codes:
            named.setdefault(header_key(theirs), []).append(column_for(theirs).name)
        return named

    @property
    def supplied(self) -> set[str]:
        """The columns that it can fill, though the file lacks them."""
        terms = (x for codes in self.combined_codes.values() for x in codes.values())
        return {*self.defaults, *(column for x in terms for column in x)}

    def header_of(self, column: str) -> str | None:
        return next((x for x, ours in self.columns.items() if column in _listed(ours)), None)

    def combined_for(self, column: str) -> Mapping[str, Terms]:
        """The combined codes of the carrier's column that is read as this one of ours."""
        return self.combined_codes.get(self.header_of(column) or "", {})

    def with_default(self, column: str, value: str | None) -> "CarrierMapping":
        return replace(self, defaults={**self.defaults, column: value}) if value else self

    def with_spellings(self, column: str, names: Mapping[str, str]) -> "CarrierMapping":
        """Each spelling, in any case, becomes its name, whether a cell or this mapping gives it."""
        if not names:
            return self
        by_key = {spelling.strip().upper(): name for spelling, name in names.items()}
        own = {theirs.strip().upper(): x for theirs, x in self.codes.get(column, {}).items()}
        codes = by_key | {theirs: by_key.get(x.strip().upper(), x) for theirs, x in own.items()}
        default = self.defaults.get(column, "")
        respelled = replace(self, codes={**self.codes, column: codes})
        return respelled.with_default(column, by_key.get(default.strip().upper()))


def read_mapping(
    path: Path, columns: Sequence[Column], notify: Callable[[str], None] = warnings.warn
) -> CarrierMapping:
    document = read_yaml_as_text(path, notify)
    try:
        return replace(_mapping(document, {x.name: x.kind for x in columns}), path=path)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _mapping(document: object, kinds: Mapping[str, Kind]) -> CarrierMapping:
    sections = _pairs("the file", document, nested=True)
    if unknown := [name for name in sections if name not in _SECTIONS]:
        raise InputError(f"{unknown[0]} is not one of {', '.join(_SECTIONS)}.")
    codes = _pairs("codes", sections.get("codes"), nested=True)
    combined = _pairs("combined_codes", sections.get("combined_codes"), nested=True)
    mapping = CarrierMapping(
        columns=_pairs("columns", sections.get("columns"), with_lists=True),
        codes={name: _pairs(f"codes: {name}", pairs) for name, pairs in codes.items()},
        defaults=_pairs("defaults", sections.get("defaults")),
        combined_codes={
            theirs: {
                code: _pairs(f"combined_codes: {theirs}: {code}", terms)
                for code, terms in _pairs(f"combined_codes: {theirs}", x, nested=True).items()
            }
            for theirs, x in combined.items()
        },
        formats=_formats(sections, kinds),
        fixed_width=_fixed_width(sections),
    )
    renamed = (name for ours in mapping.columns.values() for name in _listed(ours))
    for name in (*renamed, *mapping.codes, *sorted(mapping.supplied)):
        _require_ours(name, kinds)
    return mapping


def _formats(sections: Mapping[str, Any], kinds: Mapping[str, Kind]) -> dict[str, Speller]:
    dates = sections.get("dates")
    if dates and isinstance(dates, str):  # one form for all
        dates = {name: dates for name, kind in kinds.items() if kind in DATE_KINDS}
    formats = {}
    for section, stated, speller, of_kinds in [
        ("numbers", sections.get("numbers"), number_speller, NUMBER_KINDS),
        ("dates", dates, date_speller, DATE_KINDS),
    ]:
        for name, form in _pairs(section, stated).items():
            _require_ours(name, kinds)
            if kinds[name] not in of_kinds:
                raise InputError(f"{name} does not hold {section}.")
            formats[name] = speller(form)
    return formats


def _fixed_width(sections: Mapping[str, Any]) -> FixedWidth | None:
    positions = {}
    for name, span in _pairs("positions", sections.get("positions")).items():
        found = re.fullmatch(r"([1-9]\d{0,5})(?: ?- ?(\d{1,6}))?", span)
        if not found or int(found[1]) > int(found[2] or found[1]):
            raise InputError(
                f'positions: {name} is "{span}". Give its first and last character, as in 11-18, '
                "counting from 1."
            )
        positions[name] = (int(found[1]), int(found[2] or found[1]))
    length, skipped = sections.get("record_length"), _listed(sections.get("skip_lines", ""))
    if not positions:
        if length or skipped:
            raise InputError("record_length and skip_lines go with positions.")
        return None
    widest = max(last for _, last in positions.values())
    if length and not (re.fullmatch(r"\d{1,6}", str(length)) and int(length) >= widest):
        raise InputError(f"record_length must be a number, and {widest} or more.")
    if not all(isinstance(x, str) for x in skipped):
        raise InputError("skip_lines must list how such lines start, as in [HDR, TRL].")
    return FixedWidth(positions, int(length) if length else None, tuple(skipped))


def _require_ours(name: str, kinds: Mapping[str, Kind]) -> None:
    if name not in kinds:
        hint = did_you_mean(name, kinds) or ""
        raise InputError(
            f"{name} is not a column of ours; see docs/reference/input.md. {hint}".strip()
        )


def _listed(one_or_several: Any) -> list[str]:
    is_several = isinstance(one_or_several, list | tuple)
    return [x for x in (one_or_several if is_several else [one_or_several]) if x]


def _pairs(
    place: str, node: object, nested: bool = False, with_lists: bool = False
) -> dict[str, Any]:
    if not node:
        return {}
    if isinstance(node, dict):
        values = (x for v in node.values() for x in (_listed(v) if with_lists else [v]))
        if nested or all(isinstance(x, str) for x in values):
            return node
    raise InputError(f'{place} must hold "name: value" pairs.')
