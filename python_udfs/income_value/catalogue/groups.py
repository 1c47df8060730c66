"""The groups of marts. A group's name is its dbt tag too."""

from dataclasses import dataclass

CHECKS, POSITIONS, ROSTER, INDUSTRY = "checks", "positions", "roster", "industry"
DISTRIBUTIONS, EVENTS, MOVEMENTS = "distributions", "events", "movements"


@dataclass(frozen=True)
class Group:
    """Marts that a date builds from its loads, and that are restated when what they read changes.

    The tables and settings that it reads name it, in `options.py`.
    """

    name: str
    help: str
    is_usual: bool = False  # built unless the user says otherwise
    reads_positions: bool = True  # and so a late carrier's earlier load, and the roster
    reads_date_before: bool = False  # its positions, and the events since then
    reads_previous_loads: bool = False  # each carrier's, whether it is there or missing
    reads_subjects: tuple[str, ...] = ()  # the other kinds of load, of its own date
    needs: str | None = None  # a group that plain dbt must build too
    # Plain dbt has only today's reference tables, which should not reach back into some marts.
    dbt_keeps_later_dates: bool = False

    @property
    def looks_back(self) -> bool:
        return self.reads_positions or self.reads_previous_loads


@dataclass(frozen=True)
class OtherGroup:
    """Models that `mart_groups` can switch off, but that no date chooses."""

    name: str
    command: str | None  # the one that builds it; None if only plain dbt does
    needs: str | None = None


_CHOSEN = [
    Group("aum", "Totals by distributor, advisor and household", is_usual=True),
    Group(MOVEMENTS, "Why each value moved", is_usual=True, reads_date_before=True),
    Group("sizing", "The book by [segment and carrier](market.md)", is_usual=True),
    Group(INDUSTRY, "An [estimate of the market](market.md#an-estimate-of-the-whole-market)"),
    Group(
        "statements",
        "[Statements and fees](marts.md#statements-and-fees)",
        dbt_keeps_later_dates=True,
    ),
    Group("cash-flows", "Expected payments by year", dbt_keeps_later_dates=True),
    Group("shocks", "Values under [shocks](market.md#shocks)", dbt_keeps_later_dates=True),
    Group(
        DISTRIBUTIONS,
        "Owners' [required distributions](distributions.md), on a 31 December",
        reads_subjects=("rmd",),
    ),
    Group(ROSTER, "Where the [roster](positions.md#the-roster) and the books disagree"),
    Group(
        "payout-reserves",
        "[Statutory reserves](reserves.md#annuitized-books) of income annuities",
        reads_positions=False,
        needs="rates",
    ),
]
_ALWAYS = [
    Group(POSITIONS, "Whose each contract is, and [what it counts for](positions.md)"),
    Group(EVENTS, "[What happened](events.md) to each contract", reads_date_before=True),
    Group(
        CHECKS,
        "The [checks](checks.md) of each load",
        reads_positions=False,
        reads_previous_loads=True,
    ),
]
_OTHERS = [
    OtherGroup("reconciliation", "run"),
    OtherGroup("dimensions", "run"),
    OtherGroup("metrics", None, needs="dimensions"),
    OtherGroup("time-spine", None),
    OtherGroup("fees", None, needs="statements"),
    OtherGroup("invoices", "invoices --issue", needs="fees"),
    OtherGroup("revaluation", "revalue"),
    OtherGroup("illustrations", "illustrate"),
    OtherGroup("calibration", "calibrate"),
    OtherGroup("market-size", "size-market", needs="sizing"),
    OtherGroup("comparison", "compare"),
    OtherGroup("rmd", "rmd"),
    OtherGroup("rates", "rates"),
    OtherGroup("reserves", "reserves", needs="rates"),
]

GROUPS = {group.name: group for group in _CHOSEN}  # a date chooses among these
ALL_GROUPS = GROUPS | {group.name: group for group in _ALWAYS}
OTHER_GROUPS = {group.name: group for group in _OTHERS}
USUAL_MARTS = tuple(name for name, group in GROUPS.items() if group.is_usual)
