"""The settings: the options that the models read. Each is a dbt var of the same name."""

from dataclasses import dataclass, fields, make_dataclass
from datetime import date
from typing import TYPE_CHECKING, Any

from income_value.catalogue.checks import THRESHOLDS
from income_value.catalogue.groups import CHECKS, POSITIONS
from income_value.catalogue.option import Section, option, options_of
from income_value.errors import InputError

LARGEST_RATE_PCT = 25


@dataclass(frozen=True)
class _Declared:
    valuation_date: date | None = option(
        "The date of contracts that have no column of this name.", flag=None, default="2012-02-14"
    )
    mortality_table: str | None = Section.MORTALITY.option(
        "A2000 (standard), IAM2012, or either with _BASIC.", default="A2000", example="A2000"
    )
    improvement_scale: str | None = Section.MORTALITY.option(
        "G, G2 or NONE. Default: the table's own.", example="G"
    )
    age_rule: str | None = Section.MORTALITY.option(
        "completed_months, last_birthday or nearest_birthday.",
        default="completed_months",
        metavar="RULE",
        example="completed_months",
    )
    cpi_rate_pct: float | None = Section.RATES.option(
        "The CPI-U rate, in percent. Default: the latest that was published by the date.",
        "--cpi-rate",
        example="2.5",
    )
    max_curve_age_days: int | None = Section.RATES.option(
        "Accept a curve this many days older than the date.",
        "--max-curve-age",
        default=7,
        metavar="DAYS",
        limits=(0, 100_000),
        example="7",
    )
    commutation_rate_pct: float | None = Section.MARTS.option(
        "The effective yearly rate for commuted values.",
        "--commutation-rate",
        default=5,
        example="5",
        group="statements",
    )
    ten_year_rate_pct: float | None = option(
        "The 10-year Treasury rate. Default: Treasury's, on the month's first business day.",
        "--rate",
    )
    illustrated_certain_years: int | None = option(
        "The period certain to price.", "--certain-years", default=10, limits=(1, 50)
    )
    calibration_method: str | None = option(
        "pooled: as many of the four spreads as the quotes can determine. surface: four for each "
        "age and gender, averaged. "
        "fixed-spread: one. duration: each scenario's flat rate at its duration.",
        "--method",
        default="pooled",
        choices=("pooled", "surface", "fixed-spread", "duration"),
    )
    quotes_dropped: int | None = option(
        "Leave out this many of each scenario's lowest premiums.",
        "--drop-lowest",
        default=2,
        limits=(0, 1000),
    )
    quotes_averaged: int | None = option(
        "Average this many of the next lowest.", "--average", default=10, limits=(1, 1000)
    )
    rmd_date: date | None = option(
        "The 31 December of the RMD book.", flag=None, default="2025-12-31"
    )
    rmd_approach: str | None = option(
        "Which present value the entire interest takes.",
        "--approach",
        default="seriatim",
        choices=("seriatim", "factor"),
    )
    rmd_factor_sample: int | None = option(
        "The contracts of each group that give its factor.",
        "--factor-sample",
        default=25,
        limits=(1, 10_000),
    )
    dollar_for_dollar: str | None = option(
        "When such a benefit counts as pro rata for the 120% test.",
        default="never",
        choices=("never", "when-proportional"),
    )
    interpretation: int | None = option(
        "Of the rates for income.", default=4, metavar="1-4", limits=(1, 4)
    )
    waiver_approach: str | None = option(
        "When waiver incidence stops. With C, it stops with the surrender charges.",
        default="C",
        metavar="A-E",
        choices=tuple("ABCDE"),
        ignores_case=True,
    )
    waiver_cutoff_year: int | None = option(
        "For approach D: the last contract year with incidence.",
        "--waiver-cutoff",
        metavar="YEAR",
        limits=(0, 100),
    )
    rate_ties: str | None = Section.STATUTORY.option(
        "How a statutory rate midway between quarter points is rounded.",
        default="up",
        choices=("up", "down"),
        example="up",
        group="payout-reserves",
        asks_for_group=False,
    )
    statutory_table: str | None = Section.STATUTORY.option(
        "IAM1983, A2000 or IAM2012. Default: by issue date.",
        example="IAM2012",
        group="payout-reserves",
    )
    statutory_rate_pct: float | None = Section.STATUTORY.option(
        "One valuation rate for every contract's statutory reserve.",
        "--statutory-rate",
        example="5",
        group="payout-reserves",
    )
    carry_forward_days: int | None = Section.POSITIONS.option(
        "Count a carrier that has not reported at its last values, for so many days.",
        "--carry-forward",
        metavar="DAYS",
        limits=(0, None),
        example="45",
        is_preset=True,
        group=POSITIONS,
    )
    preferred_value: str | None = Section.POSITIONS.option(
        "Which value counts where a contract has both ours and its carrier's.",
        "--prefer",
        default="computed",
        choices=("computed", "reported"),
        example="computed",
        is_preset=True,
        group=POSITIONS,
    )


def _threshold(name: str, kind: type, help: str, default: object = None) -> tuple[str, Any, Any]:
    return (
        f"check_{name}",
        kind | None,
        Section.CHECKS.option(help, None, default=default, group=CHECKS),
    )


if TYPE_CHECKING:

    @dataclass(frozen=True)
    class _Thresholds:
        check_skip: str | None = None

else:  # these are declared with their checks
    _Thresholds = make_dataclass(
        "_Thresholds",
        [
            *(_threshold(x.name, x.kind, x.help, x.default) for x in THRESHOLDS),
            _threshold("skip", str, "The names of checks to leave out."),
        ],
        frozen=True,
    )


@dataclass(frozen=True)
class Settings(_Thresholds, _Declared):
    """One that is left as None keeps its value in dbt_project.yml."""

    def __post_init__(self) -> None:
        for name, value in self._values().items():
            if name.startswith("check_") and not isinstance(value, str) and not 0 <= value <= 1e9:
                raise InputError(
                    f"The checks' {name[6:]} must be from 0 to a billion, not {value}."
                )
            if isinstance(value, date) and not 1900 <= value.year <= 2199:
                raise InputError(f"The valuation date {value} is outside 1900 to 2199.")
        if self.preferred_value not in (None, *SETTINGS["preferred_value"].choices):
            raise InputError(
                f'The preferred value is computed or reported, not "{self.preferred_value}".'
            )
        if not 0 <= (self.carry_forward_days or 0) <= 100_000:
            raise InputError("Values can be carried forward for 0 to 100,000 days.")
        for name, rate in self._rates().items():
            if not abs(rate) <= LARGEST_RATE_PCT:
                raise InputError(
                    f"A {name} of {rate:g} is outside -{LARGEST_RATE_PCT}% to {LARGEST_RATE_PCT}%."
                )

    def given(self) -> dict[str, str]:
        return {name: str(value) for name, value in self._values().items()}

    def notices(self) -> list[str]:
        return [
            f"The {name} {rate:g} looks like a fraction; it is in percent."
            for name, rate in self._rates().items()
            if 0 < abs(rate) < 0.1
        ]

    def _rates(self) -> dict[str, float]:
        return {
            name.removesuffix("_pct").replace("_", " ").replace("cpi", "CPI"): value
            for name, value in self._values().items()
            if name.endswith("_pct") and not name.startswith("check_")
        }

    def _values(self) -> dict[str, Any]:
        values = {x.name: getattr(self, x.name) for x in fields(Settings)}
        return {name: value for name, value in values.items() if value is not None}


SETTINGS = options_of(Settings)
