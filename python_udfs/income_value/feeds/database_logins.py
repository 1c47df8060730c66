"""What reading from a database server and publishing to one have in common."""

import importlib
import os
from pathlib import Path
from types import ModuleType

from income_value.database_uris import PASSWORD_VARIABLE, without_passwords
from income_value.errors import InputError

# libpq would otherwise wait for ever on a server that has gone silent.
_PATIENCE = {"keepalives_idle": "30", "keepalives_interval": "10", "keepalives_count": "3"}
_CONNECT_SECONDS = "15"


def postgres_library(name: str) -> ModuleType:
    try:
        return importlib.import_module(name)
    except ImportError as error:
        raise InputError(
            'This needs the postgres extra: pip install ".[postgres]" in a clone.'
        ) from error


def postgres_options(uri: str) -> dict[str, str]:
    """For libpq, which finds PGPASSWORD and ~/.pgpass by itself. The address's own come first."""
    options = {
        **_PATIENCE,
        "connect_timeout": os.environ.get("PGCONNECT_TIMEOUT", _CONNECT_SECONDS),
    }
    options |= {"password": given} if (given := password()) else {}
    return {name: x for name, x in options.items() if f"{name}=" not in uri}


def password() -> str | None:
    if not (path := os.environ.get(f"{PASSWORD_VARIABLE}_FILE")):
        return os.environ.get(PASSWORD_VARIABLE)
    try:
        return Path(path).read_text(encoding="utf-8").rstrip("\r\n")
    except (OSError, UnicodeError):
        raise InputError(f"{PASSWORD_VARIABLE}_FILE names no file that can be read.") from None


def cause_of(error: Exception) -> str:
    """A driver's first words. The rest may quote a row."""
    cause = " ".join(str(error).partition("\n")[0].split())
    for secret in filter(None, [password(), os.environ.get("PGPASSWORD")]):
        cause = cause.replace(secret, "***")
    return without_passwords(cause).rstrip(".")
