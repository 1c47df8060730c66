"""Large books: python benchmarks/scale.py JOB SIZE [MONTHS]

JOB is history, close, corrected, tenfold, rmd, reserves or spark.
INCOME_VALUE_MEMORY_LIMIT sets the limit of every run.
"""

import sys
from collections.abc import Callable
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb
from measuring import AS_OF, Measurement, machine, measure, on_all_cores, run, sample_book, timed
from months import Months

from income_value.actuarial.carvm import value_reserves
from income_value.actuarial.deferred_annuity import DEFERRED_ANNUITIES, make_reserve_basis
from income_value.catalogue.groups import USUAL_MARTS
from income_value.project import seed_paths
from income_value.udfs.arrow_records import to_records


def history(folder: Path, contracts: int, count: int = 12) -> None:
    """The same steps after one month and after many, each of which was restated once."""
    months = Months.sampled(folder, contracts, count + 1)
    short, long = folder / "short.duckdb", folder / "long.duckdb"
    months.run(count - 1, short)
    for month in range(count):
        months.run(month, long)
        _show(f"month {month + 1}, restated", months.run(month, long), long)
    day = ("--as-of", months.dates[-1])
    run_again = ("run", months.book(-1), *day, *months.market)
    for label, *command in [
        ("the next month", *run_again),
        ("restated", *run_again),
        ("undo", "undo"),
        ("a new roster", "rebuild", *day, "--roster", _roster(months)),
        ("withdraw", "withdraw", *day),
    ]:
        # They take turns, so that a slow spell of the machine falls on both.
        for path in (short, long):
            _show(f"{label}, {path.stem}", measure(*command, "--warehouse", path), path)


def close(folder: Path, contracts: int) -> None:
    """Two months with a roster, then reported values, and each kind of correction."""
    months, warehouse = Months.sampled(folder, contracts), folder / "w.duckdb"
    (first, second), roster = months.dates, _roster(months)

    def show(label: str, command: str, *arguments: object) -> None:
        _show(label, measure(command, *arguments, "--warehouse", warehouse), warehouse)

    for month in (0, 1):
        _show(f"month {month + 1}", months.run(month, warehouse, "--strict"), warehouse)
    _show("month 2, restated", months.run(1, warehouse, "--strict"), warehouse)
    show("undo of that", "undo")
    show("a new roster", "rebuild", "--as-of", second, "--roster", roster)
    with duckdb.connect(warehouse, read_only=True) as connection:
        connection.sql(
            "select carrier, contract_id, income_value as reported_value "
            f"from marts.fct_income_values where valuation_date = '{first}'"
        ).write_csv(str(stale := folder / "values.csv"))
    show("stale values for all, reconciled", "run", stale, "--as-of", second, *months.market)
    show("undo of that", "undo")
    show("withdraw of month 2", "withdraw", "--as-of", second)
    for out in ("copy.duckdb", "lake"):
        show(f"snapshot of month 1, {out}", "snapshot", "--out", folder / out)


def corrected(folder: Path, contracts: int) -> None:
    """Two months, the second with a correction for one contract in a hundred."""
    months, warehouse = Months.sampled(folder, contracts), folder / "w.duckdb"
    duckdb.read_csv(str(months.book(1)), all_varchar=True).limit(contracts // 100).select(
        """carrier, contract_id, 'payment_amount' as "column", 500 as value, 'Agreed' as reason"""
    ).write_csv(str(corrections := folder / "corrections.csv"))
    _show("month 1", months.run(0, warehouse), warehouse)
    _show("month 2, corrected", months.run(1, warehouse, "--corrections", corrections), warehouse)
    _show("month 2, restated", months.run(1, warehouse), warehouse)
    _show("diff of that", measure("diff", "--warehouse", warehouse), warehouse)


def tenfold(folder: Path, contracts: int) -> None:
    """The usual month of a book, and of one ten times its size."""
    months = Months.sampled(folder / "once", contracts)
    for each in (months, months.multiplied(folder / "tenfold", 10)):
        each.run(0, warehouse := each.folder / "w.duckdb")
        _show(f"month 2, {each.folder.name}", each.run(1, warehouse), warehouse)


def _roster(months: Months) -> Path:
    """It gives every contract another advisor."""
    owners = "carrier, contract_id, distributor, 'R' || advisor_id as advisor_id, household_id"
    path = months.folder / "roster.csv"
    duckdb.read_csv(str(months.book(-1)), all_varchar=True).select(owners).write_csv(str(path))
    return path


def _show(label: str, done: Measurement, warehouse: Path) -> None:
    print(f"{label:36}{done}  {warehouse.stat().st_size / 1e9:.3f} GB on disk", flush=True)


def rmd(folder: Path, contracts: int) -> None:
    book = sample_book(folder, contracts, "--book", "rmd")
    done = measure("rmd", book, "--as-of", "2025-12-31", "--warehouse", folder / "w.duckdb")
    print(f"{done.output}rmd  {done}")


def reserves(folder: Path, contracts: int) -> None:
    book, warehouse = sample_book(folder, contracts, "--book", "reserves"), folder / "w.duckdb"
    seeds = seed_paths()
    done = measure(
        *("reserves", book, "--as-of", AS_OF, "--warehouse", warehouse),
        *("--reference-yields", seeds["sample_reference_yields"]),
        *("--incidence", seeds["stand_in_incidence"]),
    )
    print(f"reserves, with the comparison  {done}")
    richest = "where product_code = 'SAMPLE_GLIB' and mortality_table = 'A2000'"
    with duckdb.connect(warehouse, read_only=True) as connection:
        [(tables,)] = connection.sql(
            f"select rate_tables from marts.fct_reserve_bases {richest}"
        ).fetchall()
        stored = connection.sql("select terms from marts.fct_statutory_reserves").to_arrow_table()
    terms, basis = to_records(stored["terms"], DEFERRED_ANNUITIES), make_reserve_basis(**tables)
    value_reserves(terms[:1], basis)
    _, seconds = timed(lambda: on_all_cores(lambda batch: value_reserves(batch, basis)[0], terms))
    print(f"the kernel alone, one reading  {seconds:6.1f} s")


def spark(folder: Path, contracts: int) -> None:
    """The cost of starting and of each further date, beside one machine's `run` of a date."""
    book, warehouse = sample_book(folder, contracts), folder / "w.duckdb"
    values_only = [x for group in USUAL_MARTS for x in ("--without", group)]
    print(f"run, values only     {run(book, folder / 'run.duckdb', *values_only)}")
    for cores, count in product((1, 2), (1, 5)):
        dates = [x for n in range(count) for x in ("--as-of", f"2012-02-{14 + n}")]
        out, master = folder / f"valued_{cores}_{count}", f"local[{cores}]"
        done = measure("spark", book, *dates, "--out", out, "--master", master)
        print(f"{master}, dates: {count}   {done}")
    taken_in = measure("take-in", folder / "valued_2_1", "--warehouse", warehouse)
    print(f"take-in, one date    {taken_in}")
    totals = set()
    for path in (warehouse, folder / "run.duckdb"):
        with duckdb.connect(path, read_only=True) as connection:
            totals.update(connection.sql("select income_value from marts.runs").fetchall())
    if len(totals) > 1:
        sys.exit(f"Spark and run disagree: {totals}")


if __name__ == "__main__":
    print(machine())
    with TemporaryDirectory() as name:
        benchmarks: dict[str, Callable[..., None]] = {
            x.__name__: x for x in (history, close, corrected, tenfold, rmd, reserves, spark)
        }
        benchmarks[sys.argv[1]](Path(name), *map(int, sys.argv[2:]))
