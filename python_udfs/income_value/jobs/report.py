"""Writes the HTML report of a published date."""

from collections.abc import Callable, Collection
from datetime import date
from functools import partial
from pathlib import Path

from income_value.feeds.outputs import replacing
from income_value.reports.figures import Figures
from income_value.reports.gaps import never_sent_notice
from income_value.reports.page import render_report
from income_value.warehouse.dbt_marts import require_positions
from income_value.warehouse.store import chosen_date, open_for_reading, require_history


def write_report(
    warehouse: Path,
    out: Path,
    as_of: date | None,
    distributor: str | None,
    advisor: str | None = None,
    months_ahead: int = 12,
    expected_carriers: Collection[str] = (),
    notify: Callable[[str], None] = lambda notice: None,
) -> None:
    with open_for_reading(warehouse) as connection:
        require_history(connection)
        require_positions(connection, as_of := chosen_date(connection, as_of))
        figures, outlook = Figures(connection, as_of, distributor, advisor, expected_carriers), None
        for carrier in figures.never_sent:
            notify(never_sent_notice(carrier, as_of))
        if advisor is not None:  # only its page needs the kernels, which are slow to import
            from income_value.reports.events import coming_events
            from income_value.warehouse.bases import stored_basis

            outlook = coming_events(figures, partial(stored_basis, connection), months_ahead)
        page = render_report(figures, outlook)
    with replacing(out) as unfinished:
        unfinished.write_text(page, encoding="utf-8")
