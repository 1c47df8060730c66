"""Runs `dbt build` on the landed inputs, in a process of its own."""

import contextlib
import hashlib
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

from income_value.errors import CheckFailedError, IncomeValueError, WarehouseError
from income_value.project import project_dir
from income_value.warehouse.sql import raise_if_refused

BUILD_DATABASE = "build.duckdb"
_PARSE_FILE = "partial_parse.msgpack"
_OUT_OF_ROOM = ("No space left", "File too large", "Disk quota", "Out of Memory")

OnProgress = Callable[[int, int], None]


@contextlib.contextmanager
def dbt_standing_by(
    workspace: Path, selection: Sequence[str], memory_limit: str, book: str | None = "contracts"
) -> Iterator[Callable[..., None]]:
    """Starts dbt, and gives a function that has it build and test the selected models.

    That function can be given another, which lands `book` while dbt builds what does not read it.
    With no book, the marts are restated from the `stored` schema alone.
    """
    project, parse_file = project_dir(), workspace / "target" / _PARSE_FILE
    cached_parse = _cached_parse_path(project, book is None)
    parse_file.parent.mkdir()
    with contextlib.suppress(OSError):
        shutil.copyfile(cached_parse, parse_file)

    # The user's paths and values reach dbt only as rows of `raw`, never as Jinja or SQL.
    common = [
        *("--project-dir", str(project), "--profiles-dir", str(project), "--target", "command"),
        *("--target-path", str(parse_file.parent), "--log-path", str(workspace)),
        *("--vars", json.dumps({"inputs_are_landed": True, "restates_only": book is None})),
        *("--log-format", "json", "--log-level-file", "none", "--no-write-json"),
    ]
    build = [
        *("--select", *selection, "--indirect-selection", "cautious"),
        # Great Expectations makes the gate's checks instead, and names the failing case.
        *("--exclude", "tag:gate", "--exclude-resource-type", "unit_test"),
    ]
    environment = {name: v for name, v in os.environ.items() if not name.startswith("DBT_")}
    module = "income_value.warehouse.dbt_process"
    with subprocess.Popen(
        [sys.executable, "-W", "ignore", "-m", module, json.dumps([common, build, book])],
        cwd=workspace,
        env=environment | {"INCOME_VALUE_BUILD_MEMORY": memory_limit},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    ) as dbt:

        def run_build(
            on_progress: OnProgress, land_book: Callable[[], None] = lambda: None
        ) -> None:
            with ThreadPoolExecutor(1) as background:
                try:
                    following = background.submit(_follow, dbt, on_progress)
                    _go_on(dbt)
                    land_book()
                    _go_on(dbt)
                    following.result()
                finally:
                    dbt.kill()  # or, after a failed load, the follower would wait for ever
            _keep_parse(parse_file, cached_parse)

        try:
            yield run_build
        finally:
            dbt.kill()


def _go_on(dbt: subprocess.Popen[str]) -> None:
    assert dbt.stdin
    with contextlib.suppress(BrokenPipeError):  # it has failed already, and will say why
        os.write(dbt.stdin.fileno(), b"\n")


def _follow(dbt: subprocess.Popen[str], on_progress: OnProgress) -> None:
    assert dbt.stdout
    events, other_output = [], []
    for line in dbt.stdout:
        try:
            event = json.loads(line)
        except json.JSONDecodeError:
            other_output.append(line.strip())
            continue
        events.append(event)
        if event["info"]["name"] == "LogStartLine":
            on_progress(event["data"]["index"], event["data"]["total"])
    if dbt.wait():
        raise _failure(events, other_output, dbt.returncode)


def _failure(events: list[Any], other_output: list[str], exit_code: int) -> IncomeValueError:
    errors = [event["info"]["msg"] for event in events if event["info"]["level"] == "error"]
    everything = "\n".join(errors + other_output)
    raise_if_refused(everything)
    if cause := next((cause for cause in _OUT_OF_ROOM if cause in everything), None):
        return WarehouseError(f"The build ran out of room ({cause}).")
    failed_tests = [
        f"{event['data']['name']} ({event['data']['num_failures']} rows)"
        for event in events
        if event["info"]["name"] == "LogTestResult" and event["data"]["status"] == "fail"
    ]
    if failed_tests:
        return CheckFailedError(f"dbt tests failed: {', '.join(failed_tests)}.")
    causes = [
        event["info"]["msg"]
        for event in events
        if event["info"]["name"] in ("RunResultError", "MainEncounteredError")
    ]
    cause = " ".join((causes or other_output[-1:] or [f"exit code {exit_code}"])[0].split())
    return IncomeValueError(f"dbt failed: {cause[:600]}")


def _cached_parse_path(project: Path, restates_only: bool) -> Path:
    """Parsing takes seconds, so its result is kept for as long as the project is unchanged."""
    files = [project / "dbt_project.yml", project / "profiles.yml"]
    for folder in ("macros", "models", "seeds", "tests/dbt"):
        files += sorted(path for path in (project / folder).rglob("*") if path.is_file())
    place = hashlib.sha256(os.fsencode(project)).hexdigest()[:16]
    content = hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()[:16]
    return (
        user_cache_path("income-value")
        / f"{place}{'-restating' * restates_only}"
        / f"{content}.msgpack"
    )


def _keep_parse(parse_file: Path, cached: Path) -> None:
    with contextlib.suppress(OSError):  # without a cache, the next run is only slower
        if cached.exists() and cached.read_bytes() == parse_file.read_bytes():
            return
        shutil.rmtree(cached.parent, ignore_errors=True)
        cached.parent.mkdir(parents=True, exist_ok=True)
        Path(shutil.copyfile(parse_file, cached.with_suffix(f".{os.getpid()}"))).replace(cached)
