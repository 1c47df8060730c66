"""What statements and invoices share: whose they are, their letterheads, and writing them out."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import NamedTuple

from duckdb import DuckDBPyConnection

from income_value.errors import InputError
from income_value.feeds.distributor_files import UNASSIGNED
from income_value.feeds.document_folders import DocumentFolder
from income_value.feeds.letterheads import WORDING_COLUMNS, read_letterheads
from income_value.feeds.tables.reader import ReadOptions
from income_value.jobs.progress import Progress
from income_value.reports.documents.typesetting import Document, Letterhead, Typesetter
from income_value.reports.gaps import gaps_on, never_sent_notice
from income_value.warehouse.dbt_marts import is_behind
from income_value.warehouse.direct_build import models_over
from income_value.warehouse.history.facts import Facts
from income_value.warehouse.load_checks import read_doubts
from income_value.warehouse.names import name_key as name_key
from income_value.warehouse.sql import has_table
from income_value.wording import unknown


@dataclass(frozen=True)
class Branding:
    """A table for every distributor; or, where the documents are of one, its own details."""

    letterheads: Path | None = None
    firm_name: str | None = None
    logo: Path | None = None
    households: Path | None = None  # their names and addresses
    advisors: Path | None = None  # their names


class Awaited(NamedTuple):
    """A contract that the roster names, of a carrier that has never sent a file."""

    valuation_date: date
    distributor: str
    household_id: str
    carrier: str
    contract_id: str


def distributor_named(name: str, distributors: Collection[str]) -> str:
    if name in distributors:
        return name
    if found := next((x for x in distributors if name_key(x) == name_key(name)), None):
        return found
    raise InputError(unknown(name, "a distributor with households here", sorted(distributors)))


def require_statement_marts(warehouse: DuckDBPyConnection, dates: Iterable[date]) -> None:
    """They must be there, and stand on the same loads as the positions."""
    mart, totals = "fct_statement_contracts", "count(income_value), sum(income_value)"
    is_there = has_table(warehouse, "marts", mart)
    for day in dates:
        if not is_there or is_behind(warehouse, mart, "fct_positions", totals, day):
            raise InputError(
                f"The statements marts of {day} are not built. Run `income-value rebuild --as-of "
                f"{day} --with statements`, or under dbt build the group `statements`."
            )


def loads_in_doubt(connection: DuckDBPyConnection, facts: Facts) -> set[tuple[date, str]]:
    doubts = read_doubts(connection, facts)
    return {(x.valuation_date, x.carrier) for x in doubts if not x.accepted}


def awaited_contracts(
    warehouse: DuckDBPyConnection, facts: Facts, dates: Iterable[date], expected: Collection[str]
) -> list[Awaited]:
    found = []
    for day in dates:
        if carriers := facts.never_sent(expected, day):
            models = models_over(warehouse)
            whose = [
                models.macro("or_unassigned", "distributor"),
                models.macro("statement_household"),
            ]
            listed = gaps_on(warehouse, models, day, carriers).filter("gap = 'awaited'")
            rows = listed.select(", ".join([*whose, "carrier", "contract_id"])).order("all")
            found += [Awaited(day, *row) for row in rows.fetchall()]
    return found


def note_awaited_carriers(
    facts: Facts, dates: Iterable[date], expected: Collection[str], progress: Progress
) -> None:
    """Whether or not a roster names their contracts."""
    latest = {x: day for day in dates for x in facts.never_sent(expected, day)}
    for carrier, day in latest.items():
        progress.notice(never_sent_notice(carrier, day))


def by_distributor(households: Iterable[tuple[str, str]]) -> dict[str, set[str]]:
    distributors = defaultdict(set)
    for distributor, household in households:
        distributors[distributor].add(household)
    return distributors


def require_one_distributor(distributors: Collection[str], option: str) -> None:
    if len(distributors) > 1:
        raise InputError(
            f"{option} is one firm's, and these documents are of {len(distributors)}. "
            "Give --distributor."
        )


def headings(
    branding: Branding, distributors: Collection[str], typesetter: Typesetter, progress: Progress
) -> dict[str, Document]:
    given = {}
    if branding.letterheads:
        rows = read_letterheads(branding.letterheads, ReadOptions(notify=progress.notice))
        given = {name_key(row["distributor"]): row for row in rows}
        if plain := sorted(x for x in distributors if name_key(x) not in given):
            progress.notice(f'{len(plain):,} firms have no letterhead, such as "{plain[0]}".')
    if branding.firm_name or branding.logo:
        require_one_distributor(distributors, "--logo" if branding.logo else "--firm-name")
    found = {}
    for distributor in distributors:
        row = given.get(name_key(distributor), {})
        name = row.get("name") or ("Your annuities" if distributor == UNASSIGNED else distributor)
        logo = branding.logo or row.get("logo")
        letterhead = Letterhead(branding.firm_name or name, row.get("contact"), logo)
        words = {name: row.get(name) for name in WORDING_COLUMNS}
        found[distributor] = typesetter.heading(letterhead) | words
    for logo in typesetter.logos_with_html():
        progress.notice(f"The logo {logo} has text in HTML, which is not drawn. Save it as PNG.")
    return found


def write_pdfs(
    folder: DocumentFolder,
    paths: Collection[Path],
    documents: Iterable[Document],
    typesetter: Typesetter,
    progress: Progress,
) -> None:
    for done, (path, pdf) in enumerate(zip(paths, typesetter.pdfs(documents), strict=True), 1):
        with folder.writing(path) as partial:
            partial.write_bytes(pdf)
        progress.advance(done, len(paths))
    if unusual := typesetter.unusual_characters():
        progress.notice(
            f"Characters such as {' '.join(unusual[:5])} print only where this machine has a font "
            "for them. Look at those documents before you send them."
        )


def remove(stale: Iterable[Path], progress: Progress) -> None:
    for path in list(stale):
        path.unlink()
        progress.notice(f"Removed {path}, which is out of date.")
