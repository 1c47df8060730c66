"""Writes the HTML report of a published date."""

from datetime import date
from pathlib import Path

from income_value.feeds.outputs import replacing
from income_value.reports.figures import Figures
from income_value.reports.page import render_report
from income_value.warehouse.store import chosen_date, open_for_reading


def write_report(warehouse: Path, out: Path, as_of: date | None, distributor: str | None) -> None:
    with open_for_reading(warehouse) as connection:
        page = render_report(Figures(connection, chosen_date(connection, as_of), distributor))
    with replacing(out) as partial:
        partial.write_text(page, encoding="utf-8")
