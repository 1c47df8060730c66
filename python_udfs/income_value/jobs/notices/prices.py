"""Whether the curve still gives the prices that clients have just paid."""

from collections.abc import Iterator

from duckdb import DuckDBPyConnection

from income_value.catalogue.checks import PREMIUM

_NEW_FOR_DAYS = 31
_LEAST_CONTRACTS = 10
_WIDEST_MISS = 0.03  # a month's change in rates is seldom worth more
_WRONG_UNITS = PREMIUM.default  # no spread multiplies or divides a value by this


def price_notices(build: DuckDBPyConnection) -> Iterator[str]:
    [(count, miss)] = build.execute(
        "select count(*), median((income_value + payments_to_date) / premium) - 1 "
        "from marts.fct_income_values where premium > 0 and payout_type = 'F' "
        "and valuation_date - issue_date between 0 and ?",
        [_NEW_FOR_DAYS],
    ).fetchall()
    if count < _LEAST_CONTRACTS or not 1 / _WRONG_UNITS < 1 + miss < _WRONG_UNITS:
        return
    if abs(miss) > _WIDEST_MISS:
        side, spread = ("above", "low") if miss > 0 else ("below", "high")
        yield (
            f"The {count:,} contracts issued in the last month are valued {abs(miss):.1%} "
            f"{side} their premiums, in the median. The spread may be too {spread}: "
            "`income-value calibrate --from-sales` fits one to them."
        )
