"""The checks of a load by name, and the doubts that they have raised."""

from dataclasses import dataclass, replace
from datetime import date

from duckdb import DuckDBPyConnection

from income_value.warehouse.history.facts import ACCEPTANCE, Facts, Slot
from income_value.warehouse.sql import has_table

# The models in models/intermediate/checks make these, and docs/checks.md describes them.
LOAD_CHECKS = (
    *(
        "other_carrier",
        "carrier_name",
        "replacement",
        "valuation_date",
        "rejections",
        "exits",
        "contract_count",
    ),
    *(
        "payments",
        "birth_dates",
        "genders",
        "options",
        "owners",
        "value",
        "reported_value",
        "new_business",
    ),
    *("premiums", "premium_outliers", "typical_income", "distributor_names"),
)


@dataclass(frozen=True)
class Doubt:
    """A check that a load has failed."""

    valuation_date: date
    carrier: str
    check_name: str
    message: str
    accepted: str | None = None  # the reason

    @property
    def slot(self) -> Slot:
        """An acceptance holds for these very figures, so another file is judged afresh."""
        return Slot(ACCEPTANCE, self.valuation_date, f"{self.carrier}: {self.message}")


def read_doubts(connection: DuckDBPyConnection, facts: Facts) -> list[Doubt]:
    """Those of a warehouse or a build."""
    if not has_table(connection, "marts", "load_checks"):
        return []
    rows = connection.execute(
        "select valuation_date, carrier, check_name, message from marts.load_checks "
        "where not passed order by valuation_date, carrier, list_position(?, check_name)",
        [list(LOAD_CHECKS)],
    ).fetchall()
    doubts = [Doubt(*row) for row in rows]
    return [replace(doubt, accepted=facts.get(doubt.slot)) for doubt in doubts]
