"""Writes a date's published values as POV, CSV, xlsx or Parquet."""

from collections.abc import Callable, Mapping
from contextlib import ExitStack
from dataclasses import dataclass
from datetime import date
from itertools import groupby
from pathlib import Path

from duckdb import DuckDBPyConnection, DuckDBPyRelation

from income_value.catalogue.groups import ROSTER
from income_value.errors import InputError
from income_value.feeds.distributor_files import file_stems, require_ours, stale_files
from income_value.feeds.exports import write_table
from income_value.feeds.outputs import other_than, replacing
from income_value.feeds.pov.layout import Field, Layout, read_layout
from income_value.feeds.pov.writer import QUALIFIER, Transmission, pov_records
from income_value.feeds.tables import checked_tables as fields
from income_value.feeds.tables.reader import ReadOptions
from income_value.warehouse.dbt_marts import is_published, require_positions
from income_value.warehouse.history.as_reported import AsReported
from income_value.warehouse.history.facts import TABLE, FactKey
from income_value.warehouse.load_checks import read_doubts
from income_value.warehouse.sql import identifier, literal
from income_value.warehouse.store import has_table, one_of_dates, open_for_reading
from income_value.wording import first_few

_NOT_EXPORTED = ("file_kind", "contract_status", "advisor_key", "owner_id")


@dataclass(frozen=True)
class ExportRequest:
    out: Path  # a file, or the folder that takes a file per distributor
    file_format: str
    per_distributor: bool = False
    as_of: date | None = None
    distributor: str | None = None
    carrier: str | None = None
    pov_layout: Path | None = None
    participants: Path | None = None
    run_id: str | None = None  # for the values as they stood after this run
    off_standard_as: str = QUALIFIER


def export_values(
    warehouse: Path, request: ExportRequest, notify: Callable[[str], None]
) -> dict[Path, int]:
    """Returns each file with its count of contracts. If one cannot be written, none is."""
    pov = _PovWriter(request) if request.file_format == "pov" else None
    with open_for_reading(warehouse) as connection, ExitStack() as outputs:
        marts = AsReported(connection, request.run_id)
        as_of = one_of_dates(marts.facts.dates(), request.as_of or marts.date)
        wanted = f"valuation_date = '{as_of}'"
        for column, name in [("carrier", request.carrier), ("distributor", request.distributor)]:
            wanted += f" and {column} = {literal(name)}" if name is not None else ""
        values = connection.sql(f"from {_values(connection, marts, as_of, request)} where {wanted}")
        counts = dict(values.aggregate("distributor, count(*)").order("1").fetchall())
        if not counts and request.carrier is None and request.distributor is None:
            raise InputError(
                f"{as_of} has no computed values. marts.fct_positions has the reported."
            )
        if not counts:
            raise InputError(f"No value of {as_of} is of that carrier and distributor.")

        files = {request.out: (values, sum(counts.values()))}
        if request.per_distributor:
            files = {
                request.out / f"{stem}_{as_of}.{request.file_format}": (
                    values.filter(f"distributor {'is null' if x is None else f'= {literal(x)}'}"),
                    counts[x],
                )
                for x, stem in file_stems(counts).items()
            }
        stale: list[Path] = []
        if request.per_distributor:
            for path in files:
                require_ours(path, as_of)
            if request.carrier is None and request.distributor is None:
                run_ids = [run_id for (run_id,) in values.unique("run_id").fetchall()]
                stale = other_than(stale_files(request.out, as_of, files, run_ids), files)
        for path, (rows, count) in files.items():
            ordered = rows.order("carrier, distributor, contract_id")
            if pov:
                pov.write(ordered, as_of, outputs.enter_context(replacing(path)))
            else:
                write_table(ordered, path, request.file_format, outputs, count)
        for notice in _caveats(connection, marts, wanted) + (pov.notices() if pov else []):
            notify(notice)
    for path in stale:
        path.unlink()
        notify(f"Removed {path}, an earlier export of this date.")
    return {path: count for path, (_, count) in files.items()}


def _values(
    connection: DuckDBPyConnection, marts: AsReported, as_of: date, request: ExportRequest
) -> str:
    """A roster says whose they are, so that no distributor's file has another's clients."""
    owners, on_date = "", f"valuation_date = '{as_of}'"
    rows = f"(from {marts['fct_income_values']} where {on_date}) as valued"
    # Plain dbt does not record whether it had a roster.
    may_have_roster = marts.facts.get(FactKey(TABLE, as_of, ROSTER)) or (
        has_table(connection, "marts", "fct_positions") and not is_published(connection)
    )
    if marts.date is None and may_have_roster:
        require_positions(connection, as_of)
        owners = "".join(
            f", held.{x} as {x}" for x in ("distributor", "advisor_id", "household_id")
        )
        held = f"(from marts.fct_positions where {on_date}) as held"
        rows += f" inner join {held} using (carrier, contract_id)"
    qualifier = f"if(is_standard_basis, value_qualifier, {literal(request.off_standard_as)})"
    values = f"(select valued.* replace ({qualifier} as value_qualifier{owners}) from {rows})"
    present = connection.sql(f"from {values}").columns
    has_own = (
        "own_columns" in present
        and connection.sql(f"from {values} where own_columns is not null limit 1").fetchall()
    )
    shown = [x for x in present if x not in _NOT_EXPORTED and (x != "own_columns" or has_own)]
    return f"(select {', '.join(map(identifier, shown))} from {values})"


def _caveats(connection: DuckDBPyConnection, marts: AsReported, wanted: str) -> list[str]:
    counted = {
        "{:,} rows were rejected on this date, and have no value to export.": (
            f"{marts['rejected_contracts']} where subject = 'income_value' and {wanted}"
        ),
        "{:,} of these values are NOT on the standard basis.": (
            f"{marts['fct_income_values']} where {wanted} and not is_standard_basis"
        ),
    }
    doubts = [] if marts.date else read_doubts(connection, marts.facts)
    if loads := [literal(f"{x.valuation_date} {x.carrier}") for x in doubts if not x.accepted]:
        counted["{:,} of these values are from loads in doubt; see `income-value status`."] = (
            f"marts.fct_income_values where {wanted} "
            f"and concat_ws(' ', valuation_date, carrier) in ({', '.join(loads)})"
        )
    return [
        caveat.format(count)
        for caveat, rows in counted.items()
        if (count := connection.sql(f"select count(*) from {rows}").fetchall()[0][0])
    ]


class _PovWriter:
    def __init__(self, request: ExportRequest) -> None:
        self._layout: Layout = read_layout(request.pov_layout)
        self._numbers = _read_participants(request.participants) if request.participants else None
        self._unnumbered: set[str] = set()

    def write(self, values: DuckDBPyRelation, as_of: date, path: Path) -> None:
        rows = values.select(
            "carrier, distributor, run_id, contract_id, income_value, value_qualifier"
        ).fetchall()
        headers = self._layout.records
        with path.open("w", encoding="ascii", newline="\n") as file:
            for (carrier, distributor, run_id), group in groupby(rows, key=lambda row: row[:3]):
                contracts = list(group)
                transmission = Transmission(
                    self._participant(carrier, headers["10"]["participant"]),
                    self._participant(distributor or "", headers["12"]["contra_participant"]),
                    run_id[:23],  # enough of it to find the run
                    as_of,
                    [row[3:5] for row in contracts],
                    {row[3] for row in contracts if row[5] != QUALIFIER},
                )
                file.writelines(f"{x}\n" for x in pov_records(transmission, self._layout))

    def notices(self) -> list[str]:
        names = sorted(self._unnumbered)
        return [
            f"The participant number is blank for {first_few(names)}. "
            "Give the numbers with --participants."
        ] * bool(names)

    def _participant(self, name: str, field: Field) -> str:
        if self._numbers and name in self._numbers:
            return self._numbers[name]
        if field.holds(name):
            return name
        if self._numbers is not None:
            raise InputError(f'The participants file has no number for "{name}".')
        self._unnumbered.add(name)
        return ""


def _read_participants(path: Path) -> Mapping[str, str]:
    columns = [fields.text("name"), fields.text("participant", "Participant Number")]
    rows = fields.checked_table(path, columns, ["name"], ReadOptions())
    return {row["name"]: row["participant"] for row in rows}
