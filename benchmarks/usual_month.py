"""A second month, with its movements, positions and load checks, against what it cannot beat."""

import shutil
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path
from statistics import median
from typing import NamedTuple

import duckdb
from measuring import COMMAND, Measurement, measure, timed
from months import Months

from income_value.sql_text import literal
from income_value.warehouse.store import PORTABLE_STORAGE

_SMALL, _DAYS = 1_000, 5
_ONE_MODEL = {
    "dbt_project.yml": "{name: one, profile: one, flags: {send_anonymous_usage_stats: false}}",
    "profiles.yml": "one: {target: local, outputs: {local: {type: duckdb, path: one.duckdb}}}",
    "models/one.sql": "select 1 as one",
}


class Runs(NamedTuple):
    first: Measurement
    usual: Measurement
    late: Measurement  # a small carrier's file, for the date of the usual month


class Round(NamedTuple):
    one_model: Measurement
    small: Runs
    large: Runs
    report: Measurement
    bare_load: float
    bare_copy: float
    further_day: float

    def less_small(self, run: str) -> float:
        return float(getattr(self.large, run).seconds - getattr(self.small, run).seconds)


def compare_months(folder: Path, size: int, count: int) -> None:
    small = Months.sampled(folder / "small", _SMALL)
    large = Months.sampled(folder / "large", size)
    for name, text in _ONE_MODEL.items():
        (folder / "one" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "one" / name).write_text(text, encoding="utf-8")
    _runs(small, late := _late_carrier(small))  # which only fills the caches
    rounds = [_round(folder / "one", small, large, late) for _ in range(count)]

    _print_runs("dbt build, one model", [x.one_model for x in rounds])
    for name in Runs._fields:
        _print_runs(f"{name}, {_SMALL:,}", [getattr(x.small, name) for x in rounds])
        _print_runs(f"{name}, {size:,}", [getattr(x.large, name) for x in rounds])
    _print_runs("report --advisor", [x.report for x in rounds])
    for label, figures in {
        "the bare load, s": [x.bare_load for x in rounds],
        "copying the month's marts, s": [x.bare_copy for x in rounds],
        "revalue, each further day, s": [x.further_day for x in rounds],
        "usual less small / load + copy": [
            x.less_small("usual") / (x.bare_load + x.bare_copy) for x in rounds
        ],
        "first less small / bare load": [x.less_small("first") / x.bare_load for x in rounds],
        "late / usual, less small": [x.less_small("late") / x.less_small("usual") for x in rounds],
        "small / one model": [x.small.usual.seconds / x.one_model.seconds for x in rounds],
        "further day / bare load": [x.further_day / x.bare_load for x in rounds],
    }.items():
        print(f"{label:32}{_spread(figures)}")
    _compare_tenfold(large.multiplied(folder / "tenfold", 10), size, rounds)


def _late_carrier(small: Months) -> Months:
    """The small book again, as one more carrier's."""
    (folder := small.folder / "late").mkdir()
    book = duckdb.read_csv(str(small.book(1)), all_varchar=True)
    late = replace(small, folder=folder)
    renamed = "* replace ('Late Life' as carrier, 'L' || contract_id as contract_id)"
    book.select(renamed).write_csv(str(late.book(1)))
    return late


def _runs(months: Months, late: Months) -> Runs:
    warehouse = months.folder / "w.duckdb"
    warehouse.unlink(missing_ok=True)
    first, usual = months.run(0, warehouse), months.run(1, warehouse)
    return Runs(
        first, usual, late.run(1, shutil.copyfile(warehouse, months.folder / "late.duckdb"))
    )


def _round(one_model: Path, small: Months, large: Months, late: Months) -> Round:
    """They take turns, so that a slow spell of the machine falls on all."""
    building = measure("build", program=COMMAND.with_name("dbt"), cwd=one_model)
    runs = _runs(small, late), _runs(large, late)
    warehouse, scratch = large.folder / "w.duckdb", large.folder / "scratch.duckdb"
    floors = []
    for floor in (partial(_load, large.book(1)), partial(_copy_marts, warehouse, large.dates[1])):
        floors.append(timed(partial(floor, scratch))[1])
        scratch.unlink()
    one, several = (
        large.revalue(days, shutil.copyfile(warehouse, scratch)).seconds for days in (1, _DAYS)
    )
    scratch.unlink()
    further_day = (several - one) / (_DAYS - 1)
    return Round(building, *runs, _report(warehouse), floors[0], floors[1], further_day)


def _report(warehouse: Path) -> Measurement:
    with duckdb.connect(warehouse, read_only=True) as connection:
        [(firm, advisor)] = connection.sql(
            "select distributor, advisor_id from marts.fct_advisor_aum order by all limit 1"
        ).fetchall()
    whose = ("--distributor", firm, "--advisor", advisor)
    return measure(
        "report", *whose, "--warehouse", warehouse, "--out", warehouse.with_suffix(".html")
    )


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
    ratios = [(usual.seconds - x.small.usual.seconds) / x.less_small("usual") for x in rounds]
    print(f"{'tenfold / usual, less small':32}{_spread(ratios)}")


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
