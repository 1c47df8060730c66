"""The close: who has sent what, what is wrong with it, and what each run changed."""

from decimal import Decimal

import duckdb

from income_value.explorer.pages import (
    Asked,
    Columns,
    Link,
    NotFoundError,
    Page,
    Row,
    Table,
    Text,
    Tile,
    href,
    table_of,
)
from income_value.explorer.site import Reading, Site
from income_value.explorer.views.owners import (
    as_relation,
    contract_link,
    figures_of,
    page_of,
)
from income_value.jobs.history.diff import difference
from income_value.reports.amounts import exact_dollars
from income_value.reports.cautions import in_words, of_doubts, of_missing_carriers
from income_value.reports.figures import Figures
from income_value.sql_text import literal
from income_value.warehouse.history.adoption import read_ledger
from income_value.warehouse.history.facts import LOAD

_DATES_SHOWN = 6
_MOST_DIFFERENCES = 10_000
_CONTRACT: Columns = {"contract_id": ("Contract", "text"), "carrier": ("Carrier", "text")}


class OfRun(Asked):
    id: Text


def close(site: Site, asked: Asked) -> Page:
    """Carriers by dates, with the date's doubts, rejected rows, corrections and reconciliation."""
    with site.reading(asked.as_of) as reading:
        figures, page = figures_of(site, reading), page_of(reading, "The close")
        page.cautions = [*of_doubts(figures), *of_missing_carriers(figures)]
        page.tables = [_carriers(asked, reading, figures), *_findings(asked, reading, figures)]
        if figures.is_whole_book and not reading.is_snapshot:
            page.tables.append(_runs(asked, reading))
        return page


def _carriers(asked: Asked, reading: Reading, figures: Figures) -> Table:
    days = [x for x in reading.dates if x <= reading.as_of][::-1][:_DATES_SHOWN]
    by_date = ", ".join(
        f"""sum(income_value) filter (valuation_date = '{x}') as "{x}" """ for x in days
    )
    rows = reading.connection.sql(
        f"""
        select carrier, {_state(figures)} as state, {by_date}
        from {figures.models.ref("fct_positions")}
        where valuation_date between '{days[-1]}' and '{days[0]}' and {figures.is_ours}
        group by carrier
        """
    )
    columns: Columns = {
        "carrier": ("Carrier", "text"),
        "state": ("Its file", "text"),
        **{str(x): (f"{x.day} {x:%b %Y}", "money") for x in days},
    }
    note = "What each carrier's contracts count for. A dash is a date with none."
    return table_of(asked, "carriers", "Carriers by date", rows, columns, "carrier", note=note)


def _state(figures: Figures) -> str:
    """As SQL: where a carrier stands on the date."""
    states = {
        x["carrier"]: ("Partial" if x["is_part"] else "Late") + ", carried" * x["is_carried"]
        for x in figures.missing_carriers()
    }
    for carrier, doubts in figures.doubts().items():
        states[carrier] = "Accepted" if all(x.accepted for x in doubts) else "In doubt"
    cases = " ".join(f"when carrier = {literal(x)} then {literal(y)}" for x, y in states.items())
    return f"case {cases} when max(valuation_date) = '{figures.as_of}' then 'Loaded' end"


def _findings(asked: Asked, reading: Reading, figures: Figures) -> list[Table]:
    def table(name: str, title: str, query: str, columns: Columns, sort: str) -> Table:
        def link(row: Row) -> str | None:
            return contract_link(reading, row) if row["contract_id"] else None

        return table_of(
            asked,
            name,
            title,
            reading.connection.sql(query),
            _CONTRACT | columns,
            sort,
            link,
            size=10,
        )

    def of_ours(mart: str) -> str:
        rows = f"from (from {figures.models.ref(mart)} where valuation_date = '{reading.as_of}')"
        confined = f"{rows} semi join {figures.contracts} using (carrier, contract_id)"
        return rows if figures.is_whole_book else confined

    # A row's place, or a duplicate's count, tells of the whole file.
    place: Columns = {"source_file": ("File", "text"), "source_row": ("Row", "count")}
    return [
        table(
            "doubts",
            "Contracts behind the doubts",
            of_ours("doubted_contracts"),
            {"check_name": ("Check", "text")},
            "carrier",
        ),
        table(
            "rejections",
            "Rejected rows",
            f"from {figures.gaps} where reasons is not null",
            {"reasons": ("Why", "text"), **(place if figures.is_whole_book else {})},
            "carrier",
        ),
        table(
            "corrections",
            "Corrections",
            of_ours("fct_corrections"),
            {
                "column_name": ("Column", "text"),
                "sent_cell": ("Sent", "text"),
                "used_cell": ("Used", "text"),
                "reason": ("Reason", "text"),
            },
            "carrier",
        ),
        table(
            "reconciliation",
            "Carriers' own values that differ from ours",
            "select *, abs(difference) as size, replace(likely_cause, '_', ' ') as cause "
            f"{of_ours('fct_reconciliation')} where size != 0",
            {
                "size": ("Apart by", "money"),
                "income_value": ("Ours", "money"),
                "reported_value": ("Theirs", "money"),
                "cause": ("Likely cause", "text"),
            },
            "-size",
        ),
    ]


def _runs(asked: Asked, reading: Reading) -> Table:
    ledger = read_ledger(reading.connection)
    runs = [
        {
            "run_id": x.run_id,
            "run": x.run_id[:8],
            "changed_at": f"{x.changed_at:%Y-%m-%d %H:%M:%S}",
            "action": x.action + ", since undone" * (x.run_id in ledger.undone),
            "valuation_date": x.valuation_date,
            "carriers": x.carriers[0] if len(x.carriers) == 1 else f"{len(x.carriers)} carriers",
            "reason": x.reason or "",
        }
        for x in ledger.changes[::-1]
        if x.subject == LOAD
    ]
    columns: Columns = {
        "run": ("Run", "text"),
        "changed_at": ("When (UTC)", "text"),
        "action": ("Action", "text"),
        "valuation_date": ("For", "date"),
        "carriers": ("Carriers", "text"),
        "reason": ("Reason", "text"),
    }
    rows = as_relation(reading.connection, runs, ["run_id", *columns])
    return table_of(
        asked, "runs", "Runs", rows, columns, link=lambda x: href("run", id=x["run_id"]), size=10
    )


def run(site: Site, asked: OfRun) -> Page:
    """What a run changed, by advisor and by contract. It is of the whole book."""
    if site.distributor is not None:
        raise NotFoundError("A run is of the whole book, which is not shown here.")
    with site.turn() as warehouse:
        found = difference(warehouse, run_id=asked.id, most_contracts=_MOST_DIFFERENCES)
    day, change = found.valuation_date, found.change
    page = Page(
        title=f"Run {change.run_id[:8]}", subtitle=f"The {change.action} for {in_words(day)}"
    )
    page.above = [Link(label="The close", href=href("close"))]
    page.notices = [f"Tables and settings: {'; '.join(found.choices)}."] * bool(found.choices)
    total = sum((x["difference"] for x in found.kinds), Decimal("0.00"))
    page.tiles = [Tile(name="difference", label="Change in value", value=total, kind="change")]
    for x in found.kinds:
        label, amount = f"Contracts {x['change']}", exact_dollars(x["difference"], signed=True)
        page.tiles.append(
            Tile(name=x["change"], label=label, value=x["contracts"], kind="count", note=amount)
        )
    of_advisors: Columns = {
        "advisor_id": ("Advisor", "text"),
        "difference": ("Difference", "change"),
        "distributor": ("Firm", "text"),
        "contracts": ("Contracts", "count"),
    }
    of_contracts: Columns = _CONTRACT | {
        "difference": ("Difference", "change"),
        "value_before": ("Before", "money"),
        "value_after": ("After", "money"),
        "what_changed": ("What changed", "text"),
    }
    is_cut = sum(x["contracts"] for x in found.kinds) > _MOST_DIFFERENCES
    note = f"The largest {_MOST_DIFFERENCES:,}. `diff --out` writes them all." if is_cut else None
    with duckdb.connect() as scratch:
        advisors = as_relation(scratch, found.advisors, of_advisors)
        contracts = as_relation(scratch, found.contracts, of_contracts)
        page.tables = [
            table_of(asked, "advisors", "By advisor", advisors, of_advisors, size=10),
            table_of(
                asked,
                "contracts",
                "By contract",
                contracts,
                of_contracts,
                note=note,
                link=lambda x: href(
                    "contract", carrier=x["carrier"], id=x["contract_id"], as_of=day
                ),
            ),
        ]
    return page
