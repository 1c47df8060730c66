"""A second month, with its movements, positions and load checks, against what it cannot beat."""

import shutil
from functools import partial
from itertools import pairwise
from pathlib import Path
from statistics import median
from typing import NamedTuple

import duckdb
from measuring import COMMAND, ROUNDS, Measurement, measure, timed
from months import Months

from income_value.sql_text import literal
from income_value.warehouse.store import PORTABLE_STORAGE

_DAYS = 5
_ONE_MODEL = {
    "dbt_project.yml": "{name: one, profile: one, flags: {send_anonymous_usage_stats: false}}",
    "profiles.yml": "one: {target: local, outputs: {local: {type: duckdb, path: one.duckdb}}}",
    "models/one.sql": "select 1 as one",
}


class Round(NamedTuple):
    one_model: Measurement
    small: Measurement
    large: Measurement
    bare_load: float
    bare_copy: float
    further_day: float


def compare_months(folder: Path, size: int) -> None:
    small, large = Months.sampled(folder / "small", 1_000), Months.sampled(folder / "large", size)
    for name, text in _ONE_MODEL.items():
        (folder / "one" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "one" / name).write_text(text, encoding="utf-8")
    small.run(0, small.folder / "first.duckdb")
    first = large.run(0, large.folder / "first.duckdb")
    # The first round only fills the caches.
    _, *rounds = [_round(folder / "one", small, large) for _ in range(1 + ROUNDS)]

    _print_runs("dbt build, one model", [x.one_model for x in rounds])
    _print_runs("usual month, 1,000", [x.small for x in rounds])
    _print_runs(f"usual month, {size:,}", [x.large for x in rounds])
    _print_runs(f"first month, {size:,}", [first])
    for label, figures in {
        "the bare load, s": [x.bare_load for x in rounds],
        "copying the month's marts, s": [x.bare_copy for x in rounds],
        "revalue, each further day, s": [x.further_day for x in rounds],
        "large less small / bare load": [
            (x.large.seconds - x.small.seconds) / x.bare_load for x in rounds
        ],
        "small / one model": [x.small.seconds / x.one_model.seconds for x in rounds],
        "further day / bare load": [x.further_day / x.bare_load for x in rounds],
    }.items():
        print(f"{label:32}{_spread(figures)}")
    _compare_tenfold(large.multiplied(folder / "tenfold", 10), size, rounds)


def _round(one_model: Path, small: Months, large: Months) -> Round:
    """They take turns, so that a slow spell of the machine falls on all."""
    building = measure("build", program=COMMAND.with_name("dbt"), cwd=one_model)
    runs = []
    for months in (small, large):
        warehouse = shutil.copyfile(months.folder / "first.duckdb", months.folder / "w.duckdb")
        runs.append(months.run(1, warehouse))
    scratch = large.folder / "scratch.duckdb"
    floors = []
    for floor in (partial(_load, large.book(1)), partial(_copy_marts, warehouse, large.dates[1])):
        floors.append(timed(partial(floor, scratch))[1])
        scratch.unlink()
    one, several = (
        large.revalue(days, shutil.copyfile(warehouse, scratch)).seconds for days in (1, _DAYS)
    )
    scratch.unlink()
    return Round(building, runs[0], runs[1], floors[0], floors[1], (several - one) / (_DAYS - 1))


def _load(book: Path, database: Path) -> None:
    with duckdb.connect(database) as connection:
        connection.execute("set enable_progress_bar = false")
        connection.execute("create table book as from read_csv(?)", [str(book)])


def _copy_marts(warehouse: Path, day: str, database: Path) -> None:
    """What DuckDB takes to store a month's results, were they computed for nothing."""
    with duckdb.connect(config={"preserve_insertion_order": False}) as connection:
        connection.execute(
            f"set enable_progress_bar = false; attach {literal(warehouse)} as source (read_only); "
            f"attach {literal(database)} as target ({PORTABLE_STORAGE})"
        )
        for (mart,) in connection.execute(
            "select table_name from duckdb_tables() semi join duckdb_columns() as columns "
            "on duckdb_tables.table_oid = columns.table_oid and column_name = 'valuation_date' "
            "where database_name = 'source' and schema_name = 'marts'"
        ).fetchall():
            rows = f"from source.marts.{mart} where valuation_date = '{day}'"
            connection.execute(f"create table target.{mart} as {rows}")


def _compare_tenfold(months: Months, size: int, rounds: list[Round]) -> None:
    warehouse = months.folder / "w.duckdb"
    _print_runs(f"first month, {10 * size:,}", [months.run(0, warehouse)])
    _print_runs(f"usual month, {10 * size:,}", [usual := months.run(1, warehouse)])
    fixed, large = median(x.small.seconds for x in rounds), median(x.large.seconds for x in rounds)
    print(f"{'tenfold / large, less small':32}{(usual.seconds - fixed) / (large - fixed):7.1f}")


def _print_runs(label: str, runs: list[Measurement]) -> None:
    steps = [
        f"{step.lower()} {median(x.steps.get(then, x.seconds) - x.steps[step] for x in runs):.1f}"
        for step, then in pairwise([*runs[0].steps, "the end"])
    ]
    figures = [
        f"{median(x.cpu_seconds for x in runs):.1f} s of CPU",
        f"at most {max(x.peak_gb for x in runs):.2f} GB",
    ]
    print(f"{label:32}{_spread([x.seconds for x in runs])} s; {', '.join(figures + steps)}")


def _spread(figures: list[float]) -> str:
    return f"{median(figures):7.2f} ({min(figures):.2f} to {max(figures):.2f})"
