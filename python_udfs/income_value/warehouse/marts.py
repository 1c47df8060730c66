"""What the dbt project says of its marts, which publishing follows as plain `dbt build` does."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any

from income_value.project import project_dir, read_yaml

_DOC = re.compile(r'{{ doc\("(\w+)"\) }}')
_DOC_BLOCK = re.compile(r"{% docs (\w+) %}(.*?){% enddocs %}", re.DOTALL)

FORMAT_VERSION = 4


@dataclass(frozen=True)
class Mart:
    name: str
    definition: str  # its columns, as CREATE TABLE takes them
    replaced_by: list[str]  # the key of the rows that a build restates
    listed_in: str | None  # the model that lists those keys, if not the mart's new rows
    mart_group: str | None = None  # whose keys those are, in that model
    part_of_loads: Sequence[str] = ()  # the subjects whose loads have rows in it
    types: Mapping[str, str] = field(default_factory=dict)  # by column
    description: str = ""
    column_descriptions: Mapping[str, str] = field(default_factory=dict)
    key: Sequence[str] = ()  # that no two of its rows share, if it has one
    has_blanks_in_key: bool = False
    keeps_untouched_carriers: bool = False  # their rows are not written again


def read_marts() -> dict[str, Mart]:
    """Those that are tables."""
    return dict(_marts_of(project_dir(), are_views=False))


def read_views() -> dict[str, Mart]:
    return dict(_marts_of(project_dir(), are_views=True))


@lru_cache(maxsize=2)
def _marts_of(project: Path, are_views: bool) -> dict[str, Mart]:
    folder = project / "models" / "marts"
    docs = dict(_DOC_BLOCK.findall((folder / "_columns.md").read_text(encoding="utf-8")))

    def described(node: dict[str, Any]) -> str:
        return " ".join(_DOC.sub(lambda x: docs[x[1]], node.get("description", "")).split())

    marts = {}
    for path in sorted(x for x in folder.rglob("*.yml") if (x.parent.name == "bi") == are_views):
        for model in read_yaml(path)["models"]:
            meta = model.get("config", {}).get("meta", {})
            if "mart_group" in meta:
                meta = {
                    "replaced_by": ["valuation_date"],
                    "listed_in": "int_restated_dates",
                    **meta,
                }
            key = _key(model)
            optional = {x["name"] for x in model["columns"] if not _is_required(x)}
            marts[model["name"]] = Mart(
                model["name"],
                ", ".join(map(_definition, model["columns"])),
                meta.get("replaced_by", []),
                meta.get("listed_in"),
                meta.get("mart_group"),
                meta.get("part_of_loads", ()),
                {column["name"]: column["data_type"] for column in model["columns"]},
                described(model),
                {column["name"]: described(column) for column in model["columns"]},
                key,
                has_blanks_in_key=not are_views and bool(optional & {*key}),
                keeps_untouched_carriers=meta.get("keeps_untouched_carriers", False),
            )
    return marts


def _key(model: dict[str, Any]) -> list[str]:
    """As its `unique_key` test has it, unless that is of only some rows."""
    tests = (x["unique_key"] for x in model.get("data_tests", []) if "unique_key" in x)
    return next(
        (x["arguments"]["columns"] for x in tests if "where" not in x.get("config", {})), []
    )


def _is_required(column: dict[str, Any]) -> bool:
    return {"type": "not_null"} in column.get("constraints", [])


def _definition(column: dict[str, Any]) -> str:
    return f'"{column["name"]}" {column["data_type"]}{" not null" * _is_required(column)}'
