"""Runs `dbt build` on the landed inputs, in a process of its own."""

import contextlib
import hashlib
import json
import os
import subprocess
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from platformdirs import user_cache_path

from income_value.errors import CheckFailedError, IncomeValueError, WarehouseError
from income_value.project import project_dir, project_files
from income_value.warehouse.dbt_standby import Request, keeping_dbt
from income_value.warehouse.sql import raise_if_refused

BUILD_DATABASE = "build.duckdb"
_OUT_OF_ROOM = ("No space left", "File too large", "Disk quota", "Out of Memory")

OnProgress = Callable[[int, int], None]


@contextlib.contextmanager
def dbt_standing_by(
    workspace: Path, selection: Sequence[str], memory_limit: str, book: str | None = "contracts"
) -> Iterator[Callable[..., None]]:
    """Has dbt parse, and gives a function that has it build and test the selected models.

    That function can be given another, which lands `book` while dbt builds what does not read it.
    With no book, the marts are restated from the `stored` schema alone.
    """
    with keeping_dbt() as standby:
        dbt, has_built = standby.process(), False
        _tell(dbt, json.dumps(_request(workspace, selection, memory_limit, book)._asdict()))

        def run_build(
            on_progress: OnProgress, land_book: Callable[[], None] = lambda: None
        ) -> None:
            nonlocal has_built
            with ThreadPoolExecutor(1) as background:
                try:
                    following = background.submit(_follow, dbt, on_progress)
                    _tell(dbt)
                    land_book()
                    _tell(dbt)
                    following.result()
                    has_built = True
                finally:
                    if not has_built:
                        dbt.kill()  # or, after a failed load, the follower would wait for ever

        try:
            yield run_build
        finally:
            if not has_built:
                standby.stop()


def _request(
    workspace: Path, selection: Sequence[str], memory_limit: str, book: str | None
) -> Request:
    project = project_dir()
    environment = {name: v for name, v in os.environ.items() if not name.startswith("DBT_")}
    return Request(
        str(workspace.resolve()),
        environment | {"INCOME_VALUE_BUILD_MEMORY": memory_limit},
        # The user's paths and values reach dbt only as rows of `raw`, never as Jinja or SQL.
        [
            *("--project-dir", str(project), "--profiles-dir", str(project), "--target", "command"),
            *("--target-path", str(workspace / "target"), "--log-path", str(workspace)),
            *("--vars", json.dumps({"inputs_are_landed": True, "restates_only": book is None})),
            *("--log-level", "none", "--log-level-file", "none", "--no-write-json"),
        ],
        [
            *("--select", *selection, "--indirect-selection", "cautious"),
            # Great Expectations makes the gate's checks instead, and names the failing case.
            *("--exclude", "tag:gate", "--exclude-resource-type", "unit_test"),
        ],
        book,
        str(_cache_of(project, book is None)),
    )


def _tell(dbt: subprocess.Popen[str], line: str = "") -> None:
    assert dbt.stdin
    with contextlib.suppress(BrokenPipeError):  # it has failed already, and will say why
        os.write(dbt.stdin.fileno(), f"{line}\n".encode())


def _follow(dbt: subprocess.Popen[str], on_progress: OnProgress) -> None:
    assert dbt.stdout
    other_output = []
    for line in filter(None, map(str.strip, dbt.stdout)):
        if not line.startswith(('{"started"', '{"errors"')):
            other_output.append(line)
        elif "started" in (message := json.loads(line)):
            on_progress(*message["started"])
        elif any(message.values()):
            raise _failure(**message)
        else:
            return
    raise _failure(other_output[::-1] or [f"exit code {dbt.wait()}"], [])


def _failure(errors: list[str], failed_tests: list[tuple[str, int]]) -> IncomeValueError:
    everything = "\n".join(errors)
    raise_if_refused(everything)
    if cause := next((cause for cause in _OUT_OF_ROOM if cause in everything), None):
        return WarehouseError(f"The build ran out of room ({cause}).")
    if failed_tests:
        named = ", ".join(f"{name} ({rows} rows)" for name, rows in failed_tests)
        return CheckFailedError(f"dbt tests failed: {named}.")
    return IncomeValueError(f"dbt failed: {' '.join(errors[0].split())[:600]}")


def _cache_of(project: Path, restates_only: bool) -> Path:
    """Parsing takes seconds, so its result is kept for as long as the project is unchanged."""
    place = hashlib.sha256(os.fsencode(project)).hexdigest()[:16]
    content = hashlib.sha256()
    for path in map(Path, project_files()):
        content.update(os.fsencode(path) + path.read_bytes())
    return user_cache_path("income-value").joinpath(
        f"{place}{'-restating' * restates_only}", content.hexdigest()[:16]
    )
