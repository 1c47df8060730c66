"""YAML that people write by hand: mappings and the project file."""

import math
import re
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import yaml

from income_value.errors import InputError
from income_value.feeds.tables.text_files import copy_as_utf8


class _StrictLoader(yaml.BaseLoader):
    """Keeps every value as text (NO is not False, 01 is not 1), and refuses a repeated key."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        keys = [key.value for key, _ in node.value]
        for key, _ in node.value:
            if keys.count(key.value) > 1:
                raise yaml.YAMLError(f"{key.value} is given twice (line {key.start_mark.line + 1})")
        return super().construct_mapping(node, deep)


def read_yaml_as_text(path: Path, notify: Callable[[str], None]) -> Any:
    with TemporaryDirectory() as folder:
        copy = Path(folder) / "utf8"
        for notice in copy_as_utf8(path, copy):
            notify(notice)
        try:
            return yaml.load(copy.read_text(encoding="utf-8"), _StrictLoader)
        except yaml.YAMLError as error:
            raise InputError(f"{path} is not valid YAML: {' '.join(str(error).split())}") from error


def as_yaml(text: str) -> str:
    """A key or value that reads back as this text, on one line."""
    if re.fullmatch(r"[A-Za-z1-9]([\w .%/()&+-]*[\w.%)])?", text, re.ASCII):
        return text
    return yaml.safe_dump(text, default_style='"', allow_unicode=True, width=math.inf).strip()
