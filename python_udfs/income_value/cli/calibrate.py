"""income-value calibrate"""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from income_value.cli import options

if TYPE_CHECKING:
    from income_value.jobs.calibrate import Calibration


@click.command()
@click.argument("quotes", type=options.TABLE)
@options.flag("treasury", required=True)
@options.as_of("The date of the quotes.", name="as_of")
@options.file("--out", required=True, help="The curve file to write, for `run --curve`.")
@options.flags("calibration_method", "quotes_dropped", "quotes_averaged", "max_curve_age_days")
@options.file("--warehouse", help="Also store the fit in this warehouse's curve marts.")
def calibrate(
    quotes: Path,
    treasury: tuple[Path, ...],
    as_of: date,
    out: Path,
    warehouse: Path | None,
    **settings: Any,
) -> None:
    """Fit a yield curve to annuity quotes."""
    from income_value.cli.display import TerminalProgress
    from income_value.jobs import calibrate as job
    from income_value.jobs.project.description import Job

    progress = TerminalProgress()
    chosen = Job.of(valuation_date=as_of, **settings)
    inputs = job.calibration_inputs(quotes, treasury, chosen, progress.notice)
    calibration = job.calibrate(inputs)
    _print_fit(calibration)
    access = options.this_project().other_job(warehouse=warehouse) if warehouse else None
    job.save(calibration, inputs, out, warehouse, progress, access)
    click.echo(f"Wrote {out}. It is a calibrated curve, not the standard one.")


def _print_fit(calibration: "Calibration") -> None:
    from income_value.cli.display import print_rows

    print_rows(
        calibration.scenarios,
        gender=("Gender", ""),
        age=("Age", ""),
        deferral_years=("Deferral", ""),
        certain_years=("Certain", ""),
        quotes_read=("Quotes", ""),
        quotes_eligible=("Eligible", ""),
        average_premium=("Premium", ","),
        fitted_premium=("Fitted", ","),
        error_pct=("Error %", "+z.3f"),
    )
    click.echo()
    print_rows(
        calibration.curve,
        tenor_years=("Years", ""),
        treasury_rate_pct=("Treasury %", ".2f"),
        spread_pct=("Spread %", ".4f"),
    )
    worst = abs(calibration.worst()["error_pct"])
    click.echo(f"\n{len(calibration.scenarios)} scenarios; the largest error is {worst:.3f}%.")
