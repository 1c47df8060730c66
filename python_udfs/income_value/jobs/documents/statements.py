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
from income_value.jobs.documents import households
from income_value.jobs.documents.households import Awaited, Branding
from income_value.jobs.progress import Progress
from income_value.reports.documents.statement import statement
from income_value.reports.documents.typesetting import typesetting
from income_value.warehouse.direct_build import models_over
from income_value.warehouse.marts import read_marts
from income_value.warehouse.sql import has_table, no_rows
from income_value.warehouse.store import (
    one_of_dates,
    open_for_reading,
    require_history,
    valuation_dates,
)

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
    with open_for_reading(warehouse) as connection:
        require_history(connection)
        dates = valuation_dates(connection)
        as_of = one_of_dates(dates, request.as_of)
        households.require_statement_marts(connection, [as_of])
        advisors = _advisors_by_household(connection, as_of)
        everyone = households.by_distributor(advisors)
        distributor = request.distributor and households.distributor_named(
            request.distributor, everyone
        )
        chosen = _chosen(advisors, distributor, request, progress)
        rows = _figures(connection, chosen, [x for x in dates if x <= as_of], request, progress)
        awaited = households.awaited_contracts(connection, [as_of], request.carriers, progress)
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
            statement(row, as_of, headings[row["distributor"]], request.disclosure)
            for batch in rows.to_batches(1_000)
            for row in batch.to_pylist()
        )
        households.write_pdfs(folder, paths, documents, typesetter, progress)
    if not (request.advisor or request.household):
        households.remove(folder.stale(set(paths), distributor), progress)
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


def _advisors_by_household(
    warehouse: DuckDBPyConnection, as_of: date
) -> dict[tuple[str, str], list[str]]:
    rows = warehouse.execute(
        "select distributor, household_id, list(distinct advisor_id) "
        "from marts.fct_statement_contracts where valuation_date = ? group by all",
        [as_of],
    ).fetchall()
    return {(distributor, household): advisors for distributor, household, advisors in rows}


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


def _figures(
    warehouse: DuckDBPyConnection,
    chosen: list[tuple[str, str]],
    dates: list[date],
    request: StatementRequest,
    progress: Progress,
) -> pa.Table:
    *earlier, as_of = dates
    if request.since and request.since not in earlier:
        raise InputError(f"--since {request.since} is not a valuation date before {as_of}.")
    since = request.since or max(earlier, default=as_of)
    movements = no_rows(read_marts()["fct_value_movements"].types)
    missing = _dates_without_movements(warehouse, [x for x in dates if x > since])
    if not missing and since < as_of:
        movements = "marts.fct_value_movements"
    elif missing:
        progress.notice(
            f"{missing[0]} has no movements, so the statements do not say why values moved. "
            f"`income-value rebuild --as-of {missing[0]} --with movements` builds them."
        )
    loads = set() if request.despite_doubts else households.loads_in_doubt(warehouse)
    doubted = [dict(zip(_DOUBTED.names, load, strict=True)) for load in loads]
    if doubts := sorted(x["carrier"] for x in doubted if x["loaded_on"] == as_of):
        progress.notice(f"The values of {', '.join(map(str, doubts))} are in doubt, and marked so.")
    distributors, ids = zip(*chosen, strict=True)
    warehouse.register("chosen", pa.table({"distributor": distributors, "household_id": ids}))
    warehouse.register("doubted", pa.Table.from_pylist(doubted, _DOUBTED))
    month_ends = list({(day.year, day.month): day for day in dates}.values())
    events = models_over(warehouse).ref("fct_contract_events")
    then = {"fct_contract_events": f"(from {events} where known_on <= '{as_of}')"}
    return warehouse.sql(
        models_over(warehouse, then).render(
            Path(__file__).with_suffix(".sql"), movements=movements
        ),
        params={"as_of": as_of, "since": since, "history": month_ends[-_MONTHS_CHARTED:]},
    ).to_arrow_table()


def _dates_without_movements(warehouse: DuckDBPyConnection, dates: list[date]) -> list[date]:
    if not has_table(warehouse, "marts", "fct_value_movements"):
        return dates
    query = "from marts.fct_value_movements where valuation_date = ? limit 1"
    return [day for day in dates if not warehouse.execute(query, [day]).fetchall()]
