"""The figures of the report. Every query of contracts goes through one distributor filter."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from duckdb import DuckDBPyConnection

from income_value.errors import InputError
from income_value.warehouse.history.adoption import read_ledger
from income_value.warehouse.history.facts import LOAD
from income_value.warehouse.load_checks import Doubt, read_doubts
from income_value.warehouse.migration import positions
from income_value.warehouse.sql import literal, records
from income_value.warehouse.store import has_table

Rows = list[dict[str, Any]]

TOP = 8
_DATES_SHOWN = 24
_MOVEMENTS = {
    "new_business": "New business",
    "payments": "Payments",
    "interest": "Interest",
    "survivorship": "Survivorship",
    "mortality_step": "Mortality step",
    "curve_change": "Curve change",
    "deaths_and_exits": "Deaths and exits",
    "changed_terms": "Changed terms",
    "reporting_gaps": "Reporting gaps",
    "transfers": "Transfers",
    "unexplained": "Unexplained",
}
_OF_TERMS = (
    *(
        "status",
        "annual_payment",
        "duration_years",
        "payout_option",
        "primary_age",
        "secondary_age",
    ),
    *("fund_type", "curve_source", "curve_date", "mortality_table", "improvement_scale"),
    *("projection_year", "age_rule", "is_standard_basis"),
)
_SHOWN_ONLY_IF_ANY = ("reporting_gaps", "transfers")


@dataclass(frozen=True)
class Change:
    opening_date: date
    opening_value: Decimal
    parts: dict[str, Decimal]  # by label
    closing_value: Decimal


class Figures:
    def __init__(
        self, connection: DuckDBPyConnection, as_of: date, distributor: str | None
    ) -> None:
        self._connection, self.as_of, self.distributor = connection, as_of, distributor
        self._facts = read_ledger(connection).facts
        self._ours = self._is_ours("distributor")
        self._today = f"valuation_date = date '{as_of}' and {self._ours}"
        self._positions = positions(connection)
        # What only terms can say is blank for a value that came without them.
        self._values = f"""
            (from {self._positions} where {self._today}) as held
            left join (
                select
                    valuation_date as loaded_on, carrier, contract_id,
                    {", ".join(_OF_TERMS)}
                from marts.fct_income_values
                where valuation_date
                    in (select loaded_on from {self._positions} where {self._today})
            ) using (loaded_on, carrier, contract_id)
        """
        self.trend = self._trend()
        if distributor is not None and not (self.trend or self.rejections()):
            raise InputError(f'The warehouse has no contracts of "{distributor}" by {as_of}.')

    def totals(self) -> dict[str, Any]:
        [totals] = self._rows(
            f"""
            select
                coalesce(sum(income_value), 0) as income_value,
                count(*) as contracts,
                coalesce(
                    sum(annual_payment) filter (status in ('in_payment', 'paying_beneficiary')), 0
                ) as annual_income,
                sum(duration_years * income_value)
                    / nullif(sum(income_value) filter (status is not null), 0) as duration_years,
                count(*) filter (value_source = 'reported') as reported,
                count(*) filter (not is_standard_basis) as off_standard,
                coalesce(bool_and(starts_with(carrier, 'Synthetic ')), false) as is_synthetic
            from {self._values}
            """
        )
        return totals

    def bases(self) -> Rows:
        return self._rows(
            "select distinct curve_source, curve_date, mortality_table, improvement_scale, "
            f"projection_year, age_rule, is_standard_basis from {self._values} "
            "where status is not null order by all"
        )

    def change(self) -> Change | None:
        """A contract that moved between distributors leaves one and joins the other."""
        if not has_table(self._connection, "marts", "fct_value_movements"):
            return None
        was_ours = self._is_ours("opening_distributor")
        amounts = {name: f"if({self._ours}, {name}, 0)" for name in (*_MOVEMENTS, "closing_value")}
        amounts["opening_value"] = f"if({was_ours}, opening_value, 0)"
        amounts["transfers"] = f"if({self._ours}, opening_value, 0) - {amounts['opening_value']}"
        [sums] = self._rows(
            "select max(opening_date) as opening_date, "
            + ", ".join(f"sum({amount}) as {name}" for name, amount in amounts.items())
            + f" from marts.fct_value_movements where valuation_date = date '{self.as_of}'"
        )
        if sums["opening_date"] is None:
            return None
        opened = max(day for day in self._facts.dates() if day < self.as_of)
        parts = {
            label: sums[name]
            for name, label in _MOVEMENTS.items()
            if sums[name] or name not in _SHOWN_ONLY_IF_ANY
        }
        return Change(opened, sums["opening_value"], parts, sums["closing_value"])

    def curves(self) -> Rows:
        """The curves behind most of the value, on this date and the one before."""
        dates = ", ".join(f"date '{row['valuation_date']}'" for row in self.trend[-2:]) or "null"
        return self._rows(
            f"""
            with runs as (
                select valuation_date, mode(run_id) as run_id from {self._positions}
                where valuation_date in ({dates}) and {self._ours}
                    and value_source != 'carried' and computed_value is not null
                group by all
            )
            select
                curve_date,
                list(100 * spot_rate order by curve_year) as spot_rates_pct
            from marts.fct_curve_annual_rates inner join runs using (run_id)
            where curve_year <= 30
            group by valuation_date, curve_date order by valuation_date
            """
        )

    def largest(self, *columns: str) -> Rows:
        """The largest groups by value, with their shares."""
        names = ", ".join(f"coalesce({column}, 'unassigned')" for column in columns)
        named_only = f"having count({columns[0]}) > 0" if columns[0] == "advisor_id" else ""
        return self._rows(
            f"""
            select
                [{names}] as names,
                count(*) as contracts,
                sum(income_value) as income_value,
                sum(income_value) / nullif((select sum(income_value) from {self._values}), 0)
                    as share
            from {self._values}
            group by all {named_only} order by income_value desc, names limit {TOP}
            """
        )

    def mix(self) -> dict[str, Rows]:
        age = "coalesce(primary_age, secondary_age)"
        labels = {
            "Payout option": """map {
                'LO': 'Life only', 'LC': 'Life with period', 'PC': 'Period certain',
                'TI': 'Temporary life', 'IR': 'Installment refund', 'CR': 'Cash refund',
                'LR': 'Return of premium', '': 'Not known'}[coalesce(payout_option, '')]""",
            "Age of annuitant": f"""case
                when {age} < 60 then '59 and under' when {age} < 70 then '60 to 69'
                when {age} < 80 then '70 to 79' when {age} >= 80 then '80 and over'
                when status is null then 'Not known' else 'Certain only' end""",
            "Fund type": "coalesce(fund_type, 'Unspecified')",
        }
        mix = {title: self.largest(label) for title, label in labels.items()}
        mix["Age of annuitant"].sort(key=lambda row: row["names"])
        return mix

    def rejections(self) -> Rows:
        return self._rows(
            f"""
            select regexp_replace(reasons, ' ?"[^"]*"', '', 'g') as reason, count(*) as row_count
            from marts.rejected_contracts where subject = 'income_value' and {self._today}
            group by all order by row_count desc, reason
            """
        )

    def missing_carriers(self) -> Rows:
        """Those whose last load had contracts here, and that have not sent them for this date."""
        sent = self._facts.named(LOAD, self.as_of)
        carried = self._rows(
            "select carrier, loaded_on as valuation_date, sum(income_value) as income_value, "
            f"true as is_carried from {self._positions} "
            f"where {self._today} and value_source = 'carried' group by all"
        )
        rows = {(x["valuation_date"], x["carrier"]): x for x in carried}
        for _, day, carrier in self._facts.missing_on(self.as_of):
            if (day, carrier) not in rows:
                for row in self._rows(
                    "select carrier, valuation_date, sum(income_value) as income_value, "
                    f"false as is_carried from {self._positions} "
                    f"anti join (from {self._positions} where valuation_date = $3) "
                    "using (carrier, contract_id) "
                    f"where valuation_date = $1 and carrier = $2 and {self._ours} group by all",
                    *(day, carrier, self.as_of),
                ):
                    rows[day, carrier] = row
        ordered = sorted(rows.values(), key=lambda row: (row["carrier"], row["valuation_date"]))
        return [row | {"is_part": row["carrier"] in sent} for row in ordered]

    def doubts(self) -> dict[str, list[Doubt]]:
        """By carrier. A message tells of its whole book, so a distributor's page shows none."""
        rejected = f"marts.rejected_contracts where subject = 'income_value' and {self._today}"
        ours = self._connection.execute(
            f"select carrier from {self._values} union select carrier from {rejected}"
        ).fetchall()
        doubts: dict[str, list[Doubt]] = {}
        for doubt in read_doubts(self._connection, self._facts):
            if doubt.valuation_date == self.as_of and (doubt.carrier,) in ours:
                doubts.setdefault(doubt.carrier, []).append(doubt)
        return doubts

    def audits(self) -> Rows:
        return self._rows(
            """
            select
                audit,
                count(*) as cases,
                count(*) filter (passed) as passed,
                max(abs(actual - expected)) as largest_difference
            from marts.audit_results group by all order by audit
            """
        )

    def _trend(self) -> Rows:
        return self._rows(
            f"""
            select valuation_date, sum(income_value) as income_value from {self._positions}
            where valuation_date <= ? and {self._ours}
            group by all order by valuation_date
            """,
            self.as_of,
        )[-_DATES_SHOWN:]

    def _is_ours(self, column: str) -> str:
        if self.distributor is None:
            return "true"
        return f"coalesce({column}, 'unassigned') = {literal(self.distributor)}"

    def _rows(self, query: str, *parameters: object) -> Rows:
        return records(self._connection, query, *parameters)
