"""income-value serve"""

import contextlib
import os
import threading
import webbrowser
from pathlib import Path

import click

from income_value.catalogue.option import Section
from income_value.cli import options

TOKEN_VARIABLE = "INCOME_VALUE_TOKEN"


@click.command()
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8642,
    metavar="N",
    help="0 for any. Default: 8642.",
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@click.option("--distributor", metavar="NAME", help="Confine every page to this distributor.")
@click.option(
    "--host",
    default="127.0.0.1",
    metavar="ADDRESS",
    help="To listen on. Default: this machine only.",
)
@click.option(
    "--allow-host",
    "more_hosts",
    metavar="NAME",
    multiple=True,
    help="Another name by which the site is reached, such as a proxy's. May be repeated.",
)
@options.warehouse
def serve(
    port: int,
    no_browser: bool,
    distributor: str | None,
    host: str,
    more_hosts: tuple[str, ...],
    warehouse: Path,
) -> None:
    """Explore the warehouse in a browser. Nothing can be changed from there.

    Only a request with the token in the printed address is answered. The token is new each time,
    unless INCOME_VALUE_TOKEN gives one.
    """
    from income_value.cli.display import TerminalProgress
    from income_value.explorer import server
    from income_value.explorer.site import Site

    def announce(address: str) -> None:
        click.echo(address)
        click.echo("Press Ctrl-C to stop.", err=True)
        if not no_browser:  # opening one may wait until it is closed
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    job = options.this_project().other_job(Section.DOCUMENTS, warehouse=warehouse)
    token, notify = os.environ.get(TOKEN_VARIABLE), TerminalProgress().notice
    with contextlib.suppress(KeyboardInterrupt):  # which is how it is meant to end
        server.serve(Site(job, distributor), host, port, token, more_hosts, announce, notify)
