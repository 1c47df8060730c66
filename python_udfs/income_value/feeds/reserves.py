"""The inputs of statutory reserves."""

from income_value.errors import InputError
from income_value.feeds.market.series import opening_words
from income_value.feeds.tables import checked_tables as fields
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.columns import MissingHeaderError
from income_value.feeds.tables.given import TableInput
from income_value.feeds.tables.reader import ReadOptions

_LOWEST_YIELD_PCT = 0.5  # corporate yields have never been near it, so less is a fraction
_ONE_GRADE = ("AAA", "BAA")  # FRED's series
_LARGEST_FRACTION = 0.25
_LOWEST_MINIMUM_PCT = 0.15  # likewise, for a guaranteed minimum other than zero
_RATES_WITH_YEARS = {
    "rollup_rate_pct": "rollup_years",
    "base_bonus_pct": "base_bonus_year",
    "death_benefit_rollup_pct": "death_benefit_rollup_years",
}
_HIGHEST_RATE_PCT = {
    "surrender_charge": 50,
    "payout": 50,
    "joint_payout": 50,
    "life_annuity": 100,
    "certain_annuity": 125,  # one year's income returns the whole fund, with interest
}


def read_products(path: TableInput, options: ReadOptions) -> Rows:
    columns = [
        fields.text("product_code"),
        fields.rate("credited_rate_pct", 0, 25),
        fields.whole("guarantee_years", 0, 100),
        fields.flag("has_market_value_adjustment").optional(),
        fields.rate("free_withdrawal_pct", 0, 100).optional(),
        fields.rate("rollup_rate_pct", 0, 25).optional(),
        fields.whole("rollup_years", 0, 100).optional(),
        fields.rate("rider_charge_pct", 0, 10).optional(),
        fields.rate("minimum_rate_pct", 0, 25).optional(),
        fields.flag("adds_single_premium_weight").optional(),
        fields.whole("annuity_certain_years", 0, 50).optional(),
        fields.flag("guarantees_current_purchase_rates").optional(),
        fields.choice("rollup_interest", ["compound", "simple"]).optional(),
        fields.rate("base_bonus_pct", 0, 100).optional(),
        fields.whole("base_bonus_year", 1, 100).optional(),
        fields.rate("death_benefit_rollup_pct", 0, 25).optional(),
        fields.whole("death_benefit_rollup_years", 0, 100).optional(),
    ]
    products = fields.checked_table(path, columns, ["product_code"], options)
    for product in products:
        for rate, years in _RATES_WITH_YEARS.items():
            if product[rate] and product[years] is None:
                raise InputError(f"{product['place']}: a {rate} needs its {years}.")
        minimum = [product["minimum_rate_pct"] or 0]
        what = f"{product['place']} has minimum rates"
        fields.require_percent(minimum, _LOWEST_MINIMUM_PCT, what)
    rates = [x for row in products for name, x in row.items() if name.endswith("_pct") and x]
    _refuse_fractions(path, rates)
    return products


def read_product_schedules(path: TableInput, options: ReadOptions) -> Rows:
    columns = [
        fields.text("product_code"),
        fields.choice("schedule", list(_HIGHEST_RATE_PCT)),
        fields.whole("from_year_or_age", 1, 125),
        fields.rate("rate_pct", 0, max(_HIGHEST_RATE_PCT.values())),
    ]
    key = ["from_year_or_age", "product_code", "schedule"]
    rows = fields.checked_table(path, columns, key, options)
    _refuse_fractions(path, [row["rate_pct"] for row in rows])
    for row in rows:
        if row["rate_pct"] > (highest := _HIGHEST_RATE_PCT[row["schedule"]]):
            raise InputError(
                f"{row['place']}: a {row['schedule']} rate_pct is at most {highest} percent."
            )
        if row["schedule"] == "certain_annuity" and 0 < row["rate_pct"] * row[key[0]] < 50:
            raise InputError(
                f"{row['place']}: this certain_annuity would return under half of the fund. Give "
                "the years that it pays, and a year's income in percent of the fund."
            )
    purchases = [row["rate_pct"] for row in rows if row["schedule"] == "life_annuity"]
    fields.require_percent(purchases, _LARGEST_FRACTION, f"{path} has every life_annuity rate")
    charges = [row for row in rows if row["schedule"] == "surrender_charge"]
    last_charges = {x["product_code"]: x for x in sorted(charges, key=lambda x: x[key[0]])}
    if endless := next((row for row in last_charges.values() if row["rate_pct"]), None):
        raise InputError(
            f"{endless['place']}: this surrender charge would hold for ever. Add a row with a rate "
            "of 0 for the year from which there is none."
        )
    return rows


def read_incidence_rates(path: TableInput, options: ReadOptions) -> Rows:
    columns = [
        fields.whole("age", 0, 125),
        fields.GENDER.optional(),
        fields.rate("incidence_rate", 0, 1),
    ]
    rates = fields.checked_table(path, columns, ["age", "gender"], options)
    if {row["gender"] for row in rates} not in ({None}, {"M", "F"}):
        raise InputError(f"{path} must give rates for both genders, or leave gender blank.")
    return rates


def read_reference_yields(path: TableInput, options: ReadOptions) -> Rows:
    """By month, or else as the two averages to each 30 June."""
    monthly = [
        fields.month("month", "Date", "observation_date"),
        fields.rate("yield_pct", _LOWEST_YIELD_PCT, 25, "Yield", *_ONE_GRADE),
    ]
    averages = [fields.rate(f"avg_{n}m_pct", _LOWEST_YIELD_PCT, 25) for n in (12, 36)]
    try:
        return fields.checked_table(
            path, [fields.whole("year", 1950, 2199), *averages], ["year"], options
        )
    except MissingHeaderError as error:
        try:
            months = fields.checked_table(path, monthly, ["month"], options)
        except MissingHeaderError:
            raise InputError(f"{error} Or give month and yield_pct.") from None
    for grade in opening_words(path) & set(_ONE_GRADE):
        options.notify(
            f"{path} has Moody's {grade.title()} yields. The law's reference is Moody's composite "
            "of all grades, so these rates are not the statutory ones."
        )
    return months


def read_statutory_rates(path: TableInput, options: ReadOptions) -> Rows:
    columns = [
        fields.text("carrier"),
        fields.text("contract_id"),
        fields.rate("rate_pct", 0, 25).optional(),
        fields.text("statutory_table", "Mortality Table").optional(),
    ]
    rows = fields.checked_table(path, columns, ["contract_id", "carrier"], options)
    for row in rows:
        if row["rate_pct"] is None and row["statutory_table"] is None:
            raise InputError(f"{row['place']}: give a rate_pct, a statutory_table or both.")
    _refuse_fractions(path, [row["rate_pct"] or 0 for row in rows])
    return rows


def read_bucket_rates(path: TableInput, options: ReadOptions) -> Rows:
    columns = [
        fields.whole("year", 2018, 2199),
        fields.whole("quarter", 1, 4),
        fields.choice("bucket", ["A", "B", "C", "D"]),
        fields.rate("rate_pct", 0, 25),
    ]
    rows = fields.checked_table(path, columns, ["year", "quarter", "bucket"], options)
    _refuse_fractions(path, [row["rate_pct"] for row in rows])
    return rows


def _refuse_fractions(path: TableInput, rates_pct: list[float]) -> None:
    fields.require_percent(rates_pct, _LARGEST_FRACTION, f"{path} has every rate")
