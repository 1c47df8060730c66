"""The terms of an annuity, as the kernel takes them: one record per contract."""

from enum import IntEnum
from functools import cache

import numpy as np

from income_value.actuarial.basis import Basis, Gender
from income_value.actuarial.compiling import Records
from income_value.actuarial.dates import EARLIEST_DATE, LATEST_DATE
from income_value.actuarial.records import RecordType, refuse_any


class PayoutOption(IntEnum):
    LO = 0  # life only
    LC = 1  # life with a certain period
    PC = 2  # period certain
    TI = 3  # the lesser of a period and life
    IR = 4  # installment refund
    CR = 5  # cash refund
    LR = 6  # return of premium, valued as a cash refund


class DeferralDeathBenefit(IntEnum):
    NONE = 0
    PREMIUM = 1


UNSET = -1
NO_DATE = np.iinfo(np.int32).max
SHORTEST_DAYS_PER_PAYMENT = 7

# Left blank, these describe a level, monthly, life-only annuity. Dates are day numbers.
TERMS = RecordType(
    {
        "payment_amount": np.nan,
        "increase_rate": 0.0,
        "assumed_interest_rate": np.nan,  # given: it replaces the curve
        "payout_change_amount": 0.0,  # dollars, signed
        "payout_change_rate": 0.0,  # a fraction of the payment, signed
        "premium": np.nan,
        "payments_to_date": np.nan,  # not given: estimated
        "primary_survivor_share": 1.0,
        "secondary_survivor_share": 1.0,
        "payment_start_date": NO_DATE,
        "period_end_date": NO_DATE,  # the first day after the period
        "payout_change_date": NO_DATE,
        "months_per_change": 0,  # given: the change repeats so often
        "months_per_payment": 1,  # 0 pays once
        "days_per_payment": 0,  # given: it replaces months_per_payment
        "payout_option": PayoutOption.LO,
        "deferral_death_benefit": UNSET,
        "primary_gender": UNSET,
        "primary_age_months": UNSET,  # not given: nobody, or dead
        "secondary_gender": UNSET,
        "secondary_age_months": UNSET,
        "primary_birth_date": NO_DATE,  # only a generational table reads these two
        "secondary_birth_date": NO_DATE,
    },
    codes={
        "deferral_death_benefit": DeferralDeathBenefit,
        "primary_gender": Gender,
        "secondary_gender": Gender,
    },
)


def require_usable(terms: Records, basis: Basis) -> None:
    """Refuse terms that the kernel would misread."""
    # Copied out once each, since numpy compares a contiguous column several times as fast.
    column = cache(lambda name: terms[name].copy())
    option = column("payout_option")
    days, months = column("days_per_payment"), column("months_per_payment")
    has_period = (option >= PayoutOption.LC) & (option <= PayoutOption.TI)
    is_certain_lump_sum = (option == PayoutOption.PC) & (months == 0) & (days == 0)
    needs_premium = (option >= PayoutOption.IR) | (
        (column("deferral_death_benefit") == DeferralDeathBenefit.PREMIUM)
        & (column("payment_start_date") > basis.valuation_day)
        & (option != PayoutOption.PC)
    )
    problems = {
        "payment_amount is missing or negative": ~(column("payment_amount") >= 0),
        "payment_start_date is missing": column("payment_start_date") == NO_DATE,
        "months_per_payment is negative": months < 0,
        "months_per_change is negative": column("months_per_change") < 0,
        f"days_per_payment is under {SHORTEST_DAYS_PER_PAYMENT}": (
            (days != 0) & (days < SHORTEST_DAYS_PER_PAYMENT)
        ),
        "period_end_date is missing": (
            has_period & ~is_certain_lump_sum & (column("period_end_date") == NO_DATE)
        ),
        "premium is missing": needs_premium & np.isnan(column("premium")),
        "increase_rate is -1 or less": column("increase_rate") <= -1,
        "assumed_interest_rate is -1 or less": column("assumed_interest_rate") <= -1,
    }
    earliest, latest = EARLIEST_DATE.astype(np.int64), LATEST_DATE.astype(np.int64)
    dates = ["payment_start_date", "period_end_date", "payout_change_date"]
    if basis.survivors.shape[1] > 1:
        dates += ["primary_birth_date", "secondary_birth_date"]
    for name in dates:
        day = column(name)
        problems[f"{name} is outside {EARLIEST_DATE} to {LATEST_DATE}"] = (day != NO_DATE) & (
            (day < earliest) | (day > latest)
        )
    for life in ("primary", "secondary"):
        gender, age = column(f"{life}_gender"), column(f"{life}_age_months")
        survivors = basis.survivors[gender, 0, np.clip(age, 0, basis.survivors.shape[2] - 1)]
        problems[f"{life}_gender is missing"] = (age != UNSET) & (gender == UNSET)
        problems[f"{life}_age_months is outside the mortality table"] = (age != UNSET) & (
            (age < 0) | (survivors == 0)
        )
    refuse_any(problems)
