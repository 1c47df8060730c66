"""Single-life monthly annuities at a flat rate, by two open actuarial libraries."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from actuarialmath import UDD, LifeTable
from lifeActuary import annuities, mortality_table

from income_value.actuarial.basis import Gender
from income_value.actuarial.compiling import Floats, Records

FLAT_RATE = 0.04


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
