"""Runs the study. It only reads, so it follows every undo and withdrawal at once."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, fields
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection

from income_value.errors import InputError
from income_value.feeds.exports import write_table
from income_value.jobs.deaths import GROUPINGS, USUAL_TABLES
from income_value.jobs.deaths.ratios import Ratio, ratio_of
from income_value.warehouse.direct_build import DirectBuild, models_over
from income_value.warehouse.history.adoption import read_ledger
from income_value.warehouse.history.facts import Facts
from income_value.warehouse.history.stored import scopes_query
from income_value.warehouse.load_checks import read_doubts
from income_value.warehouse.sql import records, rows_of
from income_value.warehouse.store import open_for_reading, require_history

_HERE = Path(__file__).parent


@dataclass(frozen=True)
class Experience:
    """One group against one table. Amounts are of annual income."""

    group: dict[str, str | int]  # empty for the total
    mortality_table: str
    improvement_scale: str
    lives: int
    life_years: float
    deaths: int
    unexplained_exits: int
    expected_deaths: float
    by_count: Ratio | None
    amount_of_deaths: Decimal
    amount_of_exits: Decimal
    expected_amount: Decimal
    by_amount: Ratio | None


@dataclass(frozen=True)
class Caveats:
    """What the study could not see, and what may bend it."""

    contracts_without_lives: int
    contracts_without_terms: int
    dead_when_first_sent: int
    lives_out_of_sight: int  # sent lately only as a rejected row, or as a value
    deaths_reported_late: int  # after a load that had the person alive
    longest_delay_days: int | None
    carriers_with_exits_but_no_deaths: list[str]
    loads_in_doubt: list[str]


@dataclass(frozen=True)
class Study:
    first_day: date
    last_day: date
    confidence_pct: float
    totals: list[Experience]
    groups: list[Experience]
    caveats: Caveats


def study_deaths(
    warehouse: Path,
    first_day: date | None = None,
    last_day: date | None = None,
    by: Sequence[str] = (),
    tables: Sequence[str] = USUAL_TABLES,
    confidence_pct: float = 95,
    csv_path: Path | None = None,
    out: Path | None = None,
) -> Study:
    """Every figure goes to `out` in the format of its ending, and to `csv_path` as CSV."""
    if unknown := set(by) - set(GROUPINGS):
        raise InputError(f"Deaths are grouped by {', '.join(GROUPINGS)}, not {min(unknown)}.")
    if not 50 <= confidence_pct < 100:
        raise InputError(f"The confidence is a percentage such as 95, not {confidence_pct:g}.")
    if first_day and last_day and last_day < first_day:
        raise InputError(f"The period ends on {last_day}, before it starts on {first_day}.")
    columns = [name.replace("-", "_") for name in dict.fromkeys(by)]
    with open_for_reading(warehouse) as connection:
        require_history(connection)
        facts = read_ledger(connection).facts
        history = {
            "int_history__loads": "marts.carrier_loads",
            "int_history__scopes": f"({scopes_query(facts)})",
        }
        models = models_over(connection, history)
        tables = _known_tables(connection, models, tables)
        connection.execute(f"create temp table lives as from {models.ref('int_lives')}")
        first_day, last_day = _period(connection, first_day, last_day)

        def experience(by: list[str]) -> list[Experience]:
            rows = connection.sql(
                models.render(_HERE / "experience.sql", by=by),
                params={"first_day": first_day, "last_day": last_day, "tables": tables},
            )
            return [_experience(row, by, confidence_pct / 100) for row in rows_of(rows)]

        study = Study(
            first_day,
            last_day,
            confidence_pct,
            experience([]),
            experience(columns) if columns else [],
            _caveats(connection, models, facts, first_day, last_day),
        )
    for path, file_format in [(csv_path, "csv"), (out, None)]:
        if path:
            rows = [_flat(row, columns, study) for row in (*study.groups, *study.totals)]
            write_table(pa.Table.from_pylist(rows), path, file_format)
    return study


def _known_tables(
    connection: DuckDBPyConnection, models: DirectBuild, tables: Sequence[str]
) -> list[str]:
    query = f"select upper(mortality_table), mortality_table from {models.ref('mortality_tables')}"
    known = dict(connection.execute(query).fetchall())
    for table in tables:
        if table.upper() not in known:
            raise InputError(
                f'There is no mortality table "{table}". Choose from {", ".join(known.values())}.'
            )
    return [known[table.upper()] for table in tables]


def _period(
    connection: DuckDBPyConnection, first_day: date | None, last_day: date | None
) -> tuple[date, date]:
    """The one asked for, cut to the days on which someone was watched."""
    first_day, last_day = first_day or date.min, last_day or date.max
    [(earliest, latest, is_any)] = connection.execute(
        "select min(starts_on), max(ends_on), bool_or(starts_on <= $2 and ends_on >= $1) "
        "from lives where starts_on <= ends_on",
        [first_day, last_day],
    ).fetchall()
    if earliest is None:
        raise InputError(
            "No living annuitant is in two loads yet. The study needs a carrier's terms, "
            "not only its values, on at least two dates."
        )
    if not is_any:
        raise InputError(
            f"Nobody was watched in that period. The history runs from {earliest} to {latest}."
        )
    return max(first_day, earliest), min(last_day, latest)


def _experience(row: dict[str, Any], by: list[str], confidence: float) -> Experience:
    amounts = ("amount_of_deaths", "amount_of_exits", "expected_amount", "amount_variance")
    died, exited, expected_amount, variance = (float(row[name]) for name in amounts)
    return Experience(
        {name: row[name] for name in by},
        row["mortality_table"],
        row["improvement_scale"],
        row["lives"],
        round(row["life_years"], 6),
        row["deaths"],
        row["exits"],
        round(row["expected"], 6),
        ratio_of(row["deaths"], row["exits"], row["expected"], row["expected"], confidence),
        row["amount_of_deaths"],
        row["amount_of_exits"],
        Decimal(f"{expected_amount:.2f}"),
        ratio_of(died, exited, expected_amount, variance, confidence),
    )


def _caveats(
    connection: DuckDBPyConnection,
    models: DirectBuild,
    facts: Facts,
    first_day: date,
    last_day: date,
) -> Caveats:
    [counts] = records(connection, models.render(_HERE / "caveats.sql"), first_day, last_day)
    doubted = (
        f"{doubt.carrier} on {doubt.valuation_date}"
        for doubt in read_doubts(connection, facts)
        if not doubt.accepted
    )
    return Caveats(**counts, loads_in_doubt=list(dict.fromkeys(doubted)))


def _flat(row: Experience, columns: list[str], study: Study) -> dict[str, object]:
    flat: dict[str, object] = {name: str(row.group.get(name, "all")) for name in columns}
    for name, value in asdict(row).items():
        if name in ("by_count", "by_amount"):
            flat |= {f"{x.name}_{name}": value and value[x.name] for x in fields(Ratio)}
        elif name != "group":
            flat[name] = value
    return flat | {x: getattr(study, x) for x in ("first_day", "last_day", "confidence_pct")}
