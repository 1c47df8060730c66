"""Our kernel, beside other ways to the same answers."""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

import duckdb
import numpy as np
import pandas as pd
from heavylight_model import with_heavylight
from measuring import AS_OF, ROUNDS, on_all_cores, run, sample_book, timed
from other_libraries import FLAT_RATE, each_contract, with_actuarialmath, with_lifeactuary

from income_value import basis_handle
from income_value.actuarial.basis import Basis, Gender
from income_value.actuarial.compiling import Floats, Records
from income_value.actuarial.terms import TERMS, UNSET
from income_value.actuarial.valuation import value_annuities
from income_value.udfs.arrow_records import to_records
from income_value.udfs.handles import basis_of

BOOK_CONTRACTS, SQL_CONTRACTS, LIBRARY_CONTRACTS = 300_000, 50_000, 300
PLAIN_SQL = Path(__file__).with_name("plain.sql").read_text(encoding="utf-8")
_SINGLE_LIVES = """
    select
        *,
        date_sub('month', payment_start_date, valuation_date - 1) + 1 as first_step,
        cast(payment_start_date + to_months(first_step) as date) as first_date,
        cast(payment_start_date + to_months(first_step - 1) as date) as date_before,
        (first_date - valuation_date) / (first_date - date_before) as "offset"
    from marts.fct_contract_terms
    where
        payout_option = 'LO' and months_per_payment = 1 and payment_start_date < valuation_date
        and primary_age_months is not null and secondary_birth_date is null
        and coalesce(increase_rate, assumed_interest_rate) is null and payout_change_date is null
    order by primary_age_months, contract_id
"""


def compare_kernels(folder: Path) -> None:
    run(sample_book(folder, BOOK_CONTRACTS), warehouse := folder / "kernels.duckdb")
    with duckdb.connect(warehouse, read_only=True) as connection:
        _compare_on(connection)


def _compare_on(connection: duckdb.DuckDBPyConnection) -> None:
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

    mortality = connection.sql("from marts.fct_projected_mortality order by age").df()
    curve = connection.sql("from marts.fct_curve_monthly_rates order by curve_month").df()
    rates = curve["monthly_forward_rate"].to_numpy()
    singles = connection.sql(_SINGLE_LIVES).df()
    same = terms[published.index.get_indexer(pd.Index(singles["contract_id"]))]
    values = published["value"][singles["contract_id"]].to_numpy()
    print(f"On one core, {len(singles):,} monthly single lives:")
    alone = report("our kernel", lambda: value_annuities(same, basis)["income_value"], values)
    peer = report("heavylight", partial(with_heavylight, singles, mortality, rates), values)
    print(f"The kernel is {alone / peer:.0f} times as fast as heavylight.")

    # The libraries have no yield curve: single lives, at a whole age and a flat rate, due today.
    lives = terms[terms["primary_age_months"] != UNSET][:LIBRARY_CONTRACTS]
    simple = TERMS.blank(len(lives))
    for name in ("payment_amount", "primary_gender"):
        simple[name] = lives[name]
    simple["primary_age_months"] = lives["primary_age_months"] // 12 * 12
    simple["payment_start_date"], simple["assumed_interest_rate"] = basis.valuation_day, FLAT_RATE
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
