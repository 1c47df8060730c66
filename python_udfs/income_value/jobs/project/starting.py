"""Writes a new project: its file, its folders, and on request a quarter's synthetic books."""

from datetime import date
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING

import jinja2

from income_value.catalogue.checks import THRESHOLDS
from income_value.catalogue.option import Section
from income_value.catalogue.options import PROJECT_KEYS
from income_value.errors import InputError
from income_value.jobs import PROJECT_FILE

if TYPE_CHECKING:
    import pandas as pd

_FOLDERS = ("books", "mappings", "market/curves", "reference")
_FOR_THE_SAMPLE = {
    "cpi_rate_pct": 2.5,
    "households": "reference/households.csv",
    "marts": "[aum, movements, sizing, statements, cash-flows, shocks]",
}
SAMPLE_DATES = (date(2025, 10, 31), date(2025, 11, 30), date(2025, 12, 31))


def start_project(folder: Path, sample_size: int | None = None) -> Path:
    """Returns the project file. Nothing that is there already is written over."""
    path = folder / PROJECT_FILE
    carriers: dict[str, dict[str, str]] = {}
    contents: dict[str, str] = {}
    if sample_size and not path.exists():
        from income_value.feeds.samples.deliveries import sample_deliveries  # slow to import

        carriers, contents = sample_deliveries(sample_size, list(SAMPLE_DATES), _own_values)
    text = files(__package__).joinpath(f"{PROJECT_FILE}.jinja").read_text(encoding="utf-8")
    template = jinja2.Template(text, trim_blocks=True, keep_trailing_newline=True)
    contents[PROJECT_FILE] = template.render(
        Section=Section,
        keys=PROJECT_KEYS.values(),
        thresholds=THRESHOLDS,
        carriers=carriers,
        presets=_FOR_THE_SAMPLE if carriers else {},
    )
    if taken := next((folder / name for name in contents if (folder / name).exists()), None):
        raise InputError(f"{taken} is there already, and is left as it is.")
    try:
        for name in _FOLDERS:
            (folder / name).mkdir(parents=True, exist_ok=True)
        for name, content in contents.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            with (folder / name).open("x", encoding="utf-8", newline="") as file:
                file.write(content)
    except OSError as error:
        raise InputError(f"{error.filename} cannot be written: {error.strerror}.") from error
    return path


def _own_values(book: "pd.DataFrame", day: date, curves: "pd.DataFrame") -> "pd.Series[float]":
    """This carrier takes ages at the nearest birthday, and has one figure 5% out."""
    from income_value.feeds.samples.book import CPI_RATE_PCT
    from income_value.jobs.in_memory import value_contracts

    values = value_contracts(
        book, day, curve=curves, cpi_rate_pct=CPI_RATE_PCT, age_rule="nearest_birthday"
    )["income_value"]
    return values.mask(values.index == values.index[0], values * 1.05).round(2)
