"""Our kernel and our whole run, beside other ways to the same answers: `make bench`."""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb
import numpy as np
import pandas as pd
from actuarialmath import UDD, LifeTable
from lifeActuary import annuities, mortality_table
from measuring import AS_OF, machine, on_all_cores, run, sample_book, timed

from income_value import basis_handle
from income_value.actuarial.basis import Basis, Gender
from income_value.actuarial.compiling import Floats, Records
from income_value.actuarial.terms import TERMS, UNSET
from income_value.actuarial.valuation import value_annuities
from income_value.udfs.arrow_records import to_records
from income_value.udfs.handles import basis_of

FLAT_RATE = 0.04
SQL_CONTRACTS, LIBRARY_CONTRACTS = 50_000, 300
PLAIN_SQL = Path(__file__).with_name("plain.sql").read_text(encoding="utf-8")


def main(size: int) -> None:
    print(machine())
    with TemporaryDirectory() as name:
        folder = Path(name)
        small, book, warehouse = (
            sample_book(folder, 1_000),
            sample_book(folder, size),
            folder / "w.duckdb",
        )
        run(small, folder / "warm.duckdb")  # fills the caches
        base, whole = run(small, folder / "small.duckdb"), run(book, warehouse)
        _, floor = timed(lambda: load(book, folder / "floor.duckdb"))
        print(f"run, 1,000 contracts      {base}")
        print(f"run, {size:,} contracts  {whole}")
        print(f"floor: a bare load        {floor:6.1f} s")
        print(f"The difference is {(whole.seconds - base.seconds) / floor:.1f} times the floor.")
        with duckdb.connect(warehouse, read_only=True) as connection:
            compare_kernels(connection)


def load(book: Path, database: Path) -> None:
    with duckdb.connect(database) as connection:
        connection.execute("set enable_progress_bar = false")
        connection.execute("create table book as from read_csv(?)", [str(book)])


def compare_kernels(connection: duckdb.DuckDBPyConnection) -> None:
    connection.execute("set enable_progress_bar = false")
    basis = basis_of(basis_handle(AS_OF), Basis)
    stored = connection.sql(
        f"select {', '.join(f't.{name}' for name in TERMS.defaults)}, "
        "v.income_value::double as value "
        "from marts.fct_contract_terms as t join marts.fct_income_values as v using (contract_id)"
    ).to_arrow_table()
    terms = to_records(stored.drop_columns("value").to_struct_array(), TERMS)

    def ours(contracts: Records) -> Floats:
        return on_all_cores(lambda batch: value_annuities(batch, basis), contracts)["income_value"]

    ours(terms[:10])
    kernel = report("our kernel, mixed book", lambda: ours(terms), stored["value"].to_numpy())
    query = f"{PLAIN_SQL} order by contract_id"
    expected = connection.execute(query, [SQL_CONTRACTS]).df()["published"].to_numpy()
    in_sql = report(
        "plain SQL, level monthly",
        lambda: connection.execute(query, [SQL_CONTRACTS]).df()["value"].to_numpy(),
        expected,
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


def each_contract(terms: Records, factors: dict[Gender, Callable[[int], float]]) -> Floats:
    columns = terms[["payment_amount", "primary_gender", "primary_age_months"]].tolist()
    return np.array([12 * amount * factors[gender](age // 12) for amount, gender, age in columns])


def with_lifeactuary(rates: pd.DataFrame) -> Callable[[int], float]:
    table = mortality_table.MortalityTable(mt=[rates["age"].min(), *rates["projected_rate"]])
    last = rates["age"].max() + 11 / 12
    return lambda age: float(annuities.annuity_x(table, age, age, last, i=100 * FLAT_RATE, m=12))


def with_actuarialmath(rates: pd.DataFrame) -> Callable[[int], float]:
    survivors = 1e12 * np.cumprod([1, *(1 - rates["projected_rate"])])  # it rounds small counts
    life = LifeTable(udd=True).set_interest(i=FLAT_RATE)
    life.set_table(l=dict(enumerate(survivors.tolist(), start=int(rates["age"].min()))))
    monthly = UDD(m=12, life=life)
    return lambda age: float(monthly.whole_life_annuity(age))


def report(label: str, work: Callable[[], Floats], expected: Floats) -> float:
    """Prints and returns the contracts a second, if the answers agree to the cent."""
    values, seconds = timed(work)
    difference = np.abs(values - expected).max()
    print(
        f"{label:28}{len(values) / seconds:12,.0f} a second   largest difference ${difference:.4f}"
    )
    if not difference <= 0.01:
        sys.exit(f"{label} disagrees.")
    return len(values) / seconds


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1_000_000)
