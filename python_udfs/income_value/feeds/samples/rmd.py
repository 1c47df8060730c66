"""A synthetic RMD book. Its mix is invented."""

from datetime import date

import numpy as np
import pandas as pd

_RIDERS = pd.DataFrame(
    [
        (0.30, "gmdb", "pro_rata_opening", {}),
        (0.20, "gmdb", "dollar", {"is_return_of_premium": "Y"}),
        (0.05, "eedb", "none", {"benefit_share_pct": 40, "cap_pct": 100}),
        (0.05, "gmab", "pro_rata_opening", {"fee_rate_pct": 0.5, "fee_basis": "average_account"}),
        (0.12, "gmib", "dollar", {"rollup_rate_pct": 5, "payout_ratio_pct": 70}),
        (0.15, "gmwb", "dollar", {"utilization_pct": 80}),
        (0.03, "two_tier", "pro_rata_closing", {"rollup_rate_pct": 4}),
        (0.03, "annuitization_bonus", None, {"benefit_share_pct": 10}),
        (0.03, "persistency_bonus", None, {"benefit_share_pct": 2}),
        (0.04, "indexed_interest", "pro_rata_opening", {}),
    ],
    columns=["share", "benefit_type", "base_reduction", "terms"],
)
_SECOND_RIDER_SHARE = 0.25  # of those with a living benefit, who also have a death benefit


def sample_rmd_book(size: int, as_of: date, seed: int) -> pd.DataFrame:
    rng = np.random.default_rng([seed, 3])
    age = rng.integers(65, 90, size)
    account = rng.lognormal(11.6, 0.8, size).round(2)
    born = (as_of.year - 1970 - age).astype("datetime64[Y]") + rng.integers(0, 365, size).astype(
        "m8[D]"
    )
    contracts = pd.DataFrame(
        {
            "contract_id": [f"SYN-RMD-{number:07}" for number in range(1, size + 1)],
            "carrier": "Synthetic Alder Life",
            "birth_date": born.astype(str),
            "account_value": account,
            "growth_rate_pct": 3,
            "discount_rate_pct": 5,
            "lapse_rate_pct": 4,
            "benefit_base": (account * rng.lognormal(0.1, 0.25, size)).round(2),
        }
    )
    kinds = _RIDERS[["benefit_type", "base_reduction"]].join(pd.DataFrame(list(_RIDERS["terms"])))
    first = contracts.join(
        kinds.iloc[rng.choice(len(kinds), size, p=_RIDERS["share"])].reset_index(drop=True)
    )
    kind, base = first["benefit_type"], first["benefit_base"]
    matures = kind.isin(["gmab", "persistency_bonus", "indexed_interest"])
    first = first.assign(
        benefit_end_age=np.where(matures, age + rng.integers(1, 10, size), 95),
        benefit_base=base.mask(kind == "indexed_interest", (base / 20).round(2)),
        annual_withdrawal=(0.07 * base).round(2).where(kind == "gmwb"),
        election_rate_pct=np.where(
            kind.isin(["gmib", "two_tier", "annuitization_bonus"]), 5, np.nan
        ),
    )
    has_second = (rng.random(size) < _SECOND_RIDER_SHARE) & ~kind.isin(["gmdb", "eedb"])
    second = contracts[has_second].assign(
        benefit_type="gmdb", base_reduction="pro_rata_opening", benefit_end_age=90
    )
    return pd.concat([first, second]).sort_index(kind="stable").reset_index(drop=True)
