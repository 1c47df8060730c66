"""Puts the report together as one HTML page. The template is given every figure, to format."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import jinja2

from income_value.reports import advisors, charts
from income_value.reports.amounts import MINUS, exact_dollars, short_dollars
from income_value.reports.figures import Figures
from income_value.version import __version__

if TYPE_CHECKING:
    from income_value.reports.events import Outlook


def _templates() -> jinja2.Environment:
    jinja = jinja2.Environment(
        loader=jinja2.PackageLoader("income_value.reports"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    jinja.filters |= {
        "short": short_dollars,
        "dollars": exact_dollars,
        "signed": lambda amount: exact_dollars(amount, signed=True),
        "number": "{:,}".format,
        "share": "{:.1%}".format,
        "rate": lambda rate: f"{rate:+.1%}".replace("-", MINUS),
        "years": "{:.1f} years".format,
        "day": lambda day: f"{day.day} {day:%B %Y}",
        "short_day": lambda day: f"{day.day} {day:%b %Y}",
    }
    return jinja


def render_market_size(size: Mapping[str, object]) -> str:
    page = _templates().get_template("market_size.html")
    return page.render(**size, charts=charts, version=__version__)


def render_report(figures: Figures, outlook: "Outlook | None" = None) -> str:
    change, is_advisors = figures.change(), figures.advisor is not None
    return (
        _templates()
        .get_template("report.html")
        .render(
            as_of=figures.as_of,
            distributor=figures.distributor,
            advisor=figures.advisor,
            totals=figures.totals(),
            change=change,
            doubts=figures.doubts(),
            bases=figures.bases(),
            missing_carriers=figures.missing_carriers(),
            never_sent=figures.never_sent,
            trend=figures.trend,
            curves=figures.curves(),
            sources=figures.sources(),
            mix=figures.mix(),
            rankings=figures.rankings(),
            rejections=figures.rejections(),
            audits=[] if is_advisors else figures.audits(),
            households=advisors.households(figures) if is_advisors else [],
            transfers=advisors.transfers(figures) if is_advisors and change else [],
            outlook=outlook,
            charts=charts,
            version=__version__,
        )
    )
