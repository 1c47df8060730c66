"""Whose contracts a page shows. Every query of contracts goes through this one filter."""

from collections.abc import Collection
from datetime import date
from typing import Any
from uuid import uuid4

from duckdb import DuckDBPyConnection

from income_value.errors import InputError
from income_value.reports.gaps import gaps_on
from income_value.warehouse.direct_build import models_over
from income_value.warehouse.history.adoption import read_ledger
from income_value.warehouse.sql import literal, records

Rows = list[dict[str, Any]]

_OF_TERMS = (
    *("status", "annual_payment", "duration_years", "payout_option", "payment_frequency"),
    *("primary_age", "secondary_age", "state", "product_type", "curve_source", "curve_date"),
    *("mortality_table", "improvement_scale", "age_rule", "is_standard_basis"),
)


class Scope:
    """The whole book, a distributor, its advisor or household, or one contract, on a date."""

    def __init__(
        self,
        connection: DuckDBPyConnection,
        as_of: date,
        distributor: str | None,
        advisor: str | None = None,
        expected_carriers: Collection[str] = (),
        household: str | None = None,
        contract: tuple[str, str] | None = None,  # its carrier and id
    ) -> None:
        self.household, self.contract = household, contract
        self._connection, self.as_of, self.advisor = connection, as_of, advisor
        self.models = models_over(connection)
        self._facts = read_ledger(connection).facts
        self._positions = self.models.ref("fct_positions")
        self.never_sent = self._facts.never_sent(expected_carriers, as_of)
        gaps = f"gaps_{as_of:%Y%m%d}"
        lacking = gaps_on(connection, self.models, as_of, self.never_sent)
        connection.register(gaps, lacking.to_arrow_table())
        self.distributor = (
            distributor if advisor is None else self._distributor_of(distributor, gaps)
        )
        self.is_ours, self.was_ours = self.is_of(), self.is_of("opening_")
        self.is_whole_book = self.distributor is None and contract is None
        self._today = f"valuation_date = date '{as_of}' and {self.is_ours}"

        # These hold only our rows, and are what to select from.
        self.positions = self._kept(f"(from {self._positions} where {self._today})")
        self.gaps = f"(from {gaps} where {self.is_ours})"
        self.contracts = f"(from {self.positions} union all by name from {self.gaps})"
        self.movements = self._kept(f"""(
            from {self.models.ref("fct_value_movements")}
            where valuation_date = date '{as_of}' and ({self.is_ours} or {self.was_ours})
        )""")
        # What only terms can say is blank for a value that came without them.
        self.values = self._kept(f"""(
            select
                held.*,
                {", ".join(_OF_TERMS)},
                coalesce(valued.fund_type, reported.fund_type) as fund_type,
                {self.models.macro("income_being_paid", "valued")} as annual_income
            from {self.positions} as held
            left join {self._of_loads("fct_income_values")} as valued
                using (loaded_on, carrier, contract_id)
            left join {self._of_loads("fct_reported_values")} as reported
                using (loaded_on, carrier, contract_id)
        )""")

    def is_of(self, when: str = "") -> str:
        """As SQL: whether a row is ours, by the owners' columns that start with `when`."""
        owners = {
            "distributor": self.distributor,
            "advisor_id": self.advisor,
            "household_id": self.household,
        }
        tests = [
            f"coalesce({when}{column}, 'unassigned') = {literal(name)}"
            for column, name in owners.items()
            if name is not None
        ]
        if self.contract:
            tests.append("carrier = {} and contract_id = {}".format(*map(literal, self.contract)))
        return f"({' and '.join(tests) or 'true'})"

    def name_of(self, column: str) -> str:
        """As SQL: a code's plain name, or else the code."""
        codes = f"select code, code_name from {self.models.ref('dim_codes')}"
        rows = self._connection.execute(f"{codes} where code_list = ?", [column]).fetchall()
        names = " ".join(f"when {literal(code)} then {literal(name)}" for code, name in rows)
        return f"case {column} {names} else {column} end"

    def rows(self, query: str, *parameters: object) -> Rows:
        return records(self._connection, query, *parameters)

    def _kept(self, rows: str) -> str:
        """A small part of the book is found once, and not by each of the page's queries."""
        if not (self.advisor or self.household or self.contract):
            return rows
        self._connection.execute(f"create temp table {(name := f'kept_{uuid4().hex}')} as {rows}")
        return name

    def _of_loads(self, mart: str) -> str:
        return f"""(
            select * rename (valuation_date as loaded_on) from {self.models.ref(mart)}
            where valuation_date in (select loaded_on from {self.positions})
        )"""

    def _distributor_of(self, distributor: str | None, gaps: str) -> str:
        """An advisor's id is unique only within a distributor."""
        rows = self._connection.execute(
            f"""
            select distinct coalesce(distributor, 'unassigned') as name from (
                select distributor, advisor_id from {self._positions} where valuation_date <= $1
                union all select distributor, advisor_id from {gaps}
            )
            where coalesce(advisor_id, 'unassigned') = $2 and coalesce(name = $3, true) order by 1
            """,
            [self.as_of, self.advisor, distributor],
        ).fetchall()
        distributors: list[str] = [name for (name,) in rows]
        if not distributors:
            at = "" if distributor is None else f' at "{distributor}"'
            raise InputError(
                f'The warehouse has no contracts of advisor "{self.advisor}"{at} by {self.as_of}.'
            )
        if len(distributors) > 1:
            raise InputError(
                f'{" and ".join(distributors)} each have an advisor "{self.advisor}". '
                "Name one with --distributor."
            )
        return distributors[0]
