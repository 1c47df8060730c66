"""Yearly sales for `size-market`. They are made up, and each row says so."""

from datetime import date

import numpy as np
import pyarrow as pa

_YEARS = 25
_LATEST_PREMIUMS = {"SPIA": 10e9, "DIA": 3e9}
_YEARLY_GROWTH = {"SPIA": 1.04, "DIA": 1.2}


def sample_sales(as_of: date, seed: int) -> pa.Table:
    rng = np.random.default_rng(seed)
    rates = np.round(np.clip(4.5 + rng.normal(0, 0.3, _YEARS).cumsum(), 2, 7), 2)
    rows = [
        {
            "year": as_of.year - ago,
            "product_type": product,
            "premium": int(
                round(latest / _YEARLY_GROWTH[product] ** ago * rng.uniform(0.9, 1.1), -6)
            ),
            "pricing_rate_pct": rates[ago],
            "source": "Made up, for trying the command",
        }
        for ago in reversed(range(_YEARS))
        for product, latest in _LATEST_PREMIUMS.items()
    ]
    return pa.Table.from_pylist(rows)
