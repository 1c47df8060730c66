"""Values a book at many dates on Spark, as Parquet that `take-in` then publishes.

Each executor runs the dbt project's own SQL and UDFs on its share of the rows, in a DuckDB of its
own. The rows are shared out by contract id, so that duplicates meet.
"""

import json
import os
import sys
from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from datetime import date
from functools import partial
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet

from income_value import __version__
from income_value.errors import InputError
from income_value.jobs.building import Progress
from income_value.jobs.in_memory import require_audit_passes
from income_value.warehouse.direct_build import built_directly
from income_value.warehouse.landing import Inputs, ValuedElsewhere, input_files, write_books
from income_value.warehouse.settings import Settings

_MANIFEST = "_manifest.json"  # Spark and DuckDB pass over names that start with an underscore
_ROWS_PER_PARTITION = 250_000


def value_on_spark(
    inputs: Inputs, dates: Sequence[date], out: Path, master: str, progress: Progress
) -> int:
    """Writes a folder per date in `out`, which every executor must see. Returns the rows read."""
    try:
        from pyspark.sql import SparkSession
        from pyspark.sql.pandas.types import from_arrow_schema
    except ImportError as error:
        raise InputError(
            'This needs the spark extra: pip install ".[spark]" in a clone.'
        ) from error
    if out.exists() and (not out.is_dir() or any(out.iterdir())):
        raise InputError(f"{out} is not an empty folder. Name a new one.")

    progress.step("Checking each date's basis")
    basis = Inputs(inputs.settings, tables=inputs.tables)
    schemas = [_valued(basis, day).schema for day in dates]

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
            partitions = max(
                spark.sparkContext.defaultParallelism, -(-rows_read // _ROWS_PER_PARTITION)
            )
            valued = (
                spark.read.parquet(str(text))
                .repartition(partitions, "contract_id")
                .mapInArrow(partial(_value_partition, basis, dates), from_arrow_schema(schemas[0]))
            )
            valued.write.partitionBy("valuation_date").parquet(str(out), mode="append")
    finally:
        text.unlink(missing_ok=True)

    manifest = {
        "product_version": __version__,
        "dates": dates,
        "rows_read": rows_read,
        "settings": asdict(inputs.settings),
        "options": inputs.options,
        "tables": inputs.tables,
        "input_files": input_files(inputs),
    }
    (out / _MANIFEST).write_text(json.dumps(manifest, default=str), encoding="utf-8")
    return rows_read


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
                folder.resolve() / f"valuation_date={day}",
                manifest["rows_read"],
                manifest["input_files"],
            ),
        )
        for day in sorted(manifest["dates"])
    ]


def _value_partition(
    basis: Inputs, dates: Sequence[date], batches: Iterator[pa.RecordBatch]
) -> Iterator[pa.RecordBatch]:
    if rows := list(batches):
        inputs = replace(basis, books=[pa.Table.from_batches(rows)])
        for day in dates:
            yield from _valued(inputs, day).to_batches(50_000)


def _valued(inputs: Inputs, day: date) -> pa.Table:
    dated = replace(inputs, settings=replace(inputs.settings, valuation_date=day))
    with built_directly(dated) as models:
        require_audit_passes(models)
        return models.select("int_contracts__valued").filter("basis_name = 'book'").to_arrow_table()
