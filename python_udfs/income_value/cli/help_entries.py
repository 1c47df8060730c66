"""What `--help` says beside the options: the commands by use, their examples, and headings."""

from income_value.catalogue.option import Section
from income_value.catalogue.options import OPTIONS


class Entry:
    """A command's line in the list, and what may follow its name."""

    def __init__(self, summary: str, *examples: str) -> None:
        self.summary, self.examples = summary, examples


# The names and dates are those of `init --sample`, so that most examples run there as they stand.
GROUPS = {
    "Close a month": {
        "init": Entry("Start a project, empty or with sample books.", "close --sample", "close"),
        "map": Entry(
            "Draft or check the mapping of a carrier's own layout.",
            "books/2025-10-31/basalt.csv --out draft.yml",
            "books/2025-10-31/basalt.csv --mapping mappings/basalt.yml",
        ),
        "download": Entry("Fetch Treasury's yields and CPI-U.", "", "--from-year 2010"),
        "run": Entry(
            "Value a date's books, check them and publish.",
            "--as-of 2025-10-31",
            "book.csv --as-of 2025-10-31 --curve curves.csv --dry-run",
        ),
        "status": Entry(
            "Show what is loaded, late or in doubt.", "", "--as-of 2025-12-31 --dates 3 --json"
        ),
        "reconcile": Entry(
            "Show why carriers' values differ from ours.",
            "",
            '--carrier "Synthetic Cobalt Life" --out to_cobalt.csv',
        ),
        "revalue": Entry(
            "Value the stored books on the days between files.",
            "--as-of 2025-11-01 --through 2025-11-05",
        ),
    },
    "Correct it": {
        "diff": Entry(
            "Show what a restatement changed.", "", "--as-of 2025-11-30 --out changes.csv"
        ),
        "undo": Entry(
            "Take back the latest run or other change.", "--dry-run", '--reason "The wrong file"'
        ),
        "withdraw": Entry(
            "Remove a date, or one carrier's load.",
            '--as-of 2025-11-30 --carrier "Synthetic Alder Life" --reason "Sent in error"',
        ),
        "rebuild": Entry(
            "Apply a new roster, table or mart to a stored date.",
            "--as-of 2025-10-31 --roster roster.csv",
            "--as-of 2025-10-31 --with statements",
        ),
        "mark-gone": Entry(
            "Stop expecting a carrier's files.",
            '"Synthetic Alder Life" --as-of 2025-12-31 --reason "Block sold"',
        ),
        "forget": Entry(
            "Drop old dates and their personal data for good.", "--before 2025-11-30 --dry-run"
        ),
    },
    "Hand it on": {
        "report": Entry(
            "Write an HTML page for the book, a distributor or an advisor.",
            "",
            '--distributor "Synthetic Larch Wealth" --out larch.html',
        ),
        "serve": Entry(
            "Explore the figures in a browser.",
            "",
            '--distributor "Synthetic Larch Wealth" --port 0 --no-browser',
        ),
        "statements": Entry(
            "Write a PDF statement for each household.",
            "--household HH-0000002 --out statements",
            "--as-of 2025-12-31 --since 2025-10-31 --out statements",
        ),
        "invoices": Entry(
            "Bill a period's advisory fees.",
            "--period 2025-Q4 --out invoices",
            "--period 2025-Q4 --issue --paying-accounts accounts.csv --out invoices",
        ),
        "export": Entry(
            "Write a date's values as POV, CSV, xlsx or Parquet.",
            "--out values.xlsx",
            "--as-of 2025-10-31 --format pov --out values",
        ),
        "snapshot": Entry(
            "Copy the marts for dashboards and other warehouses.",
            "--out dashboard.duckdb",
            "--format parquet --out lake",
        ),
    },
    "Look into the figures": {
        "explain": Entry(
            "Show how a contract's value comes about.",
            "SYN-0000001 --by year",
            "--owner C1042 --as-of 2025-12-31",
        ),
        "query": Entry(
            "Run a ready-made analysis, or your own SELECT.",
            "market_size_over_time --csv",
            '"select count(*) from fct_latest_positions"',
        ),
        "deaths": Entry(
            "Compare actual deaths with expected.",
            "",
            "--from 2025-11-01 --by gender --by age-band",
        ),
        "size-market": Entry(
            "Estimate the whole market from yearly sales.",
            "sales.csv --as-of 2025-12-31 --out market.html",
            "sales.csv --as-of 2025-12-31 --treasury treasury.csv --spread 0.55 --json",
        ),
        "audit": Entry("Recompute the published audit figures.", "", "--curve curves.csv --all"),
    },
    "Price income": {
        "quote": Entry(
            "Value one annuity, or find what a premium buys.",
            "--age 70 --gender M --payment 1000 --as-of 2012-02-14",
            "--age 67 --gender F --premium 250000 --option cash-refund --as-of 2025-12-31",
        ),
        "illustrate": Entry(
            "Show the lifetime income that balances would buy.",
            "balances.csv --as-of 2025-12-31 --mortality 417e.csv --rate 4.1",
        ),
        "calibrate": Entry(
            "Fit a yield curve to quotes, or to your own sales.",
            "quotes.csv --treasury treasury.csv --as-of 2024-12-31 --out curve.csv",
            "--from-sales --as-of 2025-12-31 --out market/spreads/2025-12-31.csv",
        ),
        "compare": Entry(
            "Set curves and mortality against survey premiums.", "", "--premiums premiums.csv"
        ),
    },
    "Tax and reserves": {
        "rmd": Entry(
            "Find deferred annuities' required distributions.", "rmd.csv --as-of 2025-12-31"
        ),
        "reserves": Entry(
            "Find deferred annuities' CARVM reserves.",
            "deferred.csv --as-of 2025-12-31 --reference-yields yields.csv --no-comparison",
        ),
        "rates": Entry("Find statutory valuation interest rates.", "yields.csv"),
    },
    "Scale up": {
        "sample": Entry(
            "Write a synthetic book of any size.",
            "--size 100000 --as-of 2025-10-31 --out book.parquet",
            "--book rmd --out rmd.csv",
        ),
        "spark": Entry(
            "Value books at many dates on Spark.",
            "book.parquet --as-of 2025-10-31 --as-of 2025-11-30 --curve curves.csv --out valued",
        ),
        "take-in": Entry("Check and publish what Spark valued.", "valued"),
    },
}
ENTRIES = {name: entry for group in GROUPS.values() for name, entry in group.items()}

_OF_A_QUOTE = {
    "Lives": "--age --birth-date --gender --death-date --joint-age --joint-birth-date "
    "--joint-gender --joint-death-date --survivor --primary-survivor --joint-survivor",
    "Form and timing": "--option --certain-years --certain-months --end-date --frequency "
    "--start-date --defer-years --death-benefit --payments-to-date",
    "Changing payments": "--cola --cpi-linked --air --change --change-date --change-every",
}


def _flags_of(section: Section) -> str:
    return " ".join(
        x.flag.split("/")[0] for x in OPTIONS.values() if x.flag and x.section == section
    )


# For a long list of options. Any that is not here comes first, as the command's own.
OPTION_HEADINGS: dict[str, str] = {
    **_OF_A_QUOTE,
    **{section: _flags_of(section) for section in Section if section is not Section.WAREHOUSE},
    Section.WAREHOUSE: f"--project {_flags_of(Section.WAREHOUSE)}",
}
