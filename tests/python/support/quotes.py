"""Quotes priced on a known curve."""

import itertools
from datetime import date

import numpy as np
import pandas as pd

from income_value import value_contracts
from support import AS_OF, book, curve_on

TREASURY = pd.DataFrame(
    [{"Date": "02/14/2012", "1 Yr": 0.17, "5 Yr": 0.82, "10 Yr": 1.94, "30 Yr": 3.08}]
)
SPREADS = curve_on(AS_OF)["spread_pct"].to_numpy()


def priced_scenarios(curve=None):
    """The standard's 192 scenarios, valued as contracts."""
    grid = itertools.product("MF", range(55, 71), (0, 2, 3, 4, 5, 6))
    scenarios = pd.DataFrame(grid, columns=["gender", "age", "deferral_years"])
    contracts = book(
        *(
            {
                "primary_gender": gender,
                "primary_birth_date": date(2012 - age, 2, 14),
                "payment_start_date": date(2012 + deferral, 2, 14),
            }
            for gender, age, deferral in scenarios.itertuples(index=False)
        )
    )
    return scenarios.assign(premium=value_contracts(contracts, AS_OF, curve=curve)["income_value"])


def with_noise(scenarios, seed):
    noise = np.random.default_rng(seed).normal(0, 0.001, len(scenarios))
    return scenarios.assign(premium=(scenarios["premium"] * (1 + noise)).round(2))


def quoted(scenarios):
    """Fourteen carriers, of which the third to the twelfth average to the premium."""
    offsets = [-9000, -5000, *range(-450, 451, 100), 4000, 30000]
    return pd.concat(
        scenarios.assign(carrier=f"Carrier {n}", premium=(scenarios["premium"] + offset).round(2))
        for n, offset in enumerate(offsets)
    ).sample(frac=1, random_state=0)
