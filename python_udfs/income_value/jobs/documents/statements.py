"""Writes a PDF statement for each household."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

import pyarrow as pa
from duckdb import DuckDBPyConnection

from income_value.errors import InputError
from income_value.feeds.document_folders import DocumentFolder
from income_value.feeds.tables.reader import ReadOptions
from income_value.jobs.documents import households
from income_value.jobs.documents.addressing import Directory
from income_value.jobs.documents.households import Awaited, Branding
from income_value.jobs.history.earlier_positions import create_earlier_positions
from income_value.jobs.progress import Progress
from income_value.reports.documents.statement import MOVEMENTS, statement
from income_value.reports.documents.typesetting import typesetting
from income_value.warehouse.direct_build import DirectBuild, models_over
from income_value.warehouse.history.adoption import read_ledger
from income_value.warehouse.later_marts import contract_events
from income_value.warehouse.marts import read_marts
from income_value.warehouse.sql import has_table, no_rows
from income_value.warehouse.store import (
    one_of_dates,
    open_for_reading,
    require_history,
    valuation_dates,
)

_HERE = Path(__file__).parent
_MONTHS_CHARTED = 12
_DOUBTED = pa.schema({"loaded_on": pa.date32(), "carrier": pa.string()})


@dataclass(frozen=True)
class StatementRequest:
    out: Path
    as_of: date | None = None
    since: date | None = None  # from which the value's movement runs; else the date before
    distributor: str | None = None
    advisor: str | None = None
    household: str | None = None
    disclosure: str | None = None  # in place of the distributor's statement rule's
    despite_doubts: bool = False
    branding: Branding = field(default_factory=Branding)
    carriers: Collection[str] = ()  # that the project expects


def write_statements(warehouse: Path, request: StatementRequest, progress: Progress) -> list[Path]:
    """The warehouse is let go before the first is typeset."""
    directory = Directory(request.branding, ReadOptions(notify=progress.notice))
    with open_for_reading(warehouse) as connection:
        require_history(connection)
        dates, ledger = valuation_dates(connection), read_ledger(connection)
        as_of = one_of_dates(dates, request.as_of)
        dates = [day for day in dates if day <= as_of]
        households.require_statement_marts(connection, [as_of])
        since = _opening_date(dates, request.since)
        models = models_over(connection, {"fct_contract_events": contract_events(connection)})
        addressees = _addressees(connection, models, dates, since)
        advisors = {
            (x["distributor"], x["household_id"]): x["advisor_ids"] for x in addressees.to_pylist()
        }
        everyone = households.by_distributor(advisors)
        distributor = request.distributor and households.distributor_named(
            request.distributor, everyone
        )
        chosen = set(_chosen(advisors, distributor, request, progress))
        connection.register("chosen", addressees.filter([key in chosen for key in advisors]))
        _create_movements(connection, models, [x for x in dates if x >= since], progress)
        create_earlier_positions(connection, ledger, since)
        doubted = (
            set() if request.despite_doubts else households.loads_in_doubt(connection, ledger.facts)
        )
        rows = _figures(connection, models, dates, since, doubted, progress)
        awaited = households.awaited_contracts(connection, ledger.facts, [as_of], request.carriers)
        households.note_awaited_carriers(ledger.facts, [as_of], request.carriers, progress)
    rows = _with_awaited_carriers(rows, awaited)

    folder = DocumentFolder(request.out, f"statement_{as_of}", everyone)
    all_paths, distributors = folder.pdfs(), {name for name, _ in chosen}
    keys = zip(rows["distributor"].to_pylist(), rows["household_id"].to_pylist(), strict=True)
    paths = [all_paths[key] for key in keys]
    folder.require_ours(paths)
    if request.disclosure:
        households.require_one_distributor(distributors, "--disclosure")
    with typesetting("statement.typ") as typesetter:
        headings = households.headings(request.branding, distributors, typesetter, progress)
        documents = (
            statement(
                row,
                as_of,
                headings[row["distributor"]],
                request.disclosure,
                directory.addressee(row["distributor"], row["household_id"], row["advisor_ids"]),
            )
            for batch in rows.to_batches(1_000)
            for row in batch.to_pylist()
        )
        households.write_pdfs(folder, paths, documents, typesetter, progress)
    if not (request.advisor or request.household):
        households.remove(folder.stale(set(paths), distributor), progress)
    directory.note_gaps(chosen, progress)
    marks = rows.select(["is_complete", "awaited_carriers"]).to_pylist()
    if incomplete := sum(bool(x["awaited_carriers"]) or not x["is_complete"] for x in marks):
        progress.notice(f"{incomplete:,} statements are marked as incomplete.")
    return paths


def _with_awaited_carriers(rows: pa.Table, awaited: list[Awaited]) -> pa.Table:
    carriers = defaultdict(set)
    for x in awaited:
        carriers[x.distributor, x.household_id].add(x.carrier)
    keys = zip(rows["distributor"].to_pylist(), rows["household_id"].to_pylist(), strict=True)
    names = pa.array([sorted(carriers.get(key, ())) for key in keys], pa.list_(pa.string()))
    return rows.append_column("awaited_carriers", names)


def _opening_date(dates: list[date], since: date | None) -> date:
    *earlier, as_of = dates
    if since and since not in earlier:
        raise InputError(f"--since {since} is not a valuation date before {as_of}.")
    return since or max(earlier, default=as_of)


def _addressees(
    warehouse: DuckDBPyConnection, models: DirectBuild, dates: list[date], since: date
) -> pa.Table:
    """A quarter's last statement also goes to those who left earlier in it."""
    as_of, billed_since = dates[-1], since
    if as_of.month % 3 == 0:
        start = as_of.replace(month=as_of.month - 2, day=1)
        billed_since = min(since, max((day for day in dates if day < start), default=dates[0]))
    query = models.render(_HERE / "addressees.sql")
    return warehouse.sql(
        query, params={"as_of": as_of, "billed_since": billed_since}
    ).to_arrow_table()


def _chosen(
    advisors: dict[tuple[str, str], list[str]],
    distributor: str | None,
    request: StatementRequest,
    progress: Progress,
) -> list[tuple[str, str]]:
    chosen = [
        key
        for key, ids in advisors.items()
        if distributor in (None, key[0]) and request.household in (None, key[1])
        if request.advisor in (None, *ids)
    ]
    asked = [("advisor", request.advisor), ("household", request.household)]
    whose = " and ".join(f'{what} "{name}"' for what, name in asked if name is not None)
    if not chosen:
        raise InputError(f"That date has no contract{f' of {whose}' if whose else ''}.")
    if whose and len(distributors := sorted({name for name, _ in chosen})) > 1:
        raise InputError(f"{' and '.join(distributors[:2])} each have {whose}. Give --distributor.")
    if request.advisor is None:
        return chosen
    own = [key for key in chosen if advisors[key] == [request.advisor]]
    if shared := sorted(set(chosen) - set(own)):
        why = (
            f"{len(shared):,} households are left out, since their statements would show another "
            f'advisor\'s contracts. Ask for one with --household alone, such as "{shared[0][1]}".'
        )
        if not own:
            raise InputError(why)
        progress.notice(why)
    return own


def _create_movements(
    warehouse: DuckDBPyConnection, models: DirectBuild, dates: list[date], progress: Progress
) -> None:
    """From the first of these dates to the last, or none if any of them lacks its movements."""
    movements = models.ref("fct_value_movements")
    if missing := _dates_without_movements(warehouse, dates[1:]):
        movements = no_rows(read_marts()["fct_value_movements"].types)
        progress.notice(
            f"{missing[0]} has no movements, so the statements do not say why values moved. "
            f"`income-value rebuild --as-of {missing[0]} --with movements` builds them."
        )
    query = models.render(_HERE / "movements.sql", movements=movements)
    warehouse.execute(
        f"create temp table movements as {query}", {"since": dates[0], "as_of": dates[-1]}
    )


def _figures(
    warehouse: DuckDBPyConnection,
    models: DirectBuild,
    dates: list[date],
    since: date,
    doubted: Collection[tuple[date, str]],
    progress: Progress,
) -> pa.Table:
    as_of = dates[-1]
    if doubts := sorted(carrier for day, carrier in doubted if day == as_of):
        progress.notice(f"The values of {', '.join(doubts)} are in doubt, and marked so.")
    loads = [dict(zip(_DOUBTED.names, load, strict=True)) for load in doubted]
    warehouse.register("doubted", pa.Table.from_pylist(loads, _DOUBTED))
    month_ends = list({(day.year, day.month): day for day in dates}.values())
    return warehouse.sql(
        models.render(_HERE / "statements.sql", parts=list(MOVEMENTS)),
        params={"as_of": as_of, "since": since, "history": month_ends[-_MONTHS_CHARTED:]},
    ).to_arrow_table()


def _dates_without_movements(warehouse: DuckDBPyConnection, dates: list[date]) -> list[date]:
    if not has_table(warehouse, "marts", "fct_value_movements"):
        return dates
    query = "from marts.fct_value_movements where valuation_date = ? limit 1"
    return [day for day in dates if not warehouse.execute(query, [day]).fetchall()]
