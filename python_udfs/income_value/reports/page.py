"""Puts the report together as one HTML page. The template is given every figure, to format."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import jinja2

from income_value.reports import advisors, charts
from income_value.reports.amounts import MINUS, exact_dollars, short_dollars
from income_value.reports.cautions import cautions, in_words
from income_value.reports.figures import Figures
from income_value.version import __version__

if TYPE_CHECKING:
    from income_value.reports.events import Outlook


def templates(*packages: str) -> jinja2.Environment:
    """The report's, and those of any packages that build on them."""
    loaders = [jinja2.PackageLoader(x) for x in (*packages, "income_value.reports")]
    jinja = jinja2.Environment(
        loader=jinja2.ChoiceLoader(loaders),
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
        "day": in_words,
        "short_day": lambda day: f"{day.day} {day:%b %Y}",
    }
    jinja.globals |= {"charts": charts, "version": __version__}
    return jinja


def render_market_size(size: Mapping[str, object]) -> str:
    return templates().get_template("market_size.html").render(**size)


def render_report(figures: Figures, outlook: "Outlook | None" = None) -> str:
    change, is_advisors = figures.change(), figures.advisor is not None
    return (
        templates()
        .get_template("report.html")
        .render(
            as_of=figures.as_of,
            distributor=figures.distributor,
            advisor=figures.advisor,
            totals=figures.totals(),
            change=change,
            cautions=cautions(figures),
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
        )
    )
