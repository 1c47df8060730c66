"""income-value calibrate"""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from income_value.catalogue.option import Section
from income_value.cli import options

if TYPE_CHECKING:
    from income_value.jobs.calibrate import Calibration
    from income_value.jobs.calibrate_to_sales import SalesFit

_OF_QUOTES = ("calibration_method", "quotes_dropped", "quotes_averaged")
_USUAL_DAYS = 90
_SHAPES = {1: "one for all tenors", 2: "a level and a slope"}


@click.command()
@click.argument("quotes", type=options.TABLE, required=False)
@click.option(
    "--from-sales",
    is_flag=True,
    help="Fit one spread to the premiums of the warehouse's recent contracts, in place of QUOTES.",
)
@click.option(
    "--days",
    type=click.IntRange(1, 366),
    metavar="N",
    help=f"With --from-sales: the days in which they were issued. Default: {_USUAL_DAYS}.",
)
@options.as_of("The date of the curve. Quotes of other dates are left out.", name="as_of")
@options.file("--out", required=True, help="The curve file, for --curve or --spread-history.")
@options.flags(*_OF_QUOTES, "treasury", "max_curve_age_days", Section.MORTALITY)
@options.file(
    "--warehouse",
    help="Also store the fit in this warehouse's curve marts. With --from-sales, the one to read.",
)
@options.project
def calibrate(
    quotes: Path | None,
    from_sales: bool,
    days: int | None,
    as_of: date,
    out: Path,
    warehouse: Path | None,
    **flags: Any,
) -> None:
    """Fit a yield curve to annuity quotes, or to your own recent sales."""
    from income_value.cli.display import TerminalProgress
    from income_value.jobs import calibrate as to_quotes
    from income_value.jobs.calibrate_to_sales import calibrate_to_sales

    if bool(quotes) == from_sales:
        raise click.UsageError("Give a file of QUOTES or --from-sales, and not both.")
    if days and quotes:
        raise click.UsageError("--days goes with --from-sales.")
    if from_sales and any(flags[x] is not None for x in _OF_QUOTES):
        raise click.UsageError("--method, --drop-lowest and --average go with QUOTES.")
    progress, keys = TerminalProgress(), ("treasury", "max_curve_age_days", Section.MORTALITY)
    job = options.this_project().other_job(
        *keys, valuation_date=as_of, warehouse=warehouse, **flags
    )
    if quotes:
        inputs = to_quotes.calibration_inputs(quotes, job.treasury, job, progress.notice)
        _print_fit(calibration := to_quotes.calibrate(inputs))
        to_quotes.save(calibration, inputs, out, warehouse, progress, job)
    else:
        _print_sales(fit := calibrate_to_sales(job, days or _USUAL_DAYS, progress.notice))
        to_quotes.write_curve(fit.curve, out)
    click.echo(f"Wrote {out}. It is a calibrated curve, not the standard one.")


def _print_fit(calibration: "Calibration") -> None:
    from income_value.cli.display import print_rows

    def lives(row: dict[str, Any]) -> str:
        pairs = [(row["gender"], row["age"]), (row["joint_gender"], row["joint_age"])]
        return " and ".join(f"{gender}{age}" for gender, age in pairs if gender and age)

    print_rows(
        (row | {"lives": lives(row)} for row in calibration.scenarios),
        lives=("Lives", ""),
        payout_option=("Option", ""),
        certain_years=("Certain", ""),
        first_payment_months=("Months to start", ""),
        quotes_read=("Quotes", ""),
        quotes_eligible=("Eligible", ""),
        average_premium=("Premium", ","),
        fitted_premium=("Fitted", ","),
        error_pct=("Error %", "+z.3f"),
    )
    click.echo()
    print_rows(
        (
            x | {"margin": y}
            for x, y in zip(calibration.curve, calibration.margins_pct, strict=True)
        ),
        tenor_years=("Years", ""),
        treasury_rate_pct=("Treasury %", ".2f"),
        spread_pct=("Spread %", ".4f"),
        margin=("Within, at 95%", ".2f"),
    )
    worst = abs(calibration.worst()["error_pct"])
    click.echo(f"\n{len(calibration.scenarios)} scenarios; the largest error is {worst:.3f}%.")
    if shape := _SHAPES.get(calibration.spreads_fitted):
        click.echo(f"They cannot determine four spreads, so the curve has {shape}.")


def _print_sales(fit: "SalesFit") -> None:
    from income_value.cli.display import print_line

    print_line("Sales", f"{fit.sales_read:,}, issued from {fit.first_issued} to {fit.last_issued}")
    left_out = fit.sales_read - fit.sales_used
    print_line("Used", f"{fit.sales_used:,}; {left_out:,} were far from the others' prices")
    print_line("Spread", f"{fit.spread_pct:.2f}%, within {fit.margin_pct:.2f} at 95%")
    print_line("Scatter", f"A premium is typically {fit.scatter_pct:.1f}% from its value")
