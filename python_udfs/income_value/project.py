"""Finds the dbt project whose models and seeds the package runs."""

import os
from functools import lru_cache
from pathlib import Path
from typing import Any

import yaml

from income_value.errors import InputError

PROJECT_DIR_VARIABLE = "INCOME_VALUE_PROJECT_DIR"


def project_dir() -> Path:
    """The user's own copy if one is named, else the wheel's, else the checkout."""
    if chosen := os.environ.get(PROJECT_DIR_VARIABLE):
        if not (Path(chosen) / "dbt_project.yml").is_file():
            raise InputError(f"{PROJECT_DIR_VARIABLE} is {chosen}, which has no dbt_project.yml.")
        return Path(chosen).resolve()
    package = Path(__file__).resolve().parent
    return package / "dbt" if (package / "dbt").is_dir() else package.parents[1]


def seed_paths() -> dict[str, Path]:
    """Every seed file, by the name that `ref` knows it under."""
    return {path.stem: path for path in sorted((project_dir() / "seeds").rglob("*.csv"))}


def read_yaml(path: str | Path) -> Any:
    """One of the project's own YAML files."""
    return _parsed((project_dir() / path).read_text(encoding="utf-8"))


@lru_cache(maxsize=256)
def _parsed(text: str) -> Any:
    return yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
