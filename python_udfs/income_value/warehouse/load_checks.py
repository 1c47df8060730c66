"""The doubts that the checks of loads have raised."""

from dataclasses import dataclass, replace
from datetime import date

from duckdb import DuckDBPyConnection

from income_value.catalogue.checks import LOAD_CHECKS
from income_value.warehouse.history.facts import ACCEPTANCE, FactKey, Facts
from income_value.warehouse.sql import has_table

_CONTRACTS_NAMED = 3


@dataclass(frozen=True)
class Doubt:
    """A check that a load has failed."""

    valuation_date: date
    carrier: str
    check_name: str
    message: str
    accepted: str | None = None  # the reason
    contracts: tuple[str, ...] = ()  # the first few of those that raise it
    contract_count: int = 0

    @property
    def fact(self) -> FactKey:
        """An acceptance holds for these very figures, so another file is judged afresh."""
        return FactKey(ACCEPTANCE, self.valuation_date, f"{self.carrier}: {self.message}")

    slot = fact  # its released name


def read_doubts(
    connection: DuckDBPyConnection, facts: Facts, with_contracts: bool = False
) -> list[Doubt]:
    """Those of a warehouse or a build."""
    if not has_table(connection, "marts", "load_checks"):
        return []
    rows = connection.execute(
        "select valuation_date, carrier, check_name, message from marts.load_checks "
        "where not passed order by valuation_date, carrier, list_position(?, check_name)",
        [list(LOAD_CHECKS)],
    ).fetchall()
    named = _contracts_named(connection) if with_contracts else {}
    doubts = [
        Doubt(day, carrier, check, message, None, *named.get((day, carrier, check), ((), 0)))
        for day, carrier, check, message in rows
    ]
    return [replace(doubt, accepted=facts.get(doubt.fact)) for doubt in doubts]


def _contracts_named(
    connection: DuckDBPyConnection,
) -> dict[tuple[object, ...], tuple[tuple[str, ...], int]]:
    if not has_table(connection, "marts", "doubted_contracts"):
        return {}
    rows = connection.execute(
        "select valuation_date, carrier, check_name, min(contract_id, ?), count(*) "
        "from marts.doubted_contracts group by all",
        [_CONTRACTS_NAMED],
    ).fetchall()
    return {tuple(key): (tuple(first), count) for *key, first, count in rows}
