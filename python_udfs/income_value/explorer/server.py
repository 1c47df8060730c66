"""Listens, and serves the explorer until it is stopped."""

import re
import secrets
import socket
from collections.abc import Callable, Collection
from ipaddress import ip_address

import uvicorn

from income_value.errors import InputError
from income_value.explorer.access import LOOPBACK_NAMES
from income_value.explorer.app import explorer
from income_value.explorer.site import Site
from income_value.jobs.documents.households import distributor_named
from income_value.warehouse.migration import positions
from income_value.wording import WARNING

_SHORTEST_TOKEN = 16


def serve(
    site: Site,
    host: str,
    port: int,
    token: str | None,
    more_hosts: Collection[str],
    announce: Callable[[str], None],
    notify: Callable[[str], None],
) -> None:
    """`announce` is given the address, once requests to it will be answered."""
    if token is not None and not re.fullmatch(rf"[\w-]{{{_SHORTEST_TOKEN},}}", token, re.ASCII):
        raise InputError(f"A token needs {_SHORTEST_TOKEN} or more letters, digits, _ or -.")
    with site.reading(None) as reading:  # a wrong file or name is better refused now
        if site.distributor is not None:
            held = reading.connection.sql(f"from {positions(reading.connection)}")
            names = held.select("coalesce(distributor, 'unassigned')").distinct().fetchall()
            site.distributor = distributor_named(site.distributor, {x: () for (x,) in names})
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except OSError as error:
        raise InputError(
            f"Cannot listen on {host}, port {port}: {error.strerror}. Try --port 0."
        ) from error
    with listener:
        address, port = listener.getsockname()[:2]
        if not ip_address(address).is_loopback:
            notify(f"{WARNING}Other machines can reach this site, and nothing to it is encrypted.")
        name = "localhost" if ip_address(address).is_unspecified else host
        token = token or secrets.token_urlsafe(32)
        app = explorer(site, token, [*LOOPBACK_NAMES, name, *more_hosts])
        announce(f"http://{f'[{name}]' if ':' in name else name}:{port}/?token={token}")
        # Addresses hold the token and clients' ids, so they are not logged.
        config = uvicorn.Config(
            app,
            log_level="warning",
            access_log=False,
            lifespan="off",
            ws="none",
            server_header=False,
        )
        uvicorn.Server(config).run([listener])
