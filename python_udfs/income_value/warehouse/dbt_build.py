"""Runs `dbt build` on the landed inputs, in a process of its own."""

import contextlib
import hashlib
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

from income_value.errors import CheckFailedError, IncomeValueError, WarehouseError
from income_value.project import project_dir
from income_value.warehouse.sql import raise_if_refused

BUILD_DATABASE = "build.duckdb"
_PARSE_FILE = "partial_parse.msgpack"
_OUT_OF_ROOM = ("No space left", "File too large", "Disk quota", "Out of Memory")


def build_with_dbt(
    workspace: Path, selection: Sequence[str], on_progress: Callable[[int, int], None]
) -> None:
    """Build and test the selected models in the workspace's database."""
    project, parse_file = project_dir(), workspace / "target" / _PARSE_FILE
    cached_parse = _cached_parse_path(project)
    parse_file.parent.mkdir()
    with contextlib.suppress(OSError):
        shutil.copyfile(cached_parse, parse_file)

    # The user's paths and values reach dbt only as rows of `raw`, never as Jinja or SQL.
    command = [
        *(sys.executable, "-W", "ignore", "-m", "dbt.cli.main", "build"),
        *("--select", *selection, "--indirect-selection", "cautious"),
        *("--project-dir", str(project), "--profiles-dir", str(project)),
        *("--target-path", str(parse_file.parent), "--log-path", str(workspace)),
        *("--vars", "{inputs_are_landed: true}", "--exclude-resource-type", "unit_test"),
        # Great Expectations makes these checks instead, and names the failing case.
        *("--exclude", "tag:gate"),
        *("--log-format", "json", "--log-level-file", "none", "--no-write-json"),
    ]
    environment = {name: v for name, v in os.environ.items() if not name.startswith("DBT_")}
    environment["INCOME_VALUE_DBT_PATH"] = BUILD_DATABASE
    events, other_output = [], []
    with subprocess.Popen(
        command,
        cwd=workspace,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    ) as dbt:
        try:
            for line in dbt.stdout or ():
                try:
                    event = json.loads(line)
                except json.JSONDecodeError:
                    other_output.append(line.strip())
                    continue
                events.append(event)
                if event["info"]["name"] == "LogStartLine":
                    on_progress(event["data"]["index"], event["data"]["total"])
        except BaseException:
            dbt.kill()
            raise
    if dbt.returncode:
        raise _failure(events, other_output, dbt.returncode)
    _keep_parse(parse_file, cached_parse)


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


def _cached_parse_path(project: Path) -> Path:
    """Parsing takes seconds, so its result is kept for as long as the project is unchanged."""
    files = [project / "dbt_project.yml", project / "profiles.yml"]
    for folder in ("macros", "models", "seeds", "tests/dbt"):
        files += sorted(path for path in (project / folder).rglob("*") if path.is_file())
    place = hashlib.sha256(os.fsencode(project)).hexdigest()[:16]
    content = hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()[:16]
    return user_cache_path("income-value") / place / f"{content}.msgpack"


def _keep_parse(parse_file: Path, cached: Path) -> None:
    with contextlib.suppress(OSError):  # without a cache, the next run is only slower
        if cached.exists() and cached.read_bytes() == parse_file.read_bytes():
            return
        shutil.rmtree(cached.parent, ignore_errors=True)
        cached.parent.mkdir(parents=True, exist_ok=True)
        Path(shutil.copyfile(parse_file, cached.with_suffix(f".{os.getpid()}"))).replace(cached)
