"""The contract file: its columns, under our names and those of the standard's Appendix A."""

from dataclasses import replace

from income_value.feeds.books import IDENTITY_COLUMNS, BookKind
from income_value.feeds.tables.columns import Column, Kind
from income_value.feeds.tables.own_columns import OWN_COLUMNS


def _annuitant(life: str) -> list[Column]:
    def named(label: str) -> list[str]:
        return [f"{label} - {life}", f"{label} - {life} Annuitant", f"{life} {label}"]

    # Appendix A calls the secondary's share the joint survivor's.
    holders = [life, "Joint"] if life == "secondary" else [life]
    reductions = [f"{holder} Survivor Reduction" for holder in holders]
    return [
        Column(f"{life}_birth_date", Kind.DATE, [*named("Date of Birth"), *named("DOB")]),
        Column(f"{life}_gender", Kind.CODE, [*named("Gender"), *named("Sex")]),
        Column(f"{life}_death_date", Kind.DATE, named("Date of Death")),
        Column(f"{life}_survivor_type", Kind.CODE, [f"{name} Type" for name in reductions]),
        Column(
            f"{life}_survivor_pct",
            Kind.RATE,
            [f"{name} {unit}" for name in reductions for unit in ("%", "Percent", "Percentage")],
        ),
    ]


TERMS_COLUMNS = [
    *IDENTITY_COLUMNS,
    Column("advisor_id", Kind.TEXT),
    Column("household_id", Kind.TEXT),
    Column("state", Kind.TEXT, ["Residence State", "Resident State"]),
    Column("product_type", Kind.TEXT),
    Column("fund_type", Kind.TEXT),
    Column("issue_date", Kind.DATE),
    Column("payout_type", Kind.CODE, is_required=True),
    Column(
        "payment_amount",
        Kind.AMOUNT,
        ["Annuity Payout Amount", "Current Payment Amount"],
        is_required=True,
    ),
    Column("payment_amount_qualifier", Kind.CODE, ["Annuity Payment Amount Qualifier"]),
    Column("payment_frequency", Kind.CODE, ["Annuity Payment Frequency Code"], is_required=True),
    Column("payment_start_date", Kind.DATE, ["Income Start Date"], is_required=True),
    Column("payment_end_date", Kind.DATE),
    Column(
        "payout_option",
        Kind.CODE,
        ["Payout Option (i.e., Guarantee Type)", "Guarantee Type"],
        is_required=True,
    ),
    Column("lives_type", Kind.CODE, ["Lives Type (i.e., Annuity Type)", "Annuity Type"]),
    *_annuitant("primary"),
    *_annuitant("secondary"),
    Column("certain_period", Kind.AMOUNT),
    Column("certain_period_qualifier", Kind.CODE),
    Column("payment_increase_type", Kind.CODE),
    Column(
        "payment_increase_pct",
        Kind.RATE,
        ["Payment Increase Percentage", "Payment Increase Amount"],
    ),
    Column("assumed_interest_rate_pct", Kind.RATE, ["Assumed Interest Rate"]),
    Column("levelization", Kind.CODE, ["Levelization Indicator", "Payment Levelization"]),
    Column("payout_change_date", Kind.DATE),
    Column("payout_change_amount", Kind.AMOUNT_OR_PERCENT),
    Column("payout_change_qualifier", Kind.CODE),
    Column("payout_change_direction", Kind.CODE),
    Column("premium", Kind.AMOUNT),
    Column("payments_to_date", Kind.AMOUNT),
    Column("deferral_death_benefit", Kind.CODE),
]

# By their POV qualifiers.
REPORTED_AMOUNTS = {
    "INV": "reported_value",
    "AV": "reported_actuarial_value",
    "CV": "reported_commuted_value",
    "CMP": "reported_compensation_value",
}
CONTRACT_COLUMNS = [
    *(x if x in IDENTITY_COLUMNS else replace(x, unless="reported_value") for x in TERMS_COLUMNS),
    *(Column(name, Kind.AMOUNT, [qualifier]) for qualifier, name in REPORTED_AMOUNTS.items()),
    Column("payout_change_frequency", Kind.CODE),
    Column("contract_status", Kind.TEXT),
    Column("reported_value_date", Kind.DATE),
    Column("owner_id", Kind.TEXT),
    Column("pov_file_type", Kind.TEXT),
    Column(OWN_COLUMNS, Kind.TEXT),
]

CONTRACTS = BookKind("contracts", CONTRACT_COLUMNS)
