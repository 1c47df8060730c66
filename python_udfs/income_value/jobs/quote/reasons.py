"""The models speak of a book's columns. The user of `quote` knows only its flags."""

import re

from income_value.jobs.quote.request import Request, flag_of


def in_flags(reasons: str | None, request: Request) -> list[str]:
    """The models' reasons, with the flag that the user gave, or could give, for each column."""

    def flags(*names: str) -> str:
        return " or ".join(request.given(*names) or map(flag_of, names))

    names = {
        "payment_amount": "--payment",
        "premium": "--premium",
        "payments_to_date": "--payments-to-date",
        "payment_frequency": "--frequency",
        "payment_start_date": (request.given("start_date", "defer_years") or ["--as-of"])[0],
        "payout_option": "--option",
        "certain_period": flags("certain_years", "certain_months"),
        "payment_end_date": "--end-date",
        "primary_birth_date": flags("age", "birth_date"),
        "the primary annuitant": flags("age", "birth_date"),
        "primary_gender": "--gender",
        "primary_death_date": "--death-date",
        "primary_survivor_pct": flags("survivor", "primary_survivor"),
        "secondary_birth_date": flags("joint_age", "joint_birth_date"),
        "the secondary annuitant": flags("joint_age", "joint_birth_date"),
        "secondary_gender": "--joint-gender",
        "secondary_death_date": "--joint-death-date",
        "secondary_survivor_pct": flags("survivor", "joint_survivor"),
        "payment_increase_pct": "--cola",
        "assumed_interest_rate_pct": "--air",
        "payout_change_date": "--change-date",
        "payout_change_amount": "--change",
        "payout_change_frequency": "--change-every",
        "the valuation date": "--as-of",
        "payments follow CPI": "--cpi-linked needs --cpi or --cpi-rate",
    }
    # What is in quotes is the user's own text.
    column = re.compile(rf'"[^"]*"|\b(?:{"|".join(names)})\b')
    worded = column.sub(lambda x: names.get(x[0], x[0]), reasons or "").split("; ")
    has_birth_date = request.given("birth_date", "joint_birth_date")
    return [
        reason
        for reason in dict.fromkeys(worded)
        if reason and (has_birth_date or not reason.startswith("a birth date of"))
    ]
