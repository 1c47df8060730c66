"""Values a book at many dates on Spark, as Parquet that `take-in` then publishes.

Each executor runs the dbt project's own SQL and UDFs on its share of the rows, in a DuckDB of its
own. The rows are shared out by contract id, so that duplicates meet. Executors write their own
files, which spares handing every column back to the JVM.
"""

import json
import math
import os
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, replace
from datetime import date
from functools import partial
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet

from income_value.catalogue.settings import SETTINGS, Settings
from income_value.errors import CheckFailedError, InputError
from income_value.feeds.outputs import replacing
from income_value.jobs.in_memory import audited_models, require_audit_passes
from income_value.jobs.progress import Progress
from income_value.version import __version__
from income_value.warehouse.direct_build import built_directly
from income_value.warehouse.inputs import Inputs, ValuedElsewhere
from income_value.warehouse.landing import input_files, write_books

_MANIFEST = "_manifest.json"  # Spark and DuckDB pass over names that start with an underscore
_ROWS_PER_PARTITION = 250_000


def value_on_spark(
    inputs: Inputs, dates: Sequence[date], out: Path, master: str, progress: Progress
) -> int:
    """Writes a folder per date in `out`, which every executor must see. Returns the rows read."""
    try:
        from pyspark.sql import SparkSession
    except ImportError as error:
        raise InputError(
            'This needs the spark extra: pip install ".[spark]" in a clone.'
        ) from error
    if out.exists() and (not out.is_dir() or any(out.iterdir())):
        raise InputError(f"{out} is not an empty folder. Name a new one.")

    progress.step("Checking each date's basis")
    # The inputs may hold a whole job, and the executors and the manifest need only its settings.
    settings = Settings(**{name: getattr(inputs.settings, name) for name in SETTINGS})
    basis = Inputs(settings, tables=inputs.tables)
    for day in dates:
        with built_directly(_dated(basis, day)) as models:
            require_audit_passes(models)

    progress.step("Loading")
    out.mkdir(parents=True, exist_ok=True)
    out, text = out.resolve(), out.resolve() / "books.parquet"
    try:
        options = replace(inputs.read_options, scratch_dir=out)
        write_books(replace(inputs, read_options=options), text)
        rows_read: int = pa.parquet.read_metadata(text).num_rows

        progress.step("Valuing on Spark")
        os.environ.setdefault("PYSPARK_PYTHON", sys.executable)
        builder = SparkSession.builder.master(master).appName("income-value")
        with builder.config("spark.log.level", "ERROR").getOrCreate() as spark:
            partitions = _partition_count(rows_read, spark.sparkContext.defaultParallelism)
            spark.read.parquet(_as_local_file(text)).repartition(
                partitions, "contract_id"
            ).mapInArrow(partial(_value_partition, basis, dates, out), "nothing int").collect()
    finally:
        text.unlink(missing_ok=True)
    require_every_row(out, dates, rows_read)

    manifest = {
        "product_version": __version__,
        "dates": dates,
        "rows_read": rows_read,
        "settings": asdict(settings),
        "options": inputs.options,
        "tables": inputs.tables,
        "input_files": input_files(inputs),
    }
    (out / _MANIFEST).write_text(json.dumps(manifest, default=str), encoding="utf-8")
    return rows_read


def require_every_row(out: Path, dates: Sequence[date], rows_read: int) -> None:
    """Those who read the Parquet directly never pass through `take-in` and its gate."""
    for day in dates:
        parts = _folder_of(out, day).glob("*.parquet")
        written = sum(pa.parquet.read_metadata(part).num_rows for part in parts)
        if written != rows_read:
            raise CheckFailedError(
                f"{rows_read:,} rows were read, but {out} has {written:,} for {day}. "
                "Do all the executors see that folder?"
            )


def inputs_to_take_in(folder: Path) -> list[Inputs]:
    """What `run` needs for each date of a finished folder, the earliest first."""
    try:
        manifest = json.loads((folder / _MANIFEST).read_text(encoding="utf-8"))
    except (OSError, ValueError) as error:
        raise InputError(f"{folder} is not the finished output of the spark command.") from error
    seeds = [file for file in manifest["input_files"] if file["input_role"] == "seed"]
    if (manifest["product_version"], seeds) != (__version__, input_files(Inputs(Settings()))):
        raise InputError(f"{folder} was valued by another release, or on other seeds, than these.")
    return [
        Inputs(
            Settings(**manifest["settings"] | {"valuation_date": date.fromisoformat(day)}),
            tables=manifest["tables"],
            options=manifest["options"] | {"valued_on": "spark"},
            valued_elsewhere=ValuedElsewhere(
                _folder_of(folder.resolve(), day),
                manifest["rows_read"],
                manifest["input_files"],
            ),
        )
        for day in sorted(manifest["dates"])
    ]


def _as_local_file(path: Path) -> str:
    """Spark would take a bare path as a pattern, and on the cluster's own file system."""
    return "file:" + re.sub(r"[][{}*?\\]", r"\\\g<0>", path.as_posix())


def _folder_of(out: Path, day: date | str) -> Path:
    return out / f"valuation_date={day}"


def _partition_count(rows: int, cores: int) -> int:
    """The same for each core, and as few as fit in memory: each works out its bases anew."""
    return cores * math.ceil(rows / (cores * _ROWS_PER_PARTITION))


def _value_partition(
    basis: Inputs, dates: Sequence[date], out: Path, batches: Iterator[pa.RecordBatch]
) -> Iterable[pa.RecordBatch]:
    from pyspark import TaskContext

    if not (rows := list(batches)):
        return []
    inputs, task = replace(basis, books=[pa.Table.from_batches(rows)]), TaskContext.get()
    # Named after its partition, so that a task that Spark runs again replaces its own file.
    name = f"part-{task.partitionId():05}.parquet"
    for day in dates:
        with (
            audited_models(_dated(inputs, day), threads=task.cpus()) as models,
            replacing(_folder_of(out, day) / name) as path,
        ):
            book = models.select("int_contracts__valued").filter("basis_name = 'book'")
            book.select("* exclude (valuation_date)").write_parquet(str(path))
    return []


def _dated(inputs: Inputs, day: date) -> Inputs:
    return replace(inputs, settings=replace(inputs.settings, valuation_date=day))
