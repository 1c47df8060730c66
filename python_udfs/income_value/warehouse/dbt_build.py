"""Runs `dbt build` on the landed inputs, in a process of its own."""

import contextlib
import hashlib
import json
import os
import subprocess
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

from income_value.catalogue.groups import OTHER_GROUPS
from income_value.errors import CheckFailedError, IncomeValueError, WarehouseError
from income_value.project import project_dir, read_yaml
from income_value.warehouse.dbt_process import keeping_dbt
from income_value.warehouse.sql import raise_if_refused

BUILD_DATABASE = "build.duckdb"
_OUT_OF_ROOM = ("No space left", "File too large", "Disk quota", "Out of Memory")

OnProgress = Callable[[int, int], None]


def run_dbt(
    folder: Path,
    selection: Sequence[str],
    restates_only: bool,
    memory_limit: str,
    on_progress: OnProgress,
    warehouse: str | None = None,
) -> None:
    """Builds and tests the selected models, in the folder's `BUILD_DATABASE`."""
    project, folder, variables = str(project_dir()), folder.resolve(), _vars(restates_only)
    request = {
        "folder": str(folder),
        "environment": {
            **os.environ,
            "INCOME_VALUE_BUILD_MEMORY": memory_limit,
            "INCOME_VALUE_BUILD_READS": warehouse or "",
        },
        # The user's paths and values reach dbt only as rows of `raw`, never as Jinja or SQL.
        "common": [
            *("--project-dir", project, "--profiles-dir", project, "--target", "command"),
            *("--target-path", str(folder / "target"), "--log-path", str(folder)),
            *("--log-level", "none", "--log-level-file", "none", "--no-write-json"),
            *("--vars", variables),
        ],
        "build": [
            *("--select", *selection, "--indirect-selection", "cautious"),
            # Great Expectations makes the gate's checks instead, and names the failing case.
            *("--exclude", "tag:gate", "--exclude-resource-type", "unit_test"),
        ],
    }
    with keeping_dbt() as dbt, _lending_parse(folder, project, restates_only, memory_limit):
        try:
            answer = _ask(dbt.running(), request, on_progress)
        except BaseException:  # such as an interrupt, which must not leave it building
            dbt.stop()
            raise
        if answer.pop("holds_database", False):
            dbt.stop()
    if any(answer.values()):
        raise _failure(**answer)


def _vars(restates_only: bool) -> str:
    groups = read_yaml("dbt_project.yml")["vars"]["mart_groups"]
    for_plain_dbt = [name for name, group in OTHER_GROUPS.items() if not group.command]
    for_plain_dbt += [name for name, group in OTHER_GROUPS.items() if group.needs in for_plain_dbt]
    return json.dumps(
        {
            "inputs_are_landed": True,
            "restates_only": restates_only,
            "mart_groups": [name for name in groups if name not in for_plain_dbt],
            "doubt_severity": None,  # `strict` takes its place
        }
    )


@contextlib.contextmanager
def _lending_parse(folder: Path, *key: object) -> Iterator[None]:
    """dbt's last parse is kept in the user's cache, and dbt finds which files have changed since.

    There is one for each `key`, since dbt would start afresh if any part of that differed.
    """
    name = hashlib.sha256(repr(key).encode()).hexdigest()[:16]
    kept = user_cache_path("income-value") / f"{name}.msgpack"
    own, lent = folder / "target" / "partial_parse.msgpack", b""
    own.parent.mkdir()
    with contextlib.suppress(OSError):
        own.write_bytes(lent := kept.read_bytes())
    yield
    with contextlib.suppress(OSError):  # without a cache, a build is only slower
        if (parse := own.read_bytes()) != lent:
            kept.parent.mkdir(parents=True, exist_ok=True)
            (unfinished := kept.with_suffix(f".{os.getpid()}")).write_bytes(parse)
            unfinished.replace(kept)


def _ask(
    dbt: subprocess.Popen[str], request: dict[str, Any], on_progress: OnProgress
) -> dict[str, Any]:
    assert dbt.stdin and dbt.stdout
    with contextlib.suppress(BrokenPipeError):  # it has failed already, and will say why
        os.write(dbt.stdin.fileno(), f"{json.dumps(request)}\n".encode())
    other_output = []
    for line in filter(None, map(str.strip, dbt.stdout)):
        if not line.startswith(('{"started"', '{"errors"')):
            other_output.append(line)
        elif "started" in (message := json.loads(line)):
            on_progress(*message["started"])
        else:
            return dict(message)
    return {"errors": other_output[::-1] or [f"exit code {dbt.wait()}"], "failed_tests": []}


def _failure(errors: list[str], failed_tests: list[tuple[str, int]]) -> IncomeValueError:
    everything = "\n".join(errors)
    raise_if_refused(everything)
    if cause := next((cause for cause in _OUT_OF_ROOM if cause in everything), None):
        return WarehouseError(f"The build ran out of room ({cause}).")
    if failed_tests:
        named = ", ".join(f"{name} ({rows} rows)" for name, rows in failed_tests)
        return CheckFailedError(f"dbt tests failed: {named}.")
    return IncomeValueError(f"dbt failed: {' '.join(errors[0].split())[:600]}")
