"""Every option of a job. A `Job` is each of these parts, so a step takes the part that it needs."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from income_value.catalogue.groups import DISTRIBUTIONS, GROUPS, INDUSTRY, ROSTER, USUAL_MARTS
from income_value.catalogue.option import Option, Section, Table, option, options_of
from income_value.catalogue.rejection_limit import RejectionLimit
from income_value.catalogue.settings import SETTINGS, Settings
from income_value.wording import SUGGESTED_SPREAD

USUAL_WAREHOUSE = "income_value.duckdb"
DateOrder = Literal["month-first", "day-first"]


@dataclass(frozen=True)
class Access:
    """How a command may use the machine and the warehouse."""

    memory_limit: str | None = Section.WAREHOUSE.option(
        "Spill to disk to stay within this, such as 8GB. Default: 3GB.",
        metavar="SIZE",
        example="3GB",
    )
    wait_seconds: float | None = Section.WAREHOUSE.option(
        "Wait so many seconds for readers, or another run, to let go of the warehouse.",
        "--wait",
        metavar="SECONDS",
        limits=(0, 10**6),
        example="60",
        is_preset=True,
    )
    snapshot: tuple[Table, ...] = Section.WAREHOUSE.several(
        "Copies of the marts, written after every change, so that no dashboard holds the "
        "warehouse: a read-only DuckDB file, a folder of Parquet, a postgresql:// address, or a "
        "list of them.",
        flag=None,
        example="[snapshots/dashboard.duckdb, snapshots/parquet]",
    )


@dataclass(frozen=True)
class Market:
    """Where the rates come from. The seeds stand in for what is not given."""

    curves: tuple[Table, ...] = Section.RATES.several(
        "Income Annuity Yield Curves, as a table (curve_date, tenor_years, treasury_rate_pct, "
        "spread_pct) or as printed. Without any, the seed's curves serve.",
        "--curve",
        example="market/curves/*",
        is_preset=True,
    )
    audit_table: Table | None = Section.RATES.option(
        "The audit table that came with the curve, to check as well as the published one.",
        example="market/audit_{date}.csv",
    )
    treasury: tuple[Table, ...] = Section.RATES.several(
        "Treasury's Daily Par Yield Curve Rates, as downloaded.", example="market/treasury/*"
    )
    spreads_pct: tuple[float, ...] = Section.RATES.several(
        "Added to Treasury's rates: one spread, or one each for 1, 5, 10 and 30 years. "
        + SUGGESTED_SPREAD,
        "--spread",
        example="0.55",
    )
    cpi: Table | None = Section.RATES.option(
        "The CPI-U index by month, such as FRED's CPIAUCNS.", example="market/cpi.csv"
    )
    mortality_files: tuple[Path, ...] = Section.MORTALITY.several(
        "Your own table: the Society of Actuaries' XTbML or CSV, once for each gender, or a table "
        "of age, qx and gender.",
        "--mortality",
        example="market/mortality/*",
    )
    scale_files: tuple[Path, ...] = Section.MORTALITY.several(
        "Your own improvement scale, in the same forms.", "--scale", example="market/scales/*"
    )
    base_year: int | None = Section.MORTALITY.option(
        "The year that your own table is for.", metavar="YEAR", example="2012"
    )
    spread_history: tuple[Table, ...] = Section.RATES.several(
        "Spreads by date, in place of one for all: from_date and spread_pct, or the curves that "
        "`calibrate` writes. Each holds until the next.",
        example="market/spreads/*",
    )


@dataclass(frozen=True)
class Gate:
    """The user's own limit on a run, and where to record what the checks found."""

    max_rejected: RejectionLimit | None = Section.CHECKS.option(
        "Fail if more rows than this are rejected: a count, or a share such as 2%.",
        metavar="N|PCT%",
        example="2%",
    )
    rejected_out: Path | None = Section.CHECKS.option(
        "Also write the rejected rows here, even on failure. Filled in, they are corrections."
    )
    data_docs: Path | None = Section.CHECKS.option(
        "Write Great Expectations' Data Docs for the checks here.", metavar="FOLDER"
    )
    strict: bool = Section.CHECKS.option(
        "Fail if a load is in doubt, until the file is mended or --accept gives a reason.",
        "--strict/--no-strict",
        example="true",
        is_preset=True,
        unset=False,
    )
    accept: str | None = Section.CHECKS.option(
        "Publish in spite of doubts, and record why.", metavar="REASON"
    )
    dry_run: bool = option("Show what would happen, and change nothing.", unset=False)
    doubts_out: Path | None = Section.CHECKS.option(
        "Also write the contracts that put a load in doubt here, even if the run is held."
    )
    new_ids_out: Path | None = Section.CHECKS.option(
        "Also write here the contracts that seem to have new ids, as events to check and add."
    )


@dataclass(frozen=True)
class ReferenceTables:
    """Each gets a flag, a dbt source and a `_relation` var. One with a group is a project key."""

    corrections: Table | None = Section.BOOKS.option(
        "Cells to use in place of what a carrier sends. The warehouse keeps them for later runs.",
        example="reference/corrections.csv",
        reader="corrections:read_corrections",
        is_standing=True,
    )
    events: Table | None = Section.POSITIONS.option(
        "New ids, takeovers, free looks and surrenders. The warehouse keeps them for later runs.",
        example="reference/events.csv",
        reader="events:read_events",
        is_standing=True,
    )
    roster: Table | None = Section.POSITIONS.option(
        "Whose each contract is. It overrides the carriers' columns.",
        group=ROSTER,
        reader="roster:read_roster",
    )
    statement_rules: Table | None = Section.MARTS.option(
        "Each distributor's display and disclosure.",
        group="statements",
        reader="distribution:read_statement_rules",
    )
    fee_schedules: Table | None = Section.MARTS.option(
        "Each distributor's fee tiers.",
        group="statements",
        reader="distribution:read_fee_schedules",
    )
    other_assets: Table | None = Section.MARTS.option(
        "Each household's assets apart from its annuities.",
        example="reference/other_assets_{date}.csv",
        group="statements",
        reader="distribution:read_other_assets",
    )
    retirement_accounts: Table | None = Section.MARTS.option(
        "Owners' IRAs and 403(b)s, for distributions. It is read only on a 31 December.",
        example="reference/accounts_{date:%Y}.csv",
        group=DISTRIBUTIONS,
        reader="retirement_accounts:read_retirement_accounts",
    )
    industry: Table | None = Section.MARTS.option(
        "Sales or reserves by carrier, for an estimate of the market.",
        group=INDUSTRY,
        reader="analysis:read_industry",
    )
    shocks: Table | None = Section.MARTS.option(
        "Your own shocks to rates and mortality, in place of the usual three.",
        group="shocks",
        reader="analysis:read_shocks",
    )
    reference_yields: Table | None = Section.STATUTORY.option(
        "For statutory rates: month and yield_pct, or year, avg_12m_pct and avg_36m_pct.",
        group="payout-reserves",
        reader="reserves:read_reference_yields",
    )
    statutory_rates: Table | None = Section.STATUTORY.option(
        "Each contract's own rate_pct or statutory_table.",
        group="payout-reserves",
        reader="reserves:read_statutory_rates",
    )
    bucket_rates: Table | None = Section.STATUTORY.option(
        "For issues from 2018: year, quarter, bucket, rate_pct.",
        group="payout-reserves",
        reader="reserves:read_bucket_rates",
    )
    products: Table | None = option(
        "Each product's terms, shaped as the products seed.", reader="reserves:read_products"
    )
    product_schedules: Table | None = option(
        "Their surrender charges, payout and purchase rates.",
        reader="reserves:read_product_schedules",
    )
    incidence_rates: Table | None = option(
        "Waiver incidence: age, incidence_rate, and optionally gender.",
        "--incidence",
        reader="reserves:read_incidence_rates",
    )
    methodology_options: Table | None = option(
        "Your own options to compare, shaped as the methodology_options seed.",
        "--options",
        reader="market.quotes:read_methodology_options",
    )
    survey_premiums: Table | None = option(
        "Your own premiums, shaped as the survey_premiums seed.",
        "--premiums",
        reader="market.quotes:read_survey_premiums",
    )


@dataclass(frozen=True)
class DocumentFiles:
    """These are read when documents are written, and never stored."""

    letterheads: Table | None = Section.DOCUMENTS.option(
        "Each distributor's name, contact and logo.", example="reference/letterheads.csv"
    )
    logo: Path | None = Section.DOCUMENTS.option(
        "The logo, as PNG, JPEG or SVG, where the documents are one distributor's.",
        example="reference/logo.svg",
    )
    paying_accounts: Table | None = Section.DOCUMENTS.option(
        "The account that pays each household's fee.", example="reference/paying_accounts.csv"
    )
    advisor_shares: Table | None = Section.DOCUMENTS.option(
        "Each advisor's percent of fees and trails. Default: 100.",
        example="reference/advisor_shares.csv",
    )
    trails: Table | None = Section.DOCUMENTS.option(
        "The yearly percent of value that each carrier pays.", example="reference/trails.csv"
    )
    households: Table | None = Section.DOCUMENTS.option(
        "Each household's name and address, for a window envelope.",
        example="reference/households.csv",
    )
    advisors: Table | None = Section.DOCUMENTS.option(
        "Each advisor's name and contact.", example="reference/advisors.csv"
    )


@dataclass(frozen=True)
class Options(DocumentFiles, ReferenceTables, Gate, Market, Access, Settings):
    warehouse: Path = Section.WAREHOUSE.option(
        f"The DuckDB file. Default: the project's, or {USUAL_WAREHOUSE}.",
        example=USUAL_WAREHOUSE,
        is_preset=True,
        unset=Path(USUAL_WAREHOUSE),
    )
    books: tuple[Table, ...] = option(
        "Without any, all that has arrived for the date.", flag=None, unset=()
    )
    inbox: tuple[Table, ...] = Section.BOOKS.several(
        "Where books arrive. A file here that is no carrier's is read in our own columns.",
        flag=None,
        example="books/{date}/*",
        is_preset=True,
    )
    mappings: tuple[Path, ...] = Section.BOOKS.several(
        "The books' own column names and codes: once for all, or once for each in order.",
        "--mapping",
    )
    carrier: str | None = Section.BOOKS.option("The carrier of rows that name none.")
    date_order: DateOrder | None = Section.BOOKS.option(
        "How the books write 02/03/2012. Default: month-first, unless a file proves otherwise."
    )
    sheet: str | None = Section.BOOKS.option("The sheet to read, if several hold a book.")
    encoding: str | None = Section.BOOKS.option(
        "That of books in text, such as cp1251 or mac-roman. Default: UTF-8, or else Windows-1252."
    )
    table: str | None = Section.BOOKS.option(
        "The table or view to read, if a book is a database.",
        metavar="[SCHEMA.]NAME",
    )
    pov_layout: Path | None = Section.BOOKS.option(
        "A corrected copy of the pov_layout seed.", example="mappings/pov_layout.csv"
    )
    add: bool = option("Add to the date's loads, rather than replace them.", unset=False)
    own_columns: tuple[str, ...] = Section.POSITIONS.several(
        "Columns of your own, in the books or the roster, to pass through to the marts.",
        "--own-column",
        example="[region, client_since]",
    )
    same_distributors: tuple[str, ...] = Section.POSITIONS.several(
        "A distributor whose spellings are all one firm, though they differ in signs such as &.",
        "--same-distributor",
        example="[A&B Wealth]",
    )
    marts: tuple[str, ...] = Section.MARTS.option(
        f"The groups of marts to build, from {', '.join(GROUPS)}.",
        flag=None,
        example=f"[{', '.join(USUAL_MARTS)}]",
        is_preset=True,
        unset=USUAL_MARTS,
    )
    with_marts: tuple[str, ...] = Section.MARTS.several(
        "Also build these marts.", "--with", choices=tuple(GROUPS)
    )
    without_marts: tuple[str, ...] = Section.MARTS.several(
        "Do not build these marts, and drop them from the date.", "--without", choices=tuple(GROUPS)
    )


OPTIONS = options_of(Options)
PROJECT_KEYS = {
    name: x
    for section in Section
    for name, x in OPTIONS.items()
    if x.section == section and x.example is not None
}
REFERENCE_TABLES = options_of(ReferenceTables)
CORRECTIONS = "corrections"
STANDING_TABLES = [name for name, x in REFERENCE_TABLES.items() if x.is_standing]
# What a date remembers, each with the group that reads it.
REMEMBERED_TABLES = {name: x.group for name, x in REFERENCE_TABLES.items() if x.group}
REMEMBERED_SETTINGS = {name: x.group for name, x in SETTINGS.items() if x.group}


def remembered_by(group: str) -> list[Option]:
    """The tables and settings that a group reads."""
    return [x for x in OPTIONS.values() if x.group == group]
