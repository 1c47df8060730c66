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


FEW = Threshold("few_contracts", 3, "The contracts in every allowance, before its percent.", int)
CHANGED = Threshold("changed_pct", 5, "The percent that may change, be rejected or be dropped.")
EXIT_MULTIPLE = Threshold("exit_multiple", 5, "The multiple of the expected deaths that may leave.")
EXITS = Threshold("exits_pct", 0.5, "The percent that may leave, beside those deaths.")
VALUE = Threshold("value_pct", 5, "The percent by which value may move with no explanation.")
PREMIUM = Threshold("premium_multiple", 3, "The value may be this multiple of the premiums.")

CHECKS = [
    Check(
        "other_carrier",
        "More contracts than the allowance are also another carrier's, with the same id, start "
        "date and birth date. A late carrier's last load counts too. For values sent without "
        "terms, it fails when most ids are the same.",
        (EXITS,),
    ),
    Check(
        "carrier_name",
        "Its name differs from another carrier's only in case, spacing or punctuation.",
    ),
    Check(
        "replacement",
        "A file that is run again drops more contracts than the allowance, or over half of them.",
        (CHANGED,),
    ),
    Check(
        "valuation_date",
        "A carrier that usually reports at month-ends sends a load in a month's first week, or a "
        "second load in one month.",
    ),
    Check(
        "value_dates",
        "Most dated values are more than `stale_days` older than the valuation date.",
        (Threshold("stale_days", 25, "The days by which a value may be out of date.", int),),
    ),
    Check(
        "payments_to_date",
        "Most contracts that had a payment since the previous load still give the same payments "
        "to date.",
    ),
    Check(
        "rejections",
        "Every row is rejected, or more rows than at last time's rate plus the allowance.",
        (CHANGED,),
    ),
    Check(
        "exits",
        "Too many contracts left or report a death. The limit is the allowance, plus "
        "`exit_multiple` times the expected deaths. Contracts that could have run out do not "
        "count.",
        (EXITS, EXIT_MULTIPLE),
    ),
    Check(
        "contract_count",
        "More old contracts than the allowance appear for the first time. A contract is old if it "
        "was issued, or began to pay, over 90 days before the previous load.",
        (Threshold("arrivals_pct", 10, "The percent that may arrive without being new business."),),
    ),
    Check(
        "payments",
        "More contracts than the allowance have a new payment that no increase, scheduled change "
        "or death explains. A variable payment may halve or double.",
        (CHANGED,),
    ),
    Check("birth_dates", "More contracts than the allowance have a new birth date.", (CHANGED,)),
    Check("genders", "More contracts than the allowance have a new gender.", (CHANGED,)),
    Check(
        "options",
        "More contracts than the allowance have a new payout option, start date, period, increase "
        "or assumed interest rate.",
        (CHANGED,),
    ),
    Check(
        "owners",
        "More contracts than the allowance have lost their distributor, advisor or household. "
        "Moving to another does not count.",
        (CHANGED,),
    ),
    Check(
        "value",
        "The fixed contracts that are in both loads are worth more, or less, than time and the "
        "curve explain, by over `value_pct` of their value.",
        (VALUE,),
    ),
    Check(
        "reported_value",
        "The carrier's own total for the contracts in both loads moved too far. The limit is 20 "
        "times the move in rates, plus 20% a year, plus twice `value_pct`. With no curve, rates "
        "are taken to have moved by one point.",
        (VALUE,),
    ),
    Check(
        "new_business",
        "New contracts with no premium are too large. Their average value is over 8 times "
        "`premium_multiple` times the previous load's average.",
        (PREMIUM,),
    ),
    Check(
        "premiums",
        "The book's value is over `premium_multiple` times its premiums, grown at 5% while "
        "deferred. Or its premiums are over that multiple of its value plus payments to date.",
        (PREMIUM,),
    ),
    Check(
        "premium_outliers",
        "Single contracts miss their premiums by twice `premium_multiple`, and together hold over "
        "`value_pct` of the value or the premiums.",
        (VALUE,),
    ),
    Check(
        "typical_income",
        "Most contracts pay more than `typical_income` a year.",
        (Threshold("typical_income", 250_000, "A yearly income that few contracts reach."),),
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
