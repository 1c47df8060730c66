"""The part of dbt's Jinja that our models use, for rendering them without dbt."""

import re
from collections.abc import Mapping
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NoReturn

import jinja2

from income_value.project import project_dir, read_yaml

# A comment is matched too, so that a macro inside one is passed over.
_MACRO = re.compile(r"{#.*?#}|{%[-+]?\s*macro\s+(\w+).*?{%[-+]?\s*endmacro\s*[-+]?%}", re.DOTALL)
_JINJA = jinja2.Environment()


class _MacroReturn(Exception):  # noqa: N818 (control flow, as in dbt)
    pass


class _Macro:
    """Compiled when it is first called, since one build uses few of the project's macros."""

    def __init__(self, name: str, text: str, context: dict[str, Any]) -> None:
        self._compiled = cache(
            lambda: getattr(_template(text).make_module(context, shared=True), name)
        )

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        try:
            return self._compiled()(*args, **kwargs)
        except _MacroReturn as returned:
            return returned.args[0]


def dbt_context(variables: Mapping[str, object], **names: Any) -> dict[str, Any]:
    """What a model sees in the command's builds, with these vars and names."""
    variables = {**read_yaml("dbt_project.yml")["vars"], "inputs_are_landed": True, **variables}
    context: dict[str, Any] = {
        **_JINJA.globals,
        "var": variables.get,
        "config": lambda **_: "",
        "return": _return,
        "invocation_id": None,
        "execute": True,
        "flags": {"WHICH": "build"},
        **names,
    }
    context["income_value"] = context
    for path in (project_dir() / "macros").rglob("*.sql"):
        for found in _MACRO.finditer(path.read_text(encoding="utf-8")):
            if (name := found[1]) and name not in names:
                context[name] = _Macro(name, found[0], context)
    return context


def render(model: Path, context: dict[str, Any], **names: Any) -> str:
    return _template(model.read_text(encoding="utf-8")).render(context, **names)


@lru_cache(maxsize=1024)
def _template(text: str) -> jinja2.Template:
    return _JINJA.from_string(text)


def _return(value: object) -> NoReturn:
    raise _MacroReturn(value)
