"""Gives the models of fees their inputs, over a warehouse."""

import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from datetime import date

from duckdb import DuckDBPyConnection

from income_value.feeds.tables.checked_tables import Rows
from income_value.jobs.documents.households import awaited_contracts
from income_value.jobs.documents.periods import Period
from income_value.warehouse.direct_build import DirectBuild, models_over
from income_value.warehouse.history.facts import Facts
from income_value.warehouse.issued import LINES, PENDING, Bill
from income_value.warehouse.landing import text_table
from income_value.warehouse.later_marts import contract_events


@dataclass(frozen=True)
class FeeSources:
    """A warehouse as it is, or as a change is about to leave it."""

    connection: DuckDBPyConnection
    facts: Facts
    doubted: Collection[tuple[date, str]]  # the loads whose doubts have not been accepted
    carriers: Collection[str]  # that the project expects
    marts: Mapping[str, str] = field(default_factory=dict)  # what to read in place of some

    def month_ends(self) -> dict[date, date]:
        """The valuation date that stands for each."""
        models = models_over(self.connection, self.marts)
        return dict(models.select("int_month_ends").fetchall())

    def billable_month_ends(self) -> set[date]:
        """Those that have the statements marts."""
        lines = models_over(self.connection, self.marts).select("fct_statement_lines")
        built = {day for (day,) in lines.select("valuation_date").distinct().fetchall()}
        return {end for end, day in self.month_ends().items() if day in built}


def fee_models(
    sources: FeeSources,
    bills: Sequence[Bill],
    since: date = date.min,
    issuing: Mapping[str, object] | None = None,
) -> DirectBuild:
    """An issued bill is worked out again if it reaches to `since`, and still has all its values."""
    connection, billable = sources.connection, sources.billable_month_ends()
    wanted = [
        x for x in bills if set(x.month_ends) <= billable and Period.parse(x.period).end >= since
    ]
    first = min((Period.parse(x.period).previous.start for x in wanted), default=date.max)
    dates = [day for day in sources.month_ends().values() if day >= first]
    awaited = awaited_contracts(connection, sources.facts, dates, sources.carriers)
    tables: dict[str, Rows] = {
        "bills": [asdict(x) | {"is_wanted": x in wanted} for x in bills],
        "doubted_loads": [{"valuation_date": day, "carrier": x} for day, x in sources.doubted],
        "awaited_contracts": [x._asdict() for x in awaited],
        "issuing": [dict(issuing)] if issuing else [],
    }
    given = dict(sources.marts)
    if "fct_contract_events" not in given:
        given["fct_contract_events"] = contract_events(connection)
    for name in filter(tables.get, tables):
        connection.register(name, text_table(tables[name]))
        given[f"raw.{name}"] = name
    return models_over(connection, given, anew=("fct_fees_owed", PENDING, LINES))


def as_json(rows: Rows | None) -> str | None:
    """A table of shares or trails, as a bill keeps it."""
    if rows is None:
        return None
    kept = [{name: x for name, x in row.items() if name != "place"} for row in rows]
    return json.dumps(kept, default=str)
