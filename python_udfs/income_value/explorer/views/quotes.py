"""Values contracts that are not in the book, on the basis that one of its dates used."""

import re
import threading
from dataclasses import fields
from datetime import date
from decimal import Decimal
from typing import Annotated, Any, Literal

import pyarrow as pa
from pydantic import BaseModel, BeforeValidator, Field

from income_value.errors import InputError
from income_value.explorer import limits
from income_value.explorer.pages import Asked, Page, RequestError, Row, Tile
from income_value.explorer.site import Reading, Site
from income_value.explorer.views.owners import page_of
from income_value.feeds.tables.cells import value_as_text
from income_value.feeds.tables.given import HeldTable
from income_value.jobs.in_memory import RESULTS, audited_models
from income_value.jobs.project.description import Job
from income_value.jobs.quote import Request, quote_contract
from income_value.jobs.steps.describe import market_inputs, with_books
from income_value.reports.cautions import in_words
from income_value.warehouse.sql import records, rows_of

_VALUING = threading.Lock()  # each takes both cores, and its own memory
_FORMS = {
    "LO": "Life only",
    "LC": "Life with a certain period",
    "PC": "Period certain",
    "CR": "Life with cash refund",
    "IR": "Life with installment refund",
}
_RESULTS = (
    *("contract_id", "status", "income_value", "guaranteed_value", "life_contingent_value"),
    *("death_benefit_value", "reasons", "warnings"),
)

_Blank = BeforeValidator(lambda x: x or None if isinstance(x, str) else x)  # as a form sends it
Dollars = Annotated[Annotated[Decimal, Field(ge=0, le=10**9, decimal_places=2)] | None, _Blank]
Years = Annotated[Annotated[Decimal, Field(ge=0, le=120)] | None, _Blank]
Gender = Annotated[Literal["M", "F"] | None, _Blank]


class Terms(Asked):
    payment: Dollars = Field(None, description="Each month's. Give this or the premium.")
    premium: Dollars = None
    option: Annotated[Literal["LO", "LC", "PC", "CR", "IR"] | None, _Blank] = None
    age: Years = None
    gender: Gender = None
    joint_age: Years = None
    joint_gender: Gender = None
    certain_years: Years = None
    defer_years: Years = None


class Posted(BaseModel):
    as_of: date | None = Field(None, description="A valuation date. Default: the latest.")
    contracts: list[dict[str, str | int | float | None]] = Field(
        min_length=1,
        max_length=limits.MOST_CONTRACTS_POSTED,
        description="Rows of a book, in the columns of docs/reference/input.md.",
    )


class Valued(BaseModel):
    as_of: date
    notices: list[str]
    contracts: list[Row] = Field(description=f"In their order, with {', '.join(_RESULTS)}.")


def quote(site: Site, asked: Terms) -> Page:
    """The value of one annuity, or the income that a premium buys."""
    terms = {
        x.name: getattr(asked, x.name) for x in fields(Request) if x.name in Terms.model_fields
    }
    with site.reading(asked.as_of) as reading:
        page = page_of(reading, "A quote", "On the curve and mortality that this date used")
        basis = _basis(reading)
    page.form, page.choices = "quote", _FORMS
    if asked.payment is None and asked.premium is None:
        return page
    try:
        with _VALUING:
            found = quote_contract(Request(**terms), Job.of(**basis), page.notices.append)
    except InputError as error:  # said beside the form, with its fields' names for the flags
        page.notices.append(re.sub(r"--([a-z-]+)", lambda x: x[1].replace("-", " "), str(error)))
        return page
    page.tiles = [
        Tile(name="income_value", label="INCOME VALUE", value=found["income_value"]),
        Tile(
            name="payment_amount",
            label="Monthly income",
            value=found["payment_amount"],
            note=f"From {in_words(found['payment_start_date'])}",
        ),
        Tile(name="guaranteed_value", label="Guaranteed", value=found["guaranteed_value"]),
        Tile(
            name="life_contingent_value",
            label="Depends on life",
            value=found["life_contingent_value"],
        ),
    ]
    return page


def value_posted(site: Site, posted: Posted) -> Valued:
    with site.reading(posted.as_of) as reading:
        basis = _basis(reading)
    names = dict.fromkeys(name for row in posted.contracts for name in row)
    cells = {x: [value_as_text(row.get(x)) or "" for row in posted.contracts] for x in names}
    job, notices = Job.of(books=[HeldTable("The request", pa.table(cells))], **basis), list[str]()
    try:
        inputs = with_books(market_inputs(job, job, notices.append), job, notices.append)
        with _VALUING, audited_models(inputs) as models:
            rows = rows_of(models.select(RESULTS).order("source_row").select(", ".join(_RESULTS)))
    except InputError as error:
        raise RequestError(str(error)) from None
    return Valued(as_of=reading.as_of, notices=notices, contracts=rows)


def _basis(reading: Reading) -> dict[str, Any]:
    """A job's options: those of the date's latest run that valued contracts."""
    runs = records(
        reading.connection,
        "from marts.runs semi join (from marts.carrier_loads where valuation_date = ? and "
        "contracts_valued > 0) using (run_id) where curve_date is not null order by built_at desc",
        reading.as_of,
    )
    if not runs:
        raise RequestError(f"No contract was valued on {reading.as_of}, so it has no curve.")
    curve = reading.connection.sql(
        "select $1 as curve_date, curve_year as tenor_years, treasury_rate_pct, spread_pct, "
        "$2 as curve_source from marts.fct_curve_annual_rates "
        "where run_id = $3 and treasury_rate_pct is not null",
        params=[runs[0][x] for x in ("curve_date", "curve_source", "run_id")],
    ).to_arrow_table()
    return {
        "valuation_date": reading.as_of,
        "curves": [HeldTable("The date's curve", curve)],
        "max_curve_age_days": (reading.as_of - runs[0]["curve_date"]).days,
        **{
            x: runs[0][x]
            for x in ("mortality_table", "improvement_scale", "age_rule", "cpi_rate_pct")
        },
    }
