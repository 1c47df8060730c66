"""The `income-value` command. Each module imports its job late, so `--help` answers at once."""

import atexit
import gc
import os
import sys
from collections.abc import Sequence

import click

from income_value import __version__
from income_value.cli.audit import audit
from income_value.cli.calibrate import calibrate
from income_value.cli.compare import compare
from income_value.cli.explain import explain
from income_value.cli.export import export
from income_value.cli.illustrate import illustrate
from income_value.cli.rates import rates
from income_value.cli.report import report
from income_value.cli.reserves import reserves
from income_value.cli.rmd import rmd
from income_value.cli.run import run
from income_value.cli.sample import sample
from income_value.cli.spark import spark, take_in
from income_value.errors import IncomeValueError

DEBUG_VARIABLE = "INCOME_VALUE_DEBUG"
INTERRUPTED = 130


@click.group(
    commands=[
        run,
        audit,
        explain,
        export,
        report,
        calibrate,
        compare,
        illustrate,
        rmd,
        reserves,
        rates,
        spark,
        take_in,
        sample,
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog="Exit codes: 0 done, 1 a check failed, 2 unusable input, 3 the warehouse cannot be "
    "opened or written, 4 an unexpected error, 130 interrupted.",
)
@click.version_option(__version__, prog_name="income-value")
def commands() -> None:
    """Value income annuities to the INCOME VALUE standard."""
    # No matrix here is large, and idle BLAS threads spin on the cores that DuckDB needs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(50_000)  # most objects come from imports, and last
    atexit.register(gc.freeze)  # or Python would spend half a second on them as it exits


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        commands.main(arguments, prog_name="income-value", standalone_mode=False)
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except click.Abort:
        click.echo("Interrupted.", err=True)
        return INTERRUPTED
    except IncomeValueError as error:
        click.echo(f"Error: {error}", err=True)
        return error.exit_code
    except Exception as error:
        if os.environ.get(DEBUG_VARIABLE):
            raise
        cause = " ".join(str(error).split())[:600]
        click.echo(
            f"Unexpected error: {type(error).__name__}: {cause} "
            f"(set {DEBUG_VARIABLE}=1 for the details).",
            file=sys.stderr,
        )
        return IncomeValueError.exit_code
    return 0
