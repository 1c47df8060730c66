"""Fits a curve to quotes, writes it for `run --curve`, and can store the fit."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pyarrow as pa

from income_value.catalogue.options import Access, Market
from income_value.catalogue.settings import Settings
from income_value.errors import CheckFailedError, InputError
from income_value.feeds.exports import write_table
from income_value.feeds.market.curves import LARGEST_SPREAD_PCT, TENORS
from income_value.feeds.market.quotes import read_quotes
from income_value.jobs.in_memory import audited_models
from income_value.jobs.progress import Progress
from income_value.jobs.project.description import Job
from income_value.jobs.steps.build import built_from
from income_value.jobs.steps.check import Checked
from income_value.jobs.steps.describe import market_inputs
from income_value.jobs.steps.plan import RECORDS
from income_value.jobs.steps.publish import publish, write_snapshots
from income_value.warehouse.inputs import Inputs
from income_value.warehouse.sql import rows_of

LARGEST_ERROR_PCT = 15
_USUAL_SPREAD_RANGE_PCT = 3


@dataclass(frozen=True)
class Calibration:
    curve: list[dict[str, Any]]  # rows of a curve file
    scenarios: list[dict[str, Any]]  # rows of marts.fct_calibration_errors
    margins_pct: Sequence[float | None] = (None,) * len(TENORS)  # of the spreads, at 95%
    spreads_fitted: int = len(TENORS)

    def worst(self) -> dict[str, Any]:
        return max(self.scenarios, key=lambda scenario: abs(scenario["error_pct"]))


def treasury_inputs(market: Market, settings: Settings, notify: Callable[[str], None]) -> Inputs:
    """Spreads are fitted over Treasury alone."""
    if not market.treasury:
        raise InputError(
            "Give Treasury's rates with --treasury. `income-value download` gets them."
        )
    own_mortality = {x: getattr(market, x) for x in ("mortality_files", "scale_files", "base_year")}
    bare = Market(treasury=market.treasury, spreads_pct=(0,), **own_mortality)
    return market_inputs(bare, settings, notify)


def calibration_inputs(
    quotes: Path, treasury: Sequence[Path], settings: Settings, notify: Callable[[str], None]
) -> Inputs:
    """A job, given as the settings, brings its own mortality table too."""
    market = settings.part(Market) if isinstance(settings, Job) else Market()
    inputs = treasury_inputs(replace(market, treasury=tuple(treasury)), settings, notify)
    rows = read_quotes(quotes, inputs.valuation_date, inputs.read_options)
    return inputs.with_table("quotes", rows, quotes)


def calibrate(inputs: Inputs) -> Calibration:
    with audited_models(inputs) as models:
        fitted = (
            models.select("int_calibration__fitted").filter("gender is null").order("tenor_years")
        )
        curve = fitted.select(
            "curve_date, tenor_years, treasury_rate_pct, spread_pct, "
            "'calibrated_' || calibration_method as curve_source"
        )
        margins, counts = zip(*fitted.select("margin_pct, spreads_fitted").fetchall(), strict=True)
        scenarios = models.select("int_calibration__repriced").order(
            "gender, joint_age nulls first, age, first_payment_months, certain_years, payout_option"
        )
        return Calibration(rows_of(curve), rows_of(scenarios), margins, counts[0])


def write_curve(curve: list[dict[str, Any]], out: Path) -> None:
    write_table(pa.Table.from_pylist(curve), out)


def save(
    calibration: Calibration,
    inputs: Inputs,
    out: Path,
    warehouse: Path | None,
    progress: Progress,
    access: Access | None = None,
) -> None:
    """A curve that the premiums do not bear out is neither written nor stored."""
    worst = calibration.worst()
    widest = max(abs(point["spread_pct"]) for point in calibration.curve)
    if not (abs(worst["error_pct"]) <= LARGEST_ERROR_PCT and widest <= LARGEST_SPREAD_PCT):
        raise CheckFailedError(
            f"No curve was written. The fit misses a premium of "
            f"${worst['average_premium']:,} by {worst['error_pct']:.1f}% (the limit is "
            f"{LARGEST_ERROR_PCT}%), with a spread of up to {widest:.1f}% (the limit is "
            f"{LARGEST_SPREAD_PCT}%). Are the premiums all for $1,000 a month?"
        )
    spreads = [point["spread_pct"] for point in calibration.curve]
    if max(spreads) - min(spreads) > _USUAL_SPREAD_RANGE_PCT:
        progress.notice(
            f"The spreads run from {min(spreads):.1f}% to {max(spreads):.1f}%. Such a curve prices "
            "these scenarios, but may misprice short contracts. Consider --method fixed-spread."
        )
    if not warehouse:
        write_curve(calibration.curve, out)
        return
    with built_from(inputs, ["+tag:calibration", *RECORDS], warehouse, progress, access) as built:
        publish(Checked(built, None), with_snapshots=False)
        write_curve(calibration.curve, out)  # first, or a failed snapshot would cost the curve
        write_snapshots(built.plan.workspace)
