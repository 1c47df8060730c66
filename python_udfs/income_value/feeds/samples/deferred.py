"""A synthetic book of deferred annuities, on the two seeded products. Its mix is invented."""

from datetime import date

import numpy as np
import pandas as pd

_INCOME_BENEFIT_SHARE = 0.7
_STARTED_SHARE = 0.15


def sample_deferred_book(size: int, as_of: date, seed: int) -> pd.DataFrame:
    rng = np.random.default_rng([seed, 4])
    days_in_force = rng.integers(0, 12 * 365, size)
    years = days_in_force // 365
    issued = np.datetime64(as_of) - days_in_force.astype("m8[D]")
    premium = rng.lognormal(11.5, 0.7, size).round(-2)
    has_benefit = rng.random(size) < _INCOME_BENEFIT_SHARE
    has_started = has_benefit & (years >= 2) & (rng.random(size) < _STARTED_SHARE)
    base = (premium * 1.06**years).round(2)
    return pd.DataFrame(
        {
            "contract_id": [f"SYN-DA-{number:07}" for number in range(1, size + 1)],
            "carrier": "Synthetic Alder Life",
            "product_code": np.where(has_benefit, "SAMPLE_GLIB", "SAMPLE_PLAIN"),
            "issue_date": issued.astype(str),
            "birth_date": (issued - rng.integers(55 * 366, 75 * 365, size).astype("m8[D]")).astype(
                str
            ),
            "gender": rng.choice(["M", "F"], size),
            "account_value": (premium * np.where(has_started, 0.9, 1.01**years)).round(2),
            "benefit_base": np.where(has_benefit, base, np.nan),
            "annual_income": np.where(has_started, (0.055 * base).round(2), np.nan),
            "income_start_date": pd.Series(str(np.datetime64(as_of) - 300), range(size)).where(
                has_started
            ),
        }
    )
