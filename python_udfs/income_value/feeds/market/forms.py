"""The form of an annuity that is for sale, as a table of prices or a mix of sales gives it."""

from typing import Any

from income_value.errors import InputError
from income_value.feeds.tables import checked_tables as fields

_OPTIONS = {
    **{code: code for code in ("LO", "LC", "PC", "CR", "IR")},
    "Life Only": "LO",
    "Life with Period Certain": "LC",
    "Period Certain": "PC",
    "Cash Refund": "CR",
    "Installment Refund": "IR",
}
FORM_FIELDS = [
    fields.GENDER.optional(),
    fields.whole("age", 20, 100).optional(),
    fields.choice("joint_gender", {"M": "M", "F": "F", "Male": "M", "Female": "F"}).optional(),
    fields.whole("joint_age", 20, 100).optional(),
    fields.choice("payout_option", _OPTIONS).optional(),
    fields.whole("certain_years", 0, 50).optional(),
    fields.whole("deferral_years", 0, 50, "Deferral").optional(),
    fields.whole("first_payment_months", 0, 600).optional(),
]


def whole_form(row: dict[str, Any]) -> dict[str, Any]:
    """With its first payment in months. With no option, it is for life and any certain years."""
    option, years = row["payout_option"] or "LC", row["certain_years"] or 0
    months, deferral = row["first_payment_months"], row["deferral_years"]
    faults = {
        "give deferral_years or first_payment_months, and not both": (
            (months is None) == (deferral is None)
        ),
        "gender and age are needed, except for a period certain": (
            option != "PC" and None in (row["gender"], row["age"])
        ),
        "joint_gender and joint_age go together": (
            (row["joint_gender"] is None) != (row["joint_age"] is None)
        ),
        "a period certain needs its certain_years": option == "PC" and not years,
        f"the payout_option {option} has no certain_years": option not in ("LC", "PC") and years,
    }
    if fault := next((x for x, is_so in faults.items() if is_so), None):
        raise InputError(f"{row['place']}: {fault}.")
    months = 12 * deferral if months is None else months
    return row | {"payout_option": option, "certain_years": years, "first_payment_months": months}
