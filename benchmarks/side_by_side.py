"""Our kernel and our whole run, beside other ways to the same answers: `make bench`."""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import duckdb
import numpy as np
import pandas as pd
from measuring import AS_OF, machine, measure, on_all_cores, run, sample_book, timed
from other_libraries import FLAT_RATE, each_contract, with_actuarialmath, with_lifeactuary

from income_value import basis_handle
from income_value.actuarial.basis import Basis, Gender
from income_value.actuarial.compiling import Floats, Records
from income_value.actuarial.terms import TERMS, UNSET
from income_value.actuarial.valuation import value_annuities
from income_value.udfs.arrow_records import to_records
from income_value.udfs.handles import basis_of

ROUNDS = 5
SQL_CONTRACTS, LIBRARY_CONTRACTS = 50_000, 300
PLAIN_SQL = Path(__file__).with_name("plain.sql").read_text(encoding="utf-8")


def main(size: int) -> None:
    print(f"{machine()}; medians of {ROUNDS} rounds, and their range")
    with TemporaryDirectory() as name:
        warehouse = compare_runs(Path(name), size)
        with duckdb.connect(warehouse, read_only=True) as connection:
            compare_kernels(connection)


def compare_runs(folder: Path, size: int) -> Path:
    """They take turns, so that a slow spell of the machine falls on all. Returns a warehouse."""
    small, book = sample_book(folder, 1_000), sample_book(folder, size)
    run(small, folder / "warm.duckdb")  # fills the caches
    helps, bases, wholes, floors = [], [], [], []
    for number in range(ROUNDS):
        helps.append(measure("--help"))
        bases.append(run(small, folder / f"small_{number}.duckdb"))
        wholes.append(run(book, warehouse := folder / f"whole_{number}.duckdb"))
        floors.append(timed(partial(load, book, folder / f"floor_{number}.duckdb"))[1])
    for label, runs in [("--help", helps), ("run, 1,000", bases), (f"run, {size:,}", wholes)]:
        peak = max(x.peak_gb for x in runs)
        print(f"{label:28}{spread([x.seconds for x in runs])} s, at most {peak:.2f} GB")
    for label, runs in [("run, 1,000", bases), (f"run, {size:,}", wholes)]:
        built = median(x.steps["Checking"] for x in runs)
        checked = median(x.steps["Publishing"] - x.steps["Checking"] for x in runs)
        published = median(x.seconds - x.steps["Publishing"] for x in runs)
        print(f"{label:28}load and build {built:.1f}, check {checked:.1f}, publish {published:.1f}")
    print(f"{'the floor: a bare load':28}{spread(floors)} s")
    multiples = [
        (whole.seconds - base.seconds) / floor
        for whole, base, floor in zip(wholes, bases, floors, strict=True)
    ]
    print(f"{'the large run less the small':28}{spread(multiples)} times the floor")
    return warehouse


def spread(figures: list[float]) -> str:
    return f"{median(figures):12.1f} ({min(figures):.1f} to {max(figures):.1f})"


def load(book: Path, database: Path) -> None:
    with duckdb.connect(database) as connection:
        connection.execute("set enable_progress_bar = false")
        connection.execute("create table book as from read_csv(?)", [str(book)])


def compare_kernels(connection: duckdb.DuckDBPyConnection) -> None:
    connection.execute("set enable_progress_bar = false")
    basis = basis_of(basis_handle(AS_OF), Basis)
    stored = connection.sql(
        f"select {', '.join(f't.{name}' for name in TERMS.defaults)}, "
        "contract_id, v.income_value::double as value "
        "from marts.fct_contract_terms as t join marts.fct_income_values as v using (contract_id)"
    ).to_arrow_table()
    terms = to_records(stored.select(list(TERMS.defaults)).to_struct_array(), TERMS)

    def ours(contracts: Records) -> Floats:
        return on_all_cores(lambda batch: value_annuities(batch, basis), contracts)["income_value"]

    ours(terms[:10])
    kernel = report("our kernel, mixed book", lambda: ours(terms), stored["value"].to_numpy())

    def plain_sql() -> pd.DataFrame:
        return connection.execute(PLAIN_SQL, [SQL_CONTRACTS]).df()

    published = stored.select(["contract_id", "value"]).to_pandas().set_index("contract_id")
    in_sql = report(
        "plain SQL, level monthly",
        lambda: plain_sql()["income_value"].to_numpy(),
        published["value"][plain_sql()["contract_id"]].to_numpy(),
    )
    print(f"The kernel is {kernel / in_sql:.0f} times as fast as plain SQL.")

    # The libraries have no yield curve: single lives, at a whole age and a flat rate, due today.
    lives = terms[terms["primary_age_months"] != UNSET][:LIBRARY_CONTRACTS]
    simple = TERMS.blank(len(lives))
    for name in ("payment_amount", "primary_gender"):
        simple[name] = lives[name]
    simple["primary_age_months"] = lives["primary_age_months"] // 12 * 12
    simple["payment_start_date"], simple["assumed_interest_rate"] = basis.valuation_day, FLAT_RATE
    mortality = connection.sql("from marts.fct_projected_mortality order by age").df()
    for library in (with_lifeactuary, with_actuarialmath):
        factors = {
            gender: library(mortality[mortality["gender"] == gender.name]) for gender in Gender
        }
        label = f"{library.__name__.removeprefix('with_')}, single life"
        report(label, partial(each_contract, simple, factors), ours(simple))


def report(label: str, work: Callable[[], Floats], expected: Floats) -> float:
    """Prints and returns the contracts a second, if the answers agree to the cent."""
    answers, times = zip(*(timed(work) for _ in range(ROUNDS)), strict=True)
    rate, difference = len(expected) / median(times), np.abs(np.array(answers) - expected).max()
    print(f"{label:28}{rate:12,.0f} a second   largest difference ${difference:.4f}")
    if not difference <= 0.01:
        sys.exit(f"{label} disagrees.")
    return float(rate)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1_000_000)
