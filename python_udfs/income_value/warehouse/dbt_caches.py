"""What dbt's process keeps from one build to the next, and in the user's cache between commands.

Without the cache, or with a spoilt one, a build is only slower.
"""

import contextlib
import marshal
import os
import shutil
import sys
from pathlib import Path
from types import CodeType
from typing import Any

from income_value.warehouse.dbt_standby import Request

_PARSE_FILE = "partial_parse.msgpack"


class Caches:
    def __init__(self) -> None:
        self._manifests: dict[str, Any] = {}
        self._templates: dict[tuple[str, str], CodeType] = {}
        self._templates_kept = 0
        self._remember_templates()

    def manifest(self, request: Request) -> Any:
        from dbt.cli.main import dbtRunner

        if request.cache not in self._manifests:
            cached, parse_file = Path(request.cache, _PARSE_FILE), Path("target", _PARSE_FILE)
            parse_file.parent.mkdir()
            with contextlib.suppress(OSError):
                shutil.copyfile(cached, parse_file)
            with contextlib.suppress(OSError, EOFError, TypeError, ValueError):
                self._templates |= marshal.loads(_templates_file(request).read_bytes())
                self._templates_kept = len(self._templates)
            outcome = dbtRunner().invoke(["parse", *request.common])
            if outcome.exception:
                raise outcome.exception
            self._manifests[request.cache] = outcome.result
            with contextlib.suppress(OSError):
                _keep(cached, parse_file.read_bytes())
        return self._manifests[request.cache]

    def keep_templates(self, request: Request) -> None:
        if len(self._templates) > self._templates_kept:
            with contextlib.suppress(OSError):
                _keep(_templates_file(request), marshal.dumps(self._templates))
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


def _templates_file(request: Request) -> Path:
    from importlib.metadata import version

    made_by = [sys.implementation.cache_tag, version("jinja2"), version("dbt-common")]
    return Path(request.cache, f"{'-'.join(made_by)}.marshal")


def _keep(path: Path, content: bytes) -> None:
    if path.exists() and path.read_bytes() == content:
        return
    if not path.parent.exists():  # the project has changed, so what was kept of it is of no use
        shutil.rmtree(path.parent.parent, ignore_errors=True)
    path.parent.mkdir(parents=True, exist_ok=True)
    unfinished = path.with_suffix(f".{os.getpid()}")
    unfinished.write_bytes(content)
    unfinished.replace(path)
