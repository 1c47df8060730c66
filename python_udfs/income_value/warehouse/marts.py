"""What the dbt project says of its marts, which publishing follows as plain `dbt build` does."""

from dataclasses import dataclass
from typing import Any

from income_value.project import project_dir, read_yaml


@dataclass(frozen=True)
class Mart:
    name: str
    definition: str  # its columns, as CREATE TABLE takes them
    replaced_by: list[str]  # the key of the rows that a build restates
    listed_in: str | None  # the model that lists those keys, if not the mart's new rows


def read_marts() -> dict[str, Mart]:
    marts = {}
    for path in sorted((project_dir() / "models" / "marts").rglob("*.yml")):
        for model in read_yaml(path)["models"]:
            meta = model.get("config", {}).get("meta", {})
            marts[model["name"]] = Mart(
                model["name"],
                ", ".join(map(_definition, model["columns"])),
                meta.get("replaced_by", []),
                meta.get("listed_in"),
            )
    return marts


def _definition(column: dict[str, Any]) -> str:
    is_required = {"type": "not_null"} in column.get("constraints", [])
    return f'"{column["name"]}" {column["data_type"]}{" not null" * is_required}'
