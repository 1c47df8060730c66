"""The doubts that the checks of loads have raised."""

from dataclasses import dataclass, replace
from datetime import date

from duckdb import DuckDBPyConnection

from income_value.catalogue.checks import LOAD_CHECKS
from income_value.warehouse.history.facts import ACCEPTANCE, FactKey, Facts
from income_value.warehouse.sql import has_table


@dataclass(frozen=True)
class Doubt:
    """A check that a load has failed."""

    valuation_date: date
    carrier: str
    check_name: str
    message: str
    accepted: str | None = None  # the reason

    @property
    def fact(self) -> FactKey:
        """An acceptance holds for these very figures, so another file is judged afresh."""
        return FactKey(ACCEPTANCE, self.valuation_date, f"{self.carrier}: {self.message}")

    slot = fact  # its released name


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
    return [replace(doubt, accepted=facts.get(doubt.fact)) for doubt in doubts]
