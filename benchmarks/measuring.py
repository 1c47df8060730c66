"""Times whole commands, and watches the memory of every process that they start."""

import os
import platform
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import numpy as np
import psutil

from income_value.actuarial.compiling import Records

Result = TypeVar("Result")

COMMAND = Path(sys.executable).with_name("income-value")
AS_OF = "2012-02-14"
ROUNDS = 5


@dataclass(frozen=True)
class Measurement:
    seconds: float
    cpu_seconds: float
    peak_gb: float  # resident memory, summed over the processes
    output: str
    steps: dict[str, float]  # the second at which the command announced each

    def __str__(self) -> str:
        return f"{self.seconds:6.1f} s  {self.peak_gb:5.2f} GB"


def measure(*arguments: object, program: Path = COMMAND, cwd: Path | None = None) -> Measurement:
    started, used, peak = time.perf_counter(), children_cpu_seconds(), 0
    with (
        psutil.Popen(
            [str(program), *map(str, arguments)],
            cwd=cwd,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        ) as process,
        ThreadPoolExecutor(1) as background,
    ):
        heard = background.submit(lambda: [(time.perf_counter(), x) for x in process.stdout])
        while process.poll() is None:
            peak = max(peak, _resident_bytes(process))
            time.sleep(0.05)
        ended, lines = time.perf_counter(), heard.result()
    output = "".join(line for _, line in lines)
    if process.returncode:
        sys.exit(output)
    steps = {line.strip(".\n"): at - started for at, line in lines if line.endswith("...\n")}
    return Measurement(ended - started, children_cpu_seconds() - used, peak / 1e9, output, steps)


def children_cpu_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system


def sample_book(folder: Path, size: int, *options: object) -> Path:
    path = folder / f"book_{size}.csv"
    measure("sample", "--size", size, "--out", path, *options)
    return path


def run(book: Path, warehouse: Path, *options: object) -> Measurement:
    return measure("run", book, "--as-of", AS_OF, "--warehouse", warehouse, *options)


def timed(work: Callable[[], Result]) -> tuple[Result, float]:
    started = time.perf_counter()
    return work(), time.perf_counter() - started


def on_all_cores(kernel: Callable[[Records], Records], records: Records) -> Records:
    """In batches of the size that DuckDB gives a UDF."""
    batches = [records[start : start + 2048] for start in range(0, len(records), 2048)]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return np.concatenate(list(pool.map(kernel, batches)))


def machine() -> str:
    memory = psutil.virtual_memory().total / 1e9
    return (
        f"{os.cpu_count()} cores, {platform.machine()}, {memory:.0f} GB, "
        f"Python {platform.python_version()}"
    )


def _resident_bytes(process: psutil.Process) -> int:
    try:
        return sum(x.memory_info().rss for x in [process, *process.children(recursive=True)])
    except psutil.Error:  # it has just ended
        return 0
