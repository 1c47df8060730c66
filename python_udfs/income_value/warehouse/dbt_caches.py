"""dbt's parse and its compiled templates, kept in the user's cache.

Without the cache, or with a spoilt one, a build is only slower.
"""

import contextlib
import marshal
import os
import pickle
import shutil
import sys
from dataclasses import fields
from functools import cache
from importlib.metadata import version
from pathlib import Path
from types import CodeType
from typing import Any

from income_value.warehouse.dbt_standby import Request

_MADE_BY = ("dbt-core", "dbt-common", "dbt-adapters", "dbt-duckdb", "jinja2")


class Caches:
    def __init__(self) -> None:
        self._templates: dict[tuple[str, str], CodeType] = {}
        self._templates_kept = 0
        self._remember_templates()

    def manifest(self, request: Request) -> Any:
        """A fresh one each time, since a build leaves its mark on the nodes.

        dbt's own partial parse would take a second to find that nothing has changed.
        """
        from dbt.cli.main import dbtRunner
        from dbt.contracts.graph.manifest import Manifest

        if not self._templates:
            with contextlib.suppress(Exception):
                self._templates = marshal.loads(_read(request, "templates"))
                self._templates_kept = len(self._templates)
        with contextlib.suppress(Exception):
            manifest = Manifest(**pickle.loads(_read(request, "manifest")))
            if _has_same_environment(manifest):
                return manifest
        outcome = dbtRunner().invoke(["parse", *request.common])
        if outcome.exception:
            raise outcome.exception
        # By name, since a Manifest pickles its fields in another order than it takes them.
        names = [x.name for x in fields(Manifest) if not x.name.startswith("_")]
        _keep(request, "manifest", pickle.dumps({x: getattr(outcome.result, x) for x in names}))
        return outcome.result

    def keep_templates(self, request: Request) -> None:
        if len(self._templates) > self._templates_kept:
            _keep(request, "templates", marshal.dumps(self._templates))
            self._templates_kept = len(self._templates)

    def _remember_templates(self) -> None:
        """dbt compiles its Jinja from strings, for which Jinja's own cache is never asked."""
        from dbt_common.clients.jinja import MacroFuzzEnvironment

        compile_anew = MacroFuzzEnvironment.compile

        def compile_once(environment: Any, source: Any, *more: Any, **named: Any) -> Any:
            if more or named or not isinstance(source, str):
                return compile_anew(environment, source, *more, **named)
            if (key := (type(environment).__name__, source)) not in self._templates:
                self._templates[key] = compile_anew(environment, source)
            return self._templates[key]

        MacroFuzzEnvironment.compile = compile_once  # type: ignore[method-assign,assignment]


def _has_same_environment(manifest: Any) -> bool:
    """As far as a user's own models have read it."""
    from dbt.constants import DEFAULT_ENV_PLACEHOLDER

    return all(
        os.environ.get(name, DEFAULT_ENV_PLACEHOLDER) == value
        for name, value in manifest.env_vars.items()
    )


def _read(request: Request, name: str) -> bytes:
    return Path(request.cache, f"{name}-{_versions()}").read_bytes()


def _keep(request: Request, name: str, content: bytes) -> None:
    folder = Path(request.cache)
    with contextlib.suppress(OSError):
        if not folder.exists():  # the project has changed, so what was kept of it is of no use
            shutil.rmtree(folder.parent, ignore_errors=True)
        folder.mkdir(parents=True, exist_ok=True)
        (unfinished := folder / f"unfinished-{os.getpid()}").write_bytes(content)
        unfinished.replace(folder / f"{name}-{_versions()}")


@cache
def _versions() -> str:
    return "-".join([sys.implementation.cache_tag, *map(version, _MADE_BY)])
