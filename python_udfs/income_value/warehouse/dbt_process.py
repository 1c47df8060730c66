"""The process that runs dbt, beside the one that loads the inputs.

Each build takes three lines on its input. The first is a `Request` as JSON, and the project is
parsed. The second says that the small tables have landed, and the build begins. The third says
that the book and the stored history have, and lets the models that read them go on.

It answers in lines of JSON: `{"started": [node, of]}` for each node, and at last `{"errors": [...],
"failed_tests": [...]}`. It ends when its input does.
"""

import gc
import json
import os
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from queue import SimpleQueue
from typing import Any

from income_value.warehouse.dbt_caches import Caches
from income_value.warehouse.dbt_standby import Request


def main() -> None:
    gc.disable()  # dbt makes millions of objects that last, and collecting would free few
    lines: SimpleQueue[str] = SimpleQueue()
    threading.Thread(target=_listen, args=[lines], daemon=True).start()
    _import_ahead()
    caches = Caches()
    gc.freeze()
    while True:
        request = Request(**json.loads(lines.get()))
        gc.collect()  # what the build before has left
        os.chdir(request.workspace)
        os.environ.clear()
        os.environ.update(request.environment)
        answer = _build(request, caches, lines.get)
        os.chdir(Path(request.workspace).anchor)  # the workspace is about to be removed
        _say(answer)


class _HidingUnused:
    """Arrow would import pandas, and numba BLAS, only to learn whether they are there."""

    def find_spec(self, name: str, *_: object) -> None:
        if name in ("pandas", "scipy.linalg"):
            raise ModuleNotFoundError(name)


def _import_ahead() -> None:
    import dbt.cli.main  # noqa: F401
    import pyarrow as pa
    from numba.core.registry import cpu_target

    sys.meta_path.insert(0, hiding := _HidingUnused())
    pa.array([])
    cpu_target.target_context.refresh()
    sys.meta_path.remove(hiding)


def _listen(lines: SimpleQueue[str]) -> None:
    for line in sys.stdin:
        lines.put(line)
    os._exit(1)  # the command has gone, and nobody will publish this build


def _say(message: dict[str, Any]) -> None:
    os.write(sys.stdout.fileno(), f"\n{json.dumps(message)}\n".encode())


def _build(request: Request, caches: Caches, wait: Callable[[], str]) -> dict[str, Any]:
    from dbt.adapters.duckdb.connections import DuckDBConnectionManager
    from dbt.cli.main import dbtRunner

    try:
        manifest = caches.manifest(request)
    except Exception as error:
        return {"errors": [str(error)], "failed_tests": []}
    wait()
    has_landed, held = threading.Event(), _downstream_of(request.book, manifest)

    def wait_for_book() -> None:
        wait()
        has_landed.set()

    def on_event(event: Any) -> None:
        # dbt announces a node in the thread that will run it, so waiting holds just that one.
        if event.info.name == "NodeStart" and event.data.node_info.unique_id in held:
            has_landed.wait()
        elif event.info.name == "LogStartLine":
            _say({"started": [event.data.index, event.data.total]})

    threading.Thread(target=wait_for_book, daemon=True).start()
    outcome = dbtRunner(manifest, [on_event]).invoke(["build", *request.common, *request.build])
    DuckDBConnectionManager.close_all_connections()  # type: ignore[no-untyped-call]
    caches.keep_templates(request)
    has_landed.wait()
    results = getattr(outcome.result, "results", [])
    errors = [outcome.exception, *(_error_of(x) for x in results if x.status == "error")]
    return {
        "errors": [str(x) for x in errors if x],
        "failed_tests": [(x.node.name, x.failures) for x in results if x.status == "fail"],
    }


def _error_of(result: Any) -> str:
    return str(result.message or f"{result.node.name} failed")


def _downstream_of(book: str | None, manifest: Any) -> set[str]:
    manifest.build_parent_and_child_maps()
    downstream: set[str] = set()
    latest = {key for key in manifest.sources if key.endswith(f".raw.{book}") or ".stored." in key}
    while latest := {child for key in latest for child in manifest.child_map[key]} - downstream:
        downstream |= latest
    return downstream


if __name__ == "__main__":
    main()
