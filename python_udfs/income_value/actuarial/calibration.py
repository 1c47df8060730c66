"""Finds the spreads over Treasury at which INCOME VALUE gives the market's premiums.

Rates here are fractions, compounded semi-annually. An error is a relative one: value / premium - 1.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares, newton
from scipy.special import stdtrit

from income_value.actuarial.basis import Basis
from income_value.actuarial.cash_flows import expected_cash_flows
from income_value.actuarial.compiling import Floats, Records

TENORS = np.array([1, 5, 10, 30])
_WIDEST_SPREAD = 0.1  # the most that a curve file may hold

# How far we expect one tenor's spread to lie from the others', and one cell's from the pooled
# fit, against the error that a premium may have. They decide only what the premiums leave open.
_TENOR_SCATTER = 0.1
_CELL_SCATTER = 0.0025
_PREMIUM_NOISE = 0.001
# Ways to make the four spreads from fewer figures, the freest first: each its own, a level and a
# slope, and a level. One is taken only if the premiums settle every spread within the margin.
_SHAPES = [np.eye(4), np.column_stack([np.ones(4), np.log(TENORS)]), np.ones((4, 1))]
_WIDEST_MARGIN = 0.004


@dataclass(frozen=True)
class Scenarios:
    expected_payments: Floats  # by scenario and month
    premiums: Floats
    cells: Floats  # by scenario: gender and age in years

    @classmethod
    def of(cls, terms: Records, premiums: Floats, basis: Basis) -> "Scenarios":
        """`terms` pay on whole months from the valuation date."""
        payments, _ = expected_cash_flows(terms, basis, months_per_period=1)
        cells = np.column_stack([terms["primary_gender"], terms["primary_age_months"] // 12])
        return cls(payments, premiums, cells)


@dataclass(frozen=True)
class Fit:
    spreads: Floats
    surface: dict[tuple[int, int], Floats]  # each cell's spreads, if the method has cells
    margins: Floats | None = None  # of each spread, at 95%
    spreads_fitted: int = len(TENORS)


class _Pricer:
    """Values scenarios on spot rates at the four tenors, with the derivatives."""

    def __init__(self, scenarios: Scenarios) -> None:
        self.shares = scenarios.expected_payments / scenarios.premiums[:, None]
        self.times = np.arange(self.shares.shape[1]) / 12
        self._years = np.arange(int(self.times[-1]) + 2)
        self._tenor_weights = _interpolation(self._years, TENORS)
        self._year, self._part = np.divmod(self.times, 1)
        self._year = self._year.astype(int)

    def errors(self, spots: Floats, rows: Floats | slice = slice(None)) -> Floats:
        errors: Floats = self.shares[rows] @ self._discount(spots) - 1
        return errors

    def slopes(self, spots: Floats, rows: Floats | slice = slice(None)) -> Floats:
        by_year = -self._years / (1 + self._tenor_weights @ spots / 2)
        by_month = self._within_years(by_year[:, None] * self._tenor_weights)
        slopes: Floats = self.shares[rows] @ (self._discount(spots)[:, None] * by_month)
        return slopes

    def _discount(self, spots: Floats) -> Floats:
        logs = -2 * self._years * np.log1p(self._tenor_weights @ spots / 2)
        return np.exp(self._within_years(logs[:, None])[:, 0])

    def _within_years(self, by_year: Floats) -> Floats:
        """A constant forward rate makes the log of the discount linear within a year."""
        early, late = by_year[self._year], by_year[self._year + 1]
        between: Floats = early + (late - early) * self._part[:, None]
        return between


def fit_fixed_spread(scenarios: Scenarios, treasury: Floats) -> Fit:
    """The position paper's option 2a: one spread for every tenor."""
    return Fit(np.repeat(_fixed_spread(_Pricer(scenarios), treasury), len(TENORS)), {}, None, 1)


def fit_pooled(scenarios: Scenarios, treasury: Floats) -> Fit:
    """Four spreads for all the scenarios at once, or as few as they can determine."""
    pricer = _Pricer(scenarios)
    for shape in _SHAPES:
        count = shape.shape[1]
        if len(pricer.shares) <= count:
            continue
        spreads = (
            _pooled_spreads(pricer, treasury)
            if count == len(TENORS)
            else _shaped(pricer, treasury, shape)
        )
        margins = _margins(pricer, treasury + spreads, shape)
        if margins.max() <= _WIDEST_MARGIN or count == 1:
            return Fit(spreads, {}, margins, count)
    return fit_fixed_spread(scenarios, treasury)


def fit_surface(scenarios: Scenarios, treasury: Floats) -> Fit:
    """The standard's Appendix B: four spreads for each age and gender, then their average.

    A cell's few premiums cannot settle four spreads, so each is pulled toward the pooled fit.
    """
    pricer = _Pricer(scenarios)
    pooled = fit_pooled(scenarios, treasury).spreads
    pull = _PREMIUM_NOISE / _CELL_SCATTER * np.eye(len(TENORS))
    cells, cell_of = np.unique(scenarios.cells, axis=0, return_inverse=True)
    surface = np.array(
        [_spreads(pricer, treasury, pooled, pull, cell_of == at) for at in range(len(cells))]
    )
    by_age = [surface[cells[:, 1] == age].mean(axis=0) for age in np.unique(cells[:, 1])]
    return Fit(np.mean(by_age, axis=0), dict(zip(map(tuple, cells.tolist()), surface, strict=True)))


def fit_by_duration(scenarios: Scenarios, treasury: Floats) -> Fit:
    """The position paper's option 3: each scenario's own flat rate, placed at its duration."""
    pricer = _Pricer(scenarios)

    def present_values(rates: Floats) -> Floats:
        values: Floats = pricer.shares * (1 + rates[:, None] / 2) ** (-2 * pricer.times)
        return values

    def log_errors(rates: Floats) -> Floats:
        errors: Floats = np.log(present_values(np.atleast_1d(rates)).sum(axis=1))
        return errors

    rates = np.atleast_1d(newton(log_errors, np.full(len(pricer.shares), 0.03)))
    durations = np.round(present_values(rates) @ pricer.times)
    points = np.unique(durations)
    spots = [rates[durations == point].mean() for point in points]
    return Fit(np.interp(TENORS, points, spots) - treasury, {})


METHODS: dict[str, Callable[[Scenarios, Floats], Fit]] = {
    "pooled": fit_pooled,
    "surface": fit_surface,
    "fixed_spread": fit_fixed_spread,
    "duration": fit_by_duration,
}


def _fixed_spread(pricer: _Pricer, treasury: Floats) -> float:
    return float(_shaped(pricer, treasury, _SHAPES[-1])[0])


def _shaped(pricer: _Pricer, treasury: Floats, shape: Floats) -> Floats:
    def errors(figures: Floats) -> Floats:
        return pricer.errors(treasury + shape @ figures)

    spreads: Floats = shape @ least_squares(errors, np.zeros(shape.shape[1]), method="lm").x
    return spreads


def _margins(pricer: _Pricer, spots: Floats, shape: Floats) -> Floats:
    """Half of each spread's 95% interval. A fit that is exact by luck earns no narrower one."""
    freedom = len(pricer.shares) - shape.shape[1]
    noise = max(np.sqrt(np.sum(pricer.errors(spots) ** 2) / freedom), _PREMIUM_NOISE)
    _, strengths, directions = np.linalg.svd(pricer.slopes(spots) @ shape, full_matrices=False)
    loadings = shape @ directions.T / np.maximum(strengths, 1e-12)
    margins: Floats = stdtrit(freedom, 0.975) * noise * np.linalg.norm(loadings, axis=1)
    return margins


def _pooled_spreads(pricer: _Pricer, treasury: Floats) -> Floats:
    """The noisier the premiums prove, the more the spreads are drawn toward their own mean."""
    count = len(TENORS)
    level = np.repeat(_fixed_spread(pricer, treasury), count)
    from_mean = np.eye(count) - 1 / count
    free = _spreads(pricer, treasury, level, 0 * from_mean)
    noise = np.sqrt(np.sum(pricer.errors(treasury + free) ** 2) / (len(pricer.shares) - count))
    return _spreads(pricer, treasury, level, noise / _TENOR_SCATTER * from_mean)


def _spreads(
    pricer: _Pricer,
    treasury: Floats,
    anchor: Floats,
    pull: Floats,
    rows: Floats | slice = slice(None),
) -> Floats:
    """Least squares of the errors, and of `pull` times the distance from `anchor`."""

    def residuals(spreads: Floats) -> Floats:
        return np.concatenate([pricer.errors(treasury + spreads, rows), pull @ (spreads - anchor)])

    def slopes(spreads: Floats) -> Floats:
        return np.vstack([pricer.slopes(treasury + spreads, rows), pull])

    spreads = least_squares(residuals, anchor, slopes, method="lm").x  # fast, but has no bounds
    if np.abs(spreads).max() <= _WIDEST_SPREAD:
        return spreads
    bounds = (-_WIDEST_SPREAD, _WIDEST_SPREAD)
    return least_squares(residuals, np.clip(anchor, *bounds), slopes, bounds=bounds).x


def _interpolation(years: Floats, tenors: Floats) -> Floats:
    """The weight of each tenor's rate in each year's: linear between, and flat outside."""
    return np.column_stack([np.interp(years, tenors, unit) for unit in np.eye(len(tenors))])
