"""Puts the report together as one HTML page that needs nothing else."""

import jinja2

from income_value.reports import charts
from income_value.reports.amounts import short_dollars
from income_value.reports.figures import TOP, Figures
from income_value.version import __version__


def render_report(figures: Figures) -> str:
    jinja = jinja2.Environment(
        loader=jinja2.PackageLoader("income_value.reports"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    jinja.filters |= {
        "short": short_dollars,
        "dollars": lambda amount, places=0: f"${amount:,.{places}f}",
        "number": "{:,}".format,
        "share": lambda share: f"{share or 0:.1%}",
        "day": lambda day: f"{day.day} {day:%B %Y}",
    }
    page = jinja.get_template("report.html")
    return page.render(figures=figures, charts=charts, top=TOP, version=__version__)
