"""A carrier's own column names and codes, from a small YAML file."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import yaml

from income_value.errors import InputError
from income_value.feeds.tables.columns import Column
from income_value.feeds.tables.text_files import copy_as_utf8

_SECTIONS = ("columns", "codes", "defaults")


@dataclass(frozen=True)
class CarrierMapping:
    columns: Mapping[str, str] = field(default_factory=dict)  # theirs to ours; blank ignores
    codes: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # by our column
    defaults: Mapping[str, str] = field(default_factory=dict)  # for blank cells, by our column


class _StrictLoader(yaml.BaseLoader):
    """Keeps every value as text (NO is not False, 01 is not 1), and refuses a repeated key."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        keys = [key.value for key, _ in node.value]
        for key, _ in node.value:
            if keys.count(key.value) > 1:
                raise yaml.YAMLError(f"{key.value} is given twice (line {key.start_mark.line + 1})")
        return super().construct_mapping(node, deep)


def read_mapping(
    path: Path, columns: Sequence[Column], notify: Callable[[str], None] = warnings.warn
) -> CarrierMapping:
    with TemporaryDirectory() as folder:
        copy = Path(folder) / "mapping"
        for notice in copy_as_utf8(path, copy):
            notify(notice)
        try:
            document = yaml.load(copy.read_text(encoding="utf-8"), _StrictLoader)
        except yaml.YAMLError as error:
            raise InputError(f"{path} is not valid YAML: {' '.join(str(error).split())}") from error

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
