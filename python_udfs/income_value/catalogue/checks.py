"""The checks of a load, in the order in which doubts are shown. Their SQL is in the models."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Threshold:
    """A key under `checks` in the project file, and a dbt var with `check_` before its name."""

    name: str
    default: float
    help: str
    kind: type = float


@dataclass(frozen=True)
class Check:
    name: str
    help: str  # when a load is in doubt
    thresholds: tuple[Threshold, ...] = ()


FEW = Threshold("few_contracts", 3, "So many contracts may do anything, by chance.", int)
CHANGED = Threshold("changed_pct", 5, "This share may change terms, be rejected or be dropped.")
EXIT_MULTIPLE = Threshold("exit_multiple", 5, "So many times the expected deaths may leave.")
EXITS = Threshold("exits_pct", 0.5, "This share may leave, beside those.")
VALUE = Threshold("value_pct", 5, "The value may move this far beyond what is explained.")
PREMIUM = Threshold("premium_multiple", 3, "The value may be so many times the premiums.")

CHECKS = [
    Check(
        "other_carrier",
        "More than a few and a share have the id, start date and birth date of another carrier's, "
        "on the date or in its last load if it is missing. For values without terms, most have "
        "the id.",
        (EXITS,),
    ),
    Check(
        "carrier_name",
        "Its name differs from another carrier's only in case, spacing or punctuation.",
    ),
    Check(
        "replacement",
        "A re-run drops more than a few and a share, or more than half, of the load that it "
        "replaces.",
        (CHANGED,),
    ),
    Check(
        "valuation_date",
        "A carrier that reports at month-ends has a load in a month's first week, or a second in "
        "one month.",
    ),
    Check(
        "value_dates",
        "Most of the reported values that have a date are dated more than this many days before "
        "the valuation date.",
        (Threshold("stale_days", 25, "A reported value may be so many days old.", int),),
    ),
    Check(
        "payments_to_date",
        "Most contracts that have had a payment since the previous load give the same payments to "
        "date as then.",
    ),
    Check(
        "rejections",
        "More rows are rejected than a few and a share beyond last time's rate, or all are.",
        (CHANGED,),
    ),
    Check(
        "exits",
        "Too many contracts left or report a death: more than a few, plus a share, plus a "
        "multiple of the expected deaths. Contracts that could have run out do not count.",
        (EXITS, EXIT_MULTIPLE),
    ),
    Check(
        "contract_count",
        "More than a few and a share arrive that were issued, or began to pay, over 90 days "
        "before the previous load.",
        (Threshold("arrivals_pct", 10, "This share may arrive without being new business."),),
    ),
    Check(
        "payments",
        "More than a few and a share have a payment that no increase, scheduled change or death "
        "explains. A variable payment may halve or double.",
        (CHANGED,),
    ),
    Check("birth_dates", "More than a few and a share have another birth date.", (CHANGED,)),
    Check("genders", "More than a few and a share have another gender.", (CHANGED,)),
    Check(
        "options",
        "More than a few and a share have another payout option, start date, period, increase or "
        "assumed interest rate.",
        (CHANGED,),
    ),
    Check(
        "owners",
        "More than a few and a share have lost their distributor, advisor or household. A change "
        "of one is no doubt.",
        (CHANGED,),
    ),
    Check(
        "value",
        "Continuing fixed contracts are outside their band by more than a share of their value.",
        (VALUE,),
    ),
    Check(
        "reported_value",
        "Continuing contracts' reported total moved more than a duration of 20 years, 20% a year "
        "and twice the share explain. With no curve, rates may have moved 100 basis points.",
        (VALUE,),
    ),
    Check(
        "new_business",
        "New contracts with no premium are worth, on average, 8 times the multiple of the "
        "previous load's average.",
        (PREMIUM,),
    ),
    Check(
        "premiums",
        "The book is worth a multiple of its premiums, grown at 5% while deferred; or its "
        "premiums are that multiple of its value and payments to date.",
        (PREMIUM,),
    ),
    Check(
        "premium_outliers",
        "Contracts at twice that multiple hold more than a share of the value or premiums.",
        (VALUE,),
    ),
    Check(
        "typical_income",
        "Most contracts pay more than this a year.",
        (Threshold("typical_income", 250_000, "Most contracts pay less than this a year."),),
    ),
    Check(
        "distributor_names",
        "A distributor's name has changed in case, spacing or punctuation since the previous load.",
    ),
]

LOAD_CHECKS = tuple(check.name for check in CHECKS)
THRESHOLDS = list(
    dict.fromkeys([FEW, CHANGED, EXIT_MULTIPLE, *(x for each in CHECKS for x in each.thresholds)])
)
