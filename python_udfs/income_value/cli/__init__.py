"""The `income-value` command. Each module imports its job late, so `--help` answers at once."""

import atexit
import gc
import io
import json
import os
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import click

from income_value.cli.audit import audit
from income_value.cli.calibrate import calibrate
from income_value.cli.changes import forget, mark_gone, rebuild, undo, withdraw
from income_value.cli.compare import compare
from income_value.cli.deaths import deaths
from income_value.cli.diff import diff
from income_value.cli.documents import invoices, statements
from income_value.cli.download import download
from income_value.cli.explain import explain
from income_value.cli.export import export
from income_value.cli.help_pages import CataloguedCommand, CataloguedGroup
from income_value.cli.illustrate import illustrate
from income_value.cli.init import init
from income_value.cli.map import map_book
from income_value.cli.query import query
from income_value.cli.quote import quote
from income_value.cli.rates import rates
from income_value.cli.reconcile import reconcile
from income_value.cli.report import report
from income_value.cli.reserves import reserves
from income_value.cli.revalue import revalue
from income_value.cli.rmd import rmd
from income_value.cli.run import run
from income_value.cli.sample import sample
from income_value.cli.serve import serve
from income_value.cli.size_market import size_market
from income_value.cli.snapshot import snapshot
from income_value.cli.spark import spark, take_in
from income_value.cli.status import status
from income_value.database_uris import without_passwords
from income_value.errors import IncomeValueError, SnapshotError
from income_value.stopping import UNREPORTED
from income_value.version import __version__

DEBUG_VARIABLE = "INCOME_VALUE_DEBUG"
INTERRUPTED = 130
TERMINATED = 143
_COMMANDS = (
    *(init, map_book, download, run, status, reconcile, revalue),
    *(diff, undo, withdraw, rebuild, mark_gone, forget),
    *(report, serve, statements, invoices, export, snapshot),
    *(explain, query, deaths, audit, size_market),
    *(quote, illustrate, calibrate, compare, rmd, reserves, rates, sample, spark, take_in),
)


@click.group(
    cls=CataloguedGroup,
    commands=[CataloguedCommand.of(command) for command in _COMMANDS],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog="Exit codes: 0 done, 1 a check failed, 2 unusable input, 3 the warehouse cannot be "
    "opened or written, 4 an unexpected error, 5 published but a snapshot failed, "
    "130 interrupted, 143 terminated.",
)
@click.version_option(__version__, prog_name="income-value")
def commands() -> None:
    """Value income annuities to the INCOME VALUE standard.

    To try it, start with `income-value init close --sample`. Each command's --help ends with
    examples.
    """
    # No matrix here is large, and idle BLAS threads spin on the cores that DuckDB needs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(50_000)  # most objects come from imports, and last
    atexit.register(gc.freeze)  # or Python would spend half a second on them as it exits


def main(arguments: Sequence[str] | None = None) -> int:
    def failed(code: int, cause: str, summary: object = None) -> int:
        result: dict[str, object] = {
            "published": code == SnapshotError.exit_code,
            "exit_code": code,
        }
        if (change := UNREPORTED.get()) and not result["published"]:
            click.echo(f"{change.what} {change.advice}", err=True)
            result |= {"published": True, "run_id": change.run_id}
        if "--json" in (sys.argv if arguments is None else arguments) and summary is None:
            click.echo(json.dumps(result | {"error": cause}, indent=2))
        return code

    UNREPORTED.set(None)
    with _terminating_as_an_interrupt() as was_terminated:
        try:
            commands.main(arguments, prog_name="income-value", standalone_mode=False)
        except click.ClickException as error:
            error.show(shown := io.StringIO())
            click.echo(without_passwords(shown.getvalue()), err=True, nl=False)
            return failed(error.exit_code, without_passwords(error.format_message()))
        except IncomeValueError as error:
            click.echo(f"Error: {(cause := without_passwords(str(error)))}", err=True)
            return failed(error.exit_code, cause, getattr(error, "summary", None))
        except Exception as error:
            # DuckDB turns an interrupt into an error of its own.
            if isinstance(error, click.Abort) or isinstance(error.__cause__, KeyboardInterrupt):
                click.echo("Interrupted.", err=True)
                return failed(
                    TERMINATED if was_terminated.is_set() else INTERRUPTED, "Interrupted."
                )
            if os.environ.get(DEBUG_VARIABLE):
                raise
            cause = (
                f"{type(error).__name__}: {' '.join(without_passwords(str(error)).split())[:600]}"
            )
            hint = f"set {DEBUG_VARIABLE}=1 for the details"
            click.echo(f"Unexpected error: {cause} ({hint}).", err=True)
            return failed(IncomeValueError.exit_code, cause)
    return 0


@contextmanager
def _terminating_as_an_interrupt() -> Iterator[threading.Event]:
    """A scheduler stops a job with SIGTERM, which would otherwise leave its build behind."""
    was_terminated = threading.Event()

    def interrupt(*_: object) -> None:
        if not was_terminated.is_set():  # a second signal must not cut the cleaning up short
            was_terminated.set()
            raise KeyboardInterrupt

    if threading.current_thread() is not threading.main_thread():
        yield was_terminated
        return
    earlier = signal.signal(signal.SIGTERM, interrupt)
    try:
        yield was_terminated
    finally:
        signal.signal(signal.SIGTERM, earlier)
