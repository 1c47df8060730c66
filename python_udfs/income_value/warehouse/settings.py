"""The choices that a valuation can be given."""

from dataclasses import dataclass, fields
from datetime import date
from typing import Any

from income_value.errors import InputError
from income_value.feeds.market.curves import LARGEST_RATE_PCT


@dataclass(frozen=True)
class Settings:
    """Each is a dbt var of the same name. One left as None keeps its value in dbt_project.yml."""

    valuation_date: date | None = None
    mortality_table: str | None = None
    improvement_scale: str | None = None
    age_rule: str | None = None
    cpi_rate_pct: float | None = None
    max_curve_age_days: int | None = None
    commutation_rate_pct: float | None = None
    ten_year_rate_pct: float | None = None
    illustrated_certain_years: int | None = None
    calibration_method: str | None = None
    quotes_dropped: int | None = None
    quotes_averaged: int | None = None
    rmd_date: date | None = None
    rmd_approach: str | None = None
    rmd_factor_sample: int | None = None
    dollar_for_dollar: str | None = None
    interpretation: int | None = None
    waiver_approach: str | None = None
    waiver_cutoff_year: int | None = None
    rate_ties: str | None = None
    statutory_table: str | None = None
    statutory_rate_pct: float | None = None
    carry_forward_days: int | None = None
    preferred_value: str | None = None
    check_few_contracts: int | None = None
    check_changed_pct: float | None = None
    check_exit_multiple: float | None = None
    check_exits_pct: float | None = None
    check_arrivals_pct: float | None = None
    check_value_pct: float | None = None
    check_premium_multiple: float | None = None
    check_typical_income: float | None = None
    check_skip: str | None = None

    def __post_init__(self) -> None:
        for name, value in self._values().items():
            if name.startswith("check_") and not isinstance(value, str) and not 0 <= value <= 1e9:
                raise InputError(
                    f"The checks' {name[6:]} must be from 0 to a billion, not {value}."
                )
            if isinstance(value, date) and not 1900 <= value.year <= 2199:
                raise InputError(f"The valuation date {value} is outside 1900 to 2199.")
        if self.preferred_value not in (None, "computed", "reported"):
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
