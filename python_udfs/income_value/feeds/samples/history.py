"""The synthetic book as it stood at earlier month-ends, with invented curves to value it on."""

from collections.abc import Iterator
from datetime import date

import numpy as np
import pandas as pd
import pyarrow as pa

from income_value.feeds.market.curves import TENORS
from income_value.feeds.samples.book import CPI_RATE_PCT

_DEATHS_A_YEAR = 0.02
_TREASURY_PCT = np.array([3.6, 3.7, 4.1, 4.7])
_SPREADS_PCT = [0.4, 0.6, 0.9, 0.7]
_MONTHLY_MOVE_PCT = 0.1


def month_ends(last: date, count: int) -> list[date]:
    """`last`, after the ends of the months before it."""
    return [
        (pd.Timestamp(last) - pd.offsets.MonthEnd(n)).date() for n in range(count - 1, 0, -1)
    ] + [last]


def books_over_time(
    latest: pd.DataFrame, dates: list[date], seed: int
) -> Iterator[tuple[date, pd.DataFrame]]:
    """Contracts are sold, payments rise, annuitants die, and finished contracts leave."""
    rng, first = np.random.default_rng([seed, 1]), pd.Timestamp(dates[0])
    issued = pd.to_datetime(latest["issue_date"])
    days_lived = rng.exponential(365 / _DEATHS_A_YEAR, len(latest)).clip(max=50_000).round()
    died = pd.to_datetime(latest["primary_death_date"]).fillna(
        issued.where(issued > first, first) + pd.to_timedelta(days_lived, unit="D")
    )
    deaths = {
        "primary_death_date": died.where(latest["lives_type"].notna()),
        "secondary_death_date": pd.to_datetime(latest["secondary_death_date"]),
    }
    ends_at_death = (latest["lives_type"] == "S") & latest["payout_option"].isin(["LO", "CR", "LR"])
    increase_pct = latest["payment_increase_pct"].astype(float).fillna(0)
    growth = 1 + increase_pct.mask(latest["payment_increase_type"] == "CPI", CPI_RATE_PCT) / 100
    start = pd.to_datetime(latest["payment_start_date"])

    for day in map(pd.Timestamp, dates):
        increases_to_come = _anniversaries(start, dates[-1]) - _anniversaries(start, day)
        payment = latest["payment_amount"].astype(float) / growth**increases_to_come
        book = latest.assign(
            payment_amount=payment.map("{:.2f}".format),
            **{name: on.where(on <= day).dt.strftime("%Y-%m-%d") for name, on in deaths.items()},
        )
        has_left = ends_at_death & (died <= day - pd.offsets.MonthEnd())
        yield day.date(), book[(issued <= day) & ~has_left].reset_index(drop=True)


def illustrative_curves(dates: list[date], seed: int) -> pa.Table:
    rng = np.random.default_rng([seed, 2])
    moves = rng.normal(0, _MONTHLY_MOVE_PCT, (len(dates), 1))
    moves = moves + rng.normal(0, _MONTHLY_MOVE_PCT / 3, (len(dates), len(TENORS)))
    return pa.table(
        {
            "curve_date": [day for day in dates for _ in TENORS],
            "tenor_years": TENORS * len(dates),
            "treasury_rate_pct": (_TREASURY_PCT + moves.cumsum(axis=0)).round(2).ravel(),
            "spread_pct": _SPREADS_PCT * len(dates),
            "curve_source": ["illustrative"] * len(TENORS) * len(dates),
        }
    )


def _anniversaries(start: "pd.Series[pd.Timestamp]", by: date) -> "pd.Series[int]":
    is_yet_to_come = 100 * start.dt.month + start.dt.day > 100 * by.month + by.day
    return (by.year - start.dt.year - is_yet_to_come.astype(int)).clip(lower=0)
