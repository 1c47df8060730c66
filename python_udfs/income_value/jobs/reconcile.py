"""Each carrier's way of computing its figures, and the contracts that do not follow it."""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from income_value.errors import InputError
from income_value.feeds.exports import write_table
from income_value.warehouse.sql import literal, records, rows_of
from income_value.warehouse.store import has_table, one_of_dates, open_for_reading

# What the carrier needs in order to find the difference. It is all from its own file.
_TERMS = """
    payment_amount::decimal(18, 2) as payment_amount, payout_option, payment_start_date,
    primary_birth_date, primary_gender, secondary_birth_date, secondary_gender
"""
# The contracts that each kind of variance could move.
_COULD_MOVE = """
    count(*) as contracts,
    count(coalesce(primary_age_months, secondary_age_months)) as on_lives,
    count(*) filter (
        income_value > 0 and payment_start_date <= valuation_date and case
            when days_per_payment > 0
                then (valuation_date - payment_start_date) % days_per_payment = 0
            else valuation_date = payment_start_date + to_months(
                date_sub('month', payment_start_date, valuation_date)
                // greatest(months_per_payment, 1) * months_per_payment
            )
        end
    ) as with_payment_due
"""


@dataclass(frozen=True)
class CarrierReconciliation:
    carrier: str
    contracts: int
    income_value: Decimal
    reported_value: Decimal
    convention: list[str]  # the variances that hold for most of the contracts that they could move
    causes: dict[str, int]
    outlier_count: int
    outliers: list[dict[str, Any]]  # the largest


@dataclass(frozen=True)
class Reconciliation:
    valuation_date: date
    carriers: list[CarrierReconciliation]


def reconcile(
    warehouse: Path,
    as_of: date | None = None,
    carrier: str | None = None,
    out: Path | None = None,
    most_outliers: int = 10,
) -> Reconciliation:
    """`out` takes every outlier, with the terms that it was valued on."""
    with open_for_reading(warehouse) as connection:
        whose = "true" if carrier is None else f"carrier = {literal(carrier)}"
        day = one_of_dates(_dates(connection, whose, carrier), as_of)
        rows = (
            f"(from marts.fct_reconciliation where valuation_date = '{day}' and {whose}) "
            "inner join marts.fct_contract_terms using (valuation_date, carrier, contract_id)"
        )
        carriers, all_outliers = [], []
        for book in records(
            connection,
            f"select carrier, sum(income_value) as income_value, sum(reported_value) as reported, "
            f"histogram(likely_cause) as causes, {_COULD_MOVE} from {rows} group by 1 order by 1",
        ):
            convention = _convention(book)
            usual = ", ".join(map(literal, ["agrees", *convention]))
            outliers = (
                "select valuation_date, carrier, contract_id, reported_value, income_value, "
                f"difference, likely_cause, reproduced_on, {_TERMS} from {rows} "
                f"where carrier = {literal(book['carrier'])} "
                f"and not list_has_all([{usual}], string_split(likely_cause, '+'))"
            )
            all_outliers.append(outliers)
            largest = connection.sql(outliers).order("abs(difference) desc, contract_id")
            carriers.append(
                CarrierReconciliation(
                    book["carrier"],
                    book["contracts"],
                    book["income_value"],
                    book["reported"],
                    convention,
                    dict(Counter(book["causes"]).most_common()),
                    len(largest),
                    rows_of(largest.limit(most_outliers)),
                )
            )
        if out:
            write_table(connection.sql(" union all ".join(all_outliers)).order("all"), out)
    return Reconciliation(day, carriers)


def _dates(connection: DuckDBPyConnection, whose: str, carrier: str | None) -> list[date]:
    query = f"select distinct valuation_date from marts.fct_reconciliation where {whose} order by 1"
    if has_table(connection, "marts", "fct_reconciliation") and (found := connection.sql(query)):
        return [day for (day,) in found.fetchall()]
    raise InputError(
        f"No contract{f' of {carrier}' * bool(carrier)} has both its terms and a reported_value."
    )


def _convention(book: dict[str, Any]) -> list[str]:
    counts: Counter[str] = Counter()
    for cause, count in book["causes"].items():
        counts.update(dict.fromkeys(cause.split("+"), count))

    def could_move(variance: str) -> int:
        if variance == "excludes_payment_due":
            return int(book["with_payment_due"])
        return int(book["on_lives" if variance.startswith("age_") else "contracts"])

    return [
        variance
        for variance, count in counts.most_common()
        if variance not in ("agrees", "unexplained") and 2 * count > could_move(variance)
    ]
