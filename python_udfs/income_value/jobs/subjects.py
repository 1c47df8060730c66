"""The three kinds of book. They share one path from files to published marts."""

from dataclasses import dataclass

from income_value.feeds.books import CONTRACTS, DEFERRED_ANNUITIES, RMD_BENEFITS, BookKind


@dataclass(frozen=True)
class Subject:
    name: str  # as in marts.runs and marts.rejected_contracts
    book: BookKind
    tag: str  # of its models
    mart: str  # a row per valued contract
    rows_valued: str  # a relation with a row per valued input row
    totals: dict[str, str]  # for the summary: labels, and sums over the mart
    has_warnings: bool = True
    published_cases: int = 12  # fewer in a run would mean that its audit has lost some
    has_history: bool = False  # marts that compare dates, and so a curve, values and loads to check
    date_setting: str = "valuation_date"


INCOME_VALUE = Subject(
    "income_value",
    CONTRACTS,
    "valuation",
    "fct_income_values",
    "(from marts.fct_income_values semi join marts.runs using (run_id))",
    {"Total value": "income_value"},
    has_history=True,
)
RMD = Subject(
    "rmd",
    RMD_BENEFITS,
    "rmd",
    "fct_entire_interests",
    "(select unnest(riders) from marts.fct_rmd_terms)",
    {
        "Account value": "account_value",
        "Extra benefits": "additional_benefits_apv",
        "Entire interest": "entire_interest",
        "Distributions": "required_distribution",
        "Factor error, net": "factor_apv - seriatim_apv",
        "Factor error, gross": "abs(factor_apv - seriatim_apv)",
    },
    published_cases=213,
    date_setting="rmd_date",
)
RESERVES = Subject(
    "reserves",
    DEFERRED_ANNUITIES,
    "reserves",
    "fct_statutory_reserves",
    "marts.fct_statutory_reserves",
    {"Account value": "account_value", "Cash value": "cash_value", "Reserve": "reserve"},
    published_cases=396,
)
SUBJECTS = {subject.name: subject for subject in (INCOME_VALUE, RMD, RESERVES)}
