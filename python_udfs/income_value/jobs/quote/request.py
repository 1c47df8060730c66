"""A contract as a few options describe it, and the row of a book that they make."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

import pandas as pd

from income_value.errors import InputError

_THIRDS = {"2/3": "H", "1/3": "R"}
_RIVALS = [
    ("age", "birth_date"),
    ("joint_age", "joint_birth_date"),
    ("certain_years", "certain_months", "end_date"),
    ("start_date", "defer_years"),
    ("cola", "cpi_linked"),
    ("survivor", "primary_survivor"),
    ("survivor", "joint_survivor"),
]


@dataclass(frozen=True)
class Request:
    """Each field is the flag of the same name. Codes are as a book may write them."""

    payment: Decimal | None = None
    premium: Decimal | None = None
    option: str | None = None
    frequency: str | None = None
    age: Decimal | None = None
    birth_date: date | None = None
    gender: str | None = None
    death_date: date | None = None
    joint_age: Decimal | None = None
    joint_birth_date: date | None = None
    joint_gender: str | None = None
    joint_death_date: date | None = None
    survivor: str | None = None  # a percentage, 2/3 or 1/3
    primary_survivor: str | None = None
    joint_survivor: str | None = None
    certain_years: Decimal | None = None
    certain_months: int | None = None
    end_date: date | None = None
    start_date: date | None = None
    defer_years: Decimal | None = None
    death_benefit: str | None = None
    payments_to_date: Decimal | None = None
    cola: float | None = None
    cpi_linked: bool | None = None
    air: float | None = None
    change: str | None = None  # signed, in dollars or with %
    change_date: date | None = None
    change_every: str | None = None

    def given(self, *names: str) -> list[str]:
        """Those of these fields that were, as flags."""
        values = ((name, getattr(self, name)) for name in names)
        return [flag_of(name) for name, x in values if x is not None and x is not False]


def require_one_reading(request: Request) -> None:
    if not request.given("payment", "premium"):
        raise InputError("Give --payment to find its value, or --premium to find its income.")
    for name in ("payment", "premium"):
        if getattr(request, name) == 0:
            raise InputError(f"{flag_of(name)} must be more than zero.")
    for rivals in _RIVALS:
        if len(given := request.given(*rivals)) > 1:
            raise InputError(f"Give {given[0]} or {given[1]}, not both.")
    if request.change is None and (given := request.given("change_date", "change_every")):
        raise InputError(f"{given[0]} goes with --change.")


def as_row(request: Request, as_of: date) -> dict[str, object]:
    def shifted(name: str, sign: int) -> date | None:
        if (years := getattr(request, name)) is None:
            return None
        if 12 * years % 1:
            raise InputError(f"{flag_of(name)} {years} is not a whole number of months.")
        return (pd.Timestamp(as_of) + pd.DateOffset(months=sign * int(12 * years))).date()

    has_period = request.given("certain_years", "certain_months", "end_date")
    in_months = request.certain_months is not None
    row: dict[str, object] = {
        "contract_id": "quote",
        "payout_type": "F" if request.air is None else "V",
        "assumed_interest_rate_pct": request.air,
        "payment_amount": request.payment,
        "premium": request.premium,
        "payments_to_date": request.payments_to_date,
        "payment_frequency": request.frequency or "MO",
        "payment_start_date": request.start_date or shifted("defer_years", 1) or as_of,
        "deferral_death_benefit": request.death_benefit,
        "payout_option": request.option or ("LC" if has_period else "LO"),
        "certain_period": request.certain_months if in_months else request.certain_years,
        "certain_period_qualifier": "MO" if in_months else None,
        "payment_end_date": request.end_date,
        "lives_type": "J" if joint_flags(request) else "S",
        "primary_birth_date": request.birth_date or shifted("age", -1),
        "primary_gender": request.gender,
        "primary_death_date": request.death_date,
        "secondary_birth_date": request.joint_birth_date or shifted("joint_age", -1),
        "secondary_gender": request.joint_gender,
        "secondary_death_date": request.joint_death_date,
        "payment_increase_type": "CPI" if request.cpi_linked else None,
        "payment_increase_pct": request.cola,
    }
    shares = {"primary": request.primary_survivor, "secondary": request.joint_survivor}
    for life, own_share in shares.items():
        if share := own_share or request.survivor:
            row[f"{life}_survivor_type"] = _THIRDS.get(share, "P")
            row[f"{life}_survivor_pct"] = None if share in _THIRDS else share
    if change := request.change:
        row |= {
            "payout_change_date": request.change_date,
            "payout_change_amount": change.lstrip("+-").removesuffix("%"),
            "payout_change_qualifier": "P1" if change.endswith("%") else "DO",
            "payout_change_direction": "D" if change.startswith("-") else "I",
            "payout_change_frequency": request.change_every,
        }
    return row


def joint_flags(request: Request) -> list[str]:
    return request.given("joint_age", "joint_birth_date", "joint_gender", "joint_death_date")


def flag_of(name: str) -> str:
    return f"--{name.replace('_', '-')}"
