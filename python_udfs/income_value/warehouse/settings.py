"""The choices that a valuation can be given."""

import math
from dataclasses import asdict, dataclass
from datetime import date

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
    calibration_method: str | None = None
    quotes_dropped: int | None = None
    quotes_averaged: int | None = None

    def __post_init__(self) -> None:
        if self.valuation_date and not 1900 <= self.valuation_date.year <= 2199:
            raise InputError(f"The valuation date {self.valuation_date} is outside 1900 to 2199.")
        rate = self.cpi_rate_pct
        if rate is not None and (math.isnan(rate) or abs(rate) > LARGEST_RATE_PCT):
            raise InputError(
                f"A CPI rate of {rate:g} is outside -{LARGEST_RATE_PCT}% to {LARGEST_RATE_PCT}%."
            )

    def given(self) -> dict[str, str]:
        return {name: str(value) for name, value in asdict(self).items() if value is not None}

    def notices(self) -> list[str]:
        if self.cpi_rate_pct and abs(self.cpi_rate_pct) < 0.1:
            return [f"The CPI rate {self.cpi_rate_pct:g} looks like a fraction; it is in percent."]
        return []
