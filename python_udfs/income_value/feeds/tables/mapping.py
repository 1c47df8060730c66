"""A carrier's own column names and codes, from a small YAML file."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from income_value.catalogue.column import Column
from income_value.errors import InputError
from income_value.feeds.yaml_files import read_yaml_as_text

_SECTIONS = ("columns", "codes", "defaults")


@dataclass(frozen=True)
class CarrierMapping:
    columns: Mapping[str, str] = field(default_factory=dict)  # theirs to ours; blank ignores
    codes: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # by our column
    defaults: Mapping[str, str] = field(default_factory=dict)  # for blank cells, by our column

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
    sections = _pairs(path, "the file", document, nested=True)
    if unknown := [name for name in sections if name not in _SECTIONS]:
        raise InputError(f"{path}: {unknown[0]} is not one of {', '.join(_SECTIONS)}.")
    codes = _pairs(path, "codes", sections.get("codes"), nested=True)
    mapping = CarrierMapping(
        columns=_pairs(path, "columns", sections.get("columns")),
        codes={name: _pairs(path, f"codes: {name}", pairs) for name, pairs in codes.items()},
        defaults=_pairs(path, "defaults", sections.get("defaults")),
    )
    known = {column.name for column in columns}
    for name in (*filter(None, mapping.columns.values()), *mapping.codes, *mapping.defaults):
        if name not in known:
            raise InputError(f"{path}: {name} is not a column of ours; see docs/input.md.")
    return mapping


def _pairs(path: Path, place: str, node: object, nested: bool = False) -> dict[str, Any]:
    if not node:
        return {}
    if not isinstance(node, dict) or not (nested or all(isinstance(v, str) for v in node.values())):
        raise InputError(f'{path}: {place} must hold "name: value" pairs.')
    return node
