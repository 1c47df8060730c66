"""The report's charts, as inline SVG. They hold no text that came from a user's file."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import accumulate
from typing import Any

import matplotlib as mpl
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from income_value.reports.amounts import short_dollars
from income_value.reports.figures import Change
from income_value.reports.scope import Rows

_NAVY, _PALE, _GREEN, _RED, _GREY = "#1d3f66", "#a9bdd3", "#2c7f62", "#b8483c", "#5d6877"
_INK = "#1b2430"
_STYLE: dict[Any, object] = {
    "svg.fonttype": "none",
    "text.parse_math": False,
    "font.family": "sans-serif",
    "font.sans-serif": ["Helvetica Neue", "Arial", "Liberation Sans", "DejaVu Sans"],
    "font.size": 9.5,
    "text.color": _INK,
    "axes.edgecolor": "#cfd6de",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.spines.left": False,
    "xtick.color": _GREY,
    "ytick.color": _GREY,
    "xtick.major.size": 0,
    "ytick.major.size": 0,
    "xtick.major.pad": 6,
}
_MOST_LABELS = 4
# In inches. A third of the page is about as wide as a phone, so one drawing serves both.
_NARROW, _WIDE = 3.4, 11


def trend(rows: Rows) -> Markup:
    with _chart(_NARROW, 2.2) as axes:
        places = range(len(rows))
        colours = [_PALE] * (len(rows) - 1) + [_NAVY]
        bars = axes.bar(places, [float(row["income_value"]) for row in rows], 0.62, color=colours)
        labelled = places[::-1][:: -(-len(rows) // _MOST_LABELS)]
        amounts = [short_dollars(row["income_value"], digits=4) for row in rows]
        axes.bar_label(
            bars, [x if at in labelled else "" for at, x in enumerate(amounts)], padding=3
        )
        axes.set_xticks(labelled, [f"{rows[at]['valuation_date']:%d %b %y}" for at in labelled])
        axes.set(yticks=[], xlim=(-0.6, max(len(rows), 3) - 0.4))
        axes.margins(y=0.12)
        return _svg(axes)


def values_by(rows: Rows, key: str) -> Markup:
    with _chart(_WIDE / 2, 2.6) as axes:
        places, values = range(len(rows)), [float(row["income_value"]) for row in rows]
        axes.bar(places, values, 0.7, color=_NAVY)
        labelled = places[::-1][:: -(-len(rows) // 10) or 1]
        axes.set_xticks(labelled, [str(rows[at][key]).replace(" ", "\n", 1) for at in labelled])
        axes.yaxis.set_major_formatter(lambda value, _: short_dollars(value))
        axes.grid(axis="y", color="#e7ebf0")
        axes.set_axisbelow(True)
        return _svg(axes)


def expected_payments(years: Rows) -> Markup:
    """In front of the full payments, which are made only for as long as someone lives."""
    with _chart(_NARROW, 2.2) as axes:
        places = [row["first_date"].year for row in years]
        for name, label, colour in [
            ("payments", "If alive", _PALE),
            ("expected_payments", "Expected", _NAVY),
        ]:
            amounts = [float(row[name]) for row in years]
            edges = range(places[0], places[0] + len(years) + 1)
            axes.stairs(amounts, edges, fill=True, color=colour, label=label)
        axes.yaxis.set_major_formatter(lambda value, _: short_dollars(value))
        axes.locator_params(nbins=4, integer=True)
        axes.margins(y=0.25)
        axes.legend(frameon=False, loc="upper center", ncols=2, borderpad=0)
        return _svg(axes)


def waterfall(change: Change) -> Markup:
    """From zero, so that a month's movements are not dwarfed by the book."""
    with _chart(_WIDE, 2.8) as axes:
        labels, steps, levels, colours = _steps(change)
        names = [label.replace(" ", "\n", 1) for label in labels]
        bars = axes.bar(names, steps, 0.62, bottom=[*levels[:-1], 0], color=colours)
        axes.bar_label(bars, [short_dollars(x, True) for x in steps], padding=3)
        for at, level in enumerate(levels[1:]):
            axes.plot([at - 0.31, at + 1.31], [level, level], color=_GREY, linewidth=0.6)
        axes.axhline(0, color=_PALE, linewidth=0.8, zorder=0)
        room = (max(levels) - min(levels) or 1) * 0.14
        axes.set(yticks=[], ylim=(min(levels) - room, max(levels) + room))
        axes.margins(x=0.01)
        axes.spines["bottom"].set_visible(False)
        return _svg(axes)


def waterfall_downwards(change: Change) -> Markup:
    """For a phone: a step to a line, with its amount in the margin."""
    labels, steps, levels, colours = _steps(change)
    with _chart(_NARROW, 0.27 * len(labels) + 0.1) as axes:
        places = range(len(labels))
        axes.barh(places, steps, 0.62, left=[*levels[:-1], 0], color=colours)
        for at, level in enumerate(levels[1:]):
            axes.plot([level, level], [at - 0.31, at + 1.31], color=_GREY, linewidth=0.6)
        axes.axvline(0, color=_PALE, linewidth=0.8, zorder=0)
        axes.set_yticks(places, labels)
        axes.set(xticks=[], ylim=(len(labels) - 0.5, -0.5))
        axes.spines["bottom"].set_visible(False)
        amounts = axes.secondary_yaxis("right")
        amounts.set_yticks(places, [short_dollars(x, True) for x in steps], color=_INK)
        amounts.spines["right"].set_visible(False)
        return _svg(axes)


def _steps(change: Change) -> tuple[list[str], list[float], list[float], list[str]]:
    """The bars' labels and amounts, the levels between them, and their colours."""
    steps = [float(amount) for amount in change.parts.values()]
    colours = [*(_GREEN if step >= 0 else _RED for step in steps), _NAVY]
    levels = [0.0, *accumulate(steps)]
    return [*change.parts, "Net change"], [*steps, float(change.net)], levels, colours


def curves(rows: Rows) -> Markup:
    with _chart(_NARROW, 2.2) as axes:
        for row, colour in zip(rows, [_PALE, _NAVY][-len(rows) :], strict=True):
            label = f"{row['curve_date']:%d %b %Y}"
            axes.plot(range(1, 31), row["spot_rates_pct"], color=colour, linewidth=2, label=label)
        axes.set_xticks([1, 5, 10, 20, 30], ["1", "5", "10", "20", "30 years"])
        axes.yaxis.set_major_formatter("{x:.2f}%")
        axes.locator_params(axis="y", nbins=5)
        axes.grid(axis="y", color="#e7ebf0")
        axes.legend(frameon=False, loc="lower right")
        return _svg(axes)


@contextmanager
def _chart(width: float, height: float) -> Iterator[Axes]:
    with mpl.rc_context(_STYLE):
        yield Figure((width, height), layout="constrained").subplots()


def _svg(axes: Axes) -> Markup:
    text, figure = io.StringIO(), axes.get_figure(root=True)
    assert figure is not None
    nothing = dict.fromkeys(["Creator", "Date", "Format", "Type"])
    figure.savefig(text, format="svg", transparent=True, metadata=nothing)
    return Markup(text.getvalue()[text.getvalue().index("<svg") :])
