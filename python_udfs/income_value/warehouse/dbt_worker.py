"""The process that runs dbt. It ends when its input does.

Each line of input has the arguments of `_build`, as JSON. It answers in lines of JSON:
`{"started": [node, of]}` for each node, and at last one that starts with `"errors"`.
"""

import gc
import json
import os
import sys
import threading
from pathlib import Path
from queue import SimpleQueue
from typing import Any, TextIO

from income_value.errors import REFUSAL_MARK
from income_value.warehouse.dbt_internals import release_database, variables_read


def main() -> None:
    gc.disable()  # dbt makes millions of objects that last, and collecting would free few
    lines: SimpleQueue[str] = SimpleQueue()
    threading.Thread(target=_listen, args=[_input_set_apart(), lines], daemon=True).start()
    _import_ahead()
    gc.freeze()
    while True:
        request = json.loads(lines.get())
        gc.collect()  # what the build before has left
        answer = _build(**request)
        os.chdir(Path.cwd().anchor)  # the build's folder is about to be removed
        _say(answer | {"holds_database": not release_database()})


class _HidingUnused:
    """Arrow would import pandas, and numba BLAS, only to learn whether they are there."""

    def find_spec(self, name: str, *_: object) -> None:
        if name in ("pandas", "scipy.linalg"):
            raise ModuleNotFoundError(name)


def _import_ahead() -> None:
    """While the command is still reading its inputs."""
    import dbt.cli.main  # noqa: F401
    import pyarrow as pa
    from numba.core.registry import cpu_target

    sys.meta_path.insert(0, hiding := _HidingUnused())
    pa.array([])
    cpu_target.target_context.refresh()
    sys.meta_path.remove(hiding)


def _input_set_apart() -> TextIO:
    """On Windows, importing numpy hangs while a thread waits on standard input (numpy#24290)."""
    own = os.fdopen(os.dup(sys.stdin.fileno()), encoding="utf-8")
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), sys.stdin.fileno())
    return own


def _listen(requests: TextIO, lines: SimpleQueue[str]) -> None:
    for line in requests:
        lines.put(line)
    os._exit(1)  # the command has gone, and nobody will publish this build


def _say(message: dict[str, Any]) -> None:
    os.write(sys.stdout.fileno(), f"\n{json.dumps(message)}\n".encode())


def _build(
    folder: str, environment: dict[str, str], common: list[str], build: list[str]
) -> dict[str, Any]:
    from dbt.cli.main import dbtRunner

    os.chdir(folder)
    hidden = set(filter(_is_dbts_own, environment))
    os.environ.clear()
    os.environ.update({name: environment[name] for name in environment.keys() - hidden})
    manifest: Any = dbtRunner().invoke(["parse", *common]).result if hidden else None
    if read := hidden & variables_read(manifest):
        refusal = (
            f"{REFUSAL_MARK}The dbt project reads {min(read)}, which is one of dbt's own settings "
            "and so is not passed on. Give your variable another name."
        )
        return {"errors": [refusal], "failed_tests": []}
    outcome = dbtRunner(manifest, [_report_progress]).invoke(["build", *common, *build])
    results = getattr(outcome.result, "results", [])
    errors = [x.message or f"{x.node.name} failed" for x in results if x.status == "error"]
    return {
        "errors": [str(x) for x in (outcome.exception, *errors) if x],
        "failed_tests": [(x.node.name, x.failures) for x in results if x.status == "fail"],
    }


def _is_dbts_own(variable: str) -> bool:
    """Such as DBT_TARGET. It is meant for the user's other projects, and would steer this one."""
    from dbt.cli.main import build, cli

    flags = (flag.envvar for flag in (*cli.params, *build.params))
    names = {x for names in flags for x in (names if isinstance(names, list) else [names])}
    return variable in names or variable.startswith("DBT_ENGINE_")


def _report_progress(event: Any) -> None:
    if event.info.name == "LogStartLine":
        _say({"started": [event.data.index, event.data.total]})


if __name__ == "__main__":
    main()
