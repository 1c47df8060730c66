"""The columns of the books and of the other large tables. Each gives its help, then its aliases."""

from dataclasses import replace

from income_value.catalogue.column import Column, Kind, column, required

TEXT, CODE, DATE, AMOUNT, RATE = Kind.TEXT, Kind.CODE, Kind.DATE, Kind.AMOUNT, Kind.RATE
OWN_COLUMNS = "own_columns"  # the user's own, which the reader gathers into one JSON cell

_BIRTH = ("Date of Birth", "DOB")
_SPOUSE = "Only where the spouse is the sole beneficiary."
_CONTRACT_ID = required(
    "contract_id", TEXT, "Text. Leading zeros count.", "Contract Number", "Policy Number"
)
# Every kind of book starts with these.
IDENTITY_COLUMNS = [
    _CONTRACT_ID,
    column("carrier", TEXT, "A blank takes `--carrier`, or else `unspecified`."),
    column("distributor", TEXT, "The firm that sold it."),
]


def _annuitant(life: str, needed: str) -> list[Column]:
    def named(*labels: str) -> list[str]:
        forms = ["{0} - {1}", "{0} - {1} Annuitant", "{1} {0}"]
        return [form.format(label, life) for label in labels for form in forms]

    # Appendix A calls the secondary's share the joint survivor's.
    holders = [life, "Joint"] if life == "secondary" else [life]
    reductions = [f"{holder} Survivor Reduction" for holder in holders]
    return [
        column(f"{life}_birth_date", DATE, needed, *named(*_BIRTH)),
        column(
            f"{life}_gender", CODE, f"`M` or `F`. {needed}", *named("Gender", "Sex"), codes="gender"
        ),
        column(f"{life}_death_date", DATE, "Blank for the living.", *named("Date of Death")),
        column(
            f"{life}_survivor_type",
            CODE,
            f"What continues when the {life} annuitant survives: `P` the percentage, `H` two "
            "thirds, `R` one third, blank all.",
            *(f"{name} Type" for name in reductions),
            codes="survivor_type",
        ),
        column(
            f"{life}_survivor_pct",
            RATE,
            "The percentage, for `P`.",
            *(f"{name} {unit}" for name in reductions for unit in ("%", "Percent", "Percentage")),
        ),
    ]


# The aliases are the names in the standard's Appendix A.
TERMS_COLUMNS = [
    *IDENTITY_COLUMNS,
    column("advisor_id", TEXT, "Unique within its distributor."),
    column("household_id", TEXT, "Unique within its distributor."),
    column("state", TEXT, "For reporting only.", "Residence State", "Resident State"),
    column("product_type", TEXT, "For reporting only."),
    column("fund_type", TEXT, "It gives the [tax type](distributions.md#tax-types)."),
    column("issue_date", DATE, "The value does not depend on it."),
    required("payout_type", CODE, "`F` fixed, `V` variable."),
    required(
        "payment_amount",
        AMOUNT,
        "The payment in force; before income starts, the first payment.",
        "Annuity Payout Amount",
        "Current Payment Amount",
    ),
    column(
        "payment_amount_qualifier",
        CODE,
        "`KN` (gross) or blank. Any other rejects the row.",
        "Annuity Payment Amount Qualifier",
    ),
    required(
        "payment_frequency",
        CODE,
        "`MO` monthly, `BM` every two months, `SP` quarterly, `SA` half-yearly, `BD` yearly, "
        "`BW` every 14 days, `EL` once.",
        "Annuity Payment Frequency Code",
        codes="frequency",
    ),
    required("payment_start_date", DATE, "The day of the first payment.", "Income Start Date"),
    column("payment_end_date", DATE, "The last day of the period, in place of `certain_period`."),
    required(
        "payout_option",
        CODE,
        "`LO` life only, `LC` life with a period, `PC` period certain, `TI` lesser of period and "
        "life, `IR` installment refund, `CR` cash refund, `LR` return of premium.",
        "Payout Option (i.e., Guarantee Type)",
        "Guarantee Type",
    ),
    column(
        "lives_type",
        CODE,
        "`S` single, `J` joint. Needed for all but `PC`.",
        "Lives Type (i.e., Annuity Type)",
        "Annuity Type",
    ),
    *_annuitant("primary", "Needed for all but `PC`."),
    *_annuitant("secondary", "Needed for `J`."),
    column("certain_period", AMOUNT, "A count. Needed for `LC`, `PC` and `TI`."),
    column(
        "certain_period_qualifier",
        CODE,
        "Its unit, as a frequency code. A blank is years.",
        codes="frequency",
    ),
    column(
        "payment_increase_type",
        CODE,
        "`COLA` (also a blank with a rate) or `CPI`.",
        codes="increase_type",
    ),
    column(
        "payment_increase_pct",
        RATE,
        "The yearly increase, for `COLA`.",
        "Payment Increase Percentage",
        "Payment Increase Amount",
    ),
    column("assumed_interest_rate_pct", RATE, "Needed for `V`.", "Assumed Interest Rate"),
    column(
        "levelization",
        CODE,
        "The value does not depend on it.",
        "Levelization Indicator",
        "Payment Levelization",
    ),
    column("payout_change_date", DATE, "A change still to come needs this and the next three."),
    column("payout_change_amount", Kind.AMOUNT_OR_PERCENT, "The size of the change."),
    column(
        "payout_change_qualifier", CODE, "`DO` dollars, `P1` percent.", codes="change_qualifier"
    ),
    column(
        "payout_change_direction", CODE, "`I` increase, `D` decrease.", codes="change_direction"
    ),
    column("premium", AMOUNT, "Needed for `IR`, `CR`, `LR` and a `PREMIUM` death benefit."),
    column("payments_to_date", AMOUNT, "If blank, it is estimated and flagged as such."),
    column("deferral_death_benefit", CODE, "[`PREMIUM`, `NONE` or blank](method.md#deferral)."),
]
# The carrier's own figures, by their POV qualifiers.
REPORTED_AMOUNTS = {
    "INV": "reported_value",
    "AV": "reported_actuarial_value",
    "CV": "reported_commuted_value",
    "CMP": "reported_compensation_value",
}
_STAND_INS = {"payment_amount": ("reported_value", "yearly_payment_amount")}
CONTRACT_COLUMNS = [
    *IDENTITY_COLUMNS,
    *(
        replace(x, unless=_STAND_INS.get(x.name, "reported_value"))
        for x in TERMS_COLUMNS[len(IDENTITY_COLUMNS) :]
    ),
    *(
        column(name, AMOUNT, f"The carrier's own figure, which POV calls `{qualifier}`.", qualifier)
        for qualifier, name in REPORTED_AMOUNTS.items()
    ),
    column(
        "payout_change_frequency",
        CODE,
        "How often the change repeats after its date: `ONCE` (also a blank), `YEARLY`, "
        "`HALF_YEARLY`, `QUARTERLY`, `MONTHLY`.",
        codes="change_frequency",
    ),
    column(
        "contract_status",
        TEXT,
        "`Out of Force` is passed over. `Active`, `In Force` or a blank is valued; so is any "
        "other, with a warning.",
    ),
    column("reported_value_date", DATE, "The date of the carrier's own figures."),
    column("owner_id", TEXT, "The person, for [required distributions](distributions.md)."),
    column(
        "yearly_payment_amount",
        AMOUNT,
        "A year's payments. Where `payment_amount` is blank, it is this over the number of "
        "payments in a year, rounded to the cent.",
    ),
    Column("pov_file_type", TEXT),
    Column(OWN_COLUMNS, TEXT),
]

ROSTER_OWNERS = ("distributor", "advisor_id", "household_id", "branch", "owner_id")
ROSTER_COLUMNS = [
    required(
        "carrier",
        TEXT,
        "It may differ in case, spacing or punctuation, or be one of the carrier's "
        "[spellings](project.md#carriers).",
    ),
    _CONTRACT_ID,
    *(column(name, TEXT, "A blank leaves what the carrier sent.") for name in ROSTER_OWNERS),
    Column(OWN_COLUMNS, TEXT),
    column(
        "effective_date",
        DATE,
        "The row holds from this day, until the contract's next row. Blank: from the start.",
    ),
    column("end_date", DATE, "Its last day, if it ends sooner."),
    column("is_billable", CODE, "`no` leaves the contract out of the fee and its tiers."),
]

# The columns of the contract come first, and then those of the row's benefit.
RMD_COLUMNS = [
    *IDENTITY_COLUMNS,
    replace(
        required("birth_date", DATE, "The owner's. An inherited contract needs none.", *_BIRTH),
        unless="beneficiary_birth_date",
    ),
    required("account_value", AMOUNT, "On the 31 December."),
    required("growth_rate_pct", RATE, "The account's yearly growth, net of fees."),
    required("discount_rate_pct", RATE, "For the present value of the extra benefits."),
    required("lapse_rate_pct", RATE, "The share of contracts that lapse each year."),
    column("owner_id", TEXT, "The person, for [required distributions](distributions.md)."),
    column(
        "fund_type",
        TEXT,
        "Nothing is due or withdrawn if the [tax type](distributions.md#tax-types) is Roth, "
        "non-qualified or QLAC. An inherited one with no beneficiary is found as an owner's, "
        "with a warning.",
    ),
    column("spouse_birth_date", DATE, _SPOUSE),
    column(
        "beneficiary_birth_date", DATE, "For an [inherited contract](rmd.md#inherited-contracts)."
    ),
    column("first_distribution_year", AMOUNT, "The beneficiary's first yearly distribution."),
    column("final_distribution_year", AMOUNT, "The year by which all must be taken."),
    required("benefit_type", CODE, "See below; `none` for a contract with no extras."),
    column(
        "benefit_base",
        AMOUNT,
        "As it stands after the year's withdrawal. Needed for all but `none` and the bonuses; a "
        "`glwb` needs it only for a fee on the base.",
    ),
    column(
        "benefit_end_age",
        AMOUNT,
        "Cover lasts through the year in which the owner reaches it; 120 for life. Needed for all "
        "but `none` and `glwb`.",
    ),
    column(
        "base_reduction",
        CODE,
        "`pro_rata_opening`, `pro_rata_closing`, `dollar`; blank is none, but `dollar` for a "
        "`gmwb`.",
    ),
    column(
        "is_return_of_premium",
        CODE,
        "`Y` for a `gmdb` whose base is premiums less withdrawals. It needs a `base_reduction`, "
        "and has no roll-up.",
        codes="flag",
    ),
    column("rollup_rate_pct", RATE, "The base's yearly growth."),
    column(
        "timing",
        CODE,
        "`mid_year` (the default for death benefits), `year_end` (for the rest), or `dated`.",
    ),
    column("year_fraction", RATE, "How far into the year a `dated` benefit falls."),
    column("fee_rate_pct", RATE, "Leave it blank to value gross of fees."),
    column("fee_basis", CODE, "`average_account` or `opening_base`."),
    *(
        column(name, kind, "For the benefits below that need it.")
        for name, kind in [
            ("election_rate_pct", RATE),
            ("benefit_share_pct", RATE),
            ("cap_pct", RATE),
            ("payout_ratio_pct", RATE),
            ("annual_withdrawal", AMOUNT),
            ("utilization_pct", RATE),
        ]
    ),
]

RETIREMENT_ACCOUNT_COLUMNS = [
    required("owner_id", TEXT, "As in the books or the roster."),
    required("birth_date", DATE, "The owner's.", *_BIRTH),
    required("account_type", CODE, "`ira` or `403b`. Each is a group of its own."),
    required("balance", AMOUNT, "On the 31 December.", "account_balance"),
    column("spouse_birth_date", DATE, _SPOUSE, "Spouse Date of Birth", "Spouse DOB"),
    column("account_id", TEXT, "So that an account listed twice is caught.", "Account Number"),
]

RESERVE_COLUMNS = [
    *IDENTITY_COLUMNS,
    required("product_code", TEXT, "As in the table of products.", "Product"),
    required("issue_date", DATE, "It chooses the valuation rates and the mortality table."),
    required("birth_date", DATE, "The annuitant's.", *_BIRTH),
    required("gender", CODE, "`M` or `F`.", "Sex"),
    required("account_value", AMOUNT, "On the valuation date."),
    column("benefit_base", AMOUNT, "With an income benefit: as at the last anniversary."),
    column("annual_income", AMOUNT, "Once income has started."),
    column("income_start_date", DATE, "Once income has started."),
    column("credited_rate_pct", RATE, "In place of the product's."),
    column("minimum_rate_pct", RATE, "In place of the product's."),
    column("guarantee_years", AMOUNT, "In place of the product's."),
    column("statutory_table", TEXT, "In place of its issue date's table.", "Mortality Table"),
    column("joint_birth_date", DATE, "For an income that lasts until the second of two deaths."),
    column("joint_gender", CODE, "`M` or `F`. Needed with `joint_birth_date`.", codes="gender"),
    column(
        "death_benefit_base", AMOUNT, "The least that a death pays: as at the last anniversary."
    ),
]

# They say which contract a row is and how it came, so no correction may change them.
UNCORRECTABLE_COLUMNS = ["contract_id", "carrier", "pov_file_type", OWN_COLUMNS]
BLANK = "blank"  # a correction's word for an empty cell
CORRECTION_COLUMNS = [
    required("carrier", TEXT, "Case, spacing and punctuation do not count."),
    _CONTRACT_ID,
    required("column", TEXT, "One of [our columns](input.md), such as `payment_amount`."),
    required("value", CODE, f"What to use. The word `{BLANK}` empties the cell."),
    required("reason", TEXT, "Why. It is shown wherever the correction is."),
    column("from_date", Kind.RECENT_DATE, "The first valuation date to which it applies."),
    column("through_date", Kind.RECENT_DATE, "The last. A date that is not given sets no limit."),
    column("sent_value", CODE, f"It applies only while the carrier sends this, or `{BLANK}`."),
]

EVENT_COLUMNS = [
    required("carrier", TEXT, "Case, spacing and punctuation do not count."),
    required("contract_id", TEXT, "Blank only in a takeover, where it means the whole book."),
    required("event", CODE, "`renumbered`, `cancelled` or `ended`."),
    required("event_date", Kind.RECENT_DATE, "The day on which it happened."),
    column("new_carrier", TEXT, "For `renumbered`, if the carrier changes."),
    column("new_contract_id", TEXT, "For `renumbered`, if the id changes."),
    column("reason", TEXT, "Why, for the record."),
]
