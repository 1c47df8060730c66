"""The ratio of actual to expected deaths, with its confidence interval."""

from dataclasses import dataclass

from scipy.special import gammaincinv


@dataclass(frozen=True)
class Ratio:
    ratio: float
    low: float
    high: float
    with_exits: float  # were every unexplained exit a death


def ratio_of(
    actual: float, exits: float, expected: float, variance: float, confidence: float
) -> Ratio | None:
    """`variance` is that of `actual` if the table held: for a count, `expected` itself.

    The interval is the exact one for a Poisson count. An amount is first restated as the count
    that has its mean and variance, so a few large contracts widen it as they should.
    """
    if expected <= 0:
        return None
    unit, tail = variance / expected, (1 - confidence) / 2
    count = actual / unit
    low = float(gammaincinv(count, tail)) if count else 0.0
    high = float(gammaincinv(count + 1, 1 - tail))
    return Ratio(
        *(round(x / expected, 6) for x in (actual, low * unit, high * unit, actual + exits))
    )
