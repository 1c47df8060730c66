"""The figures that every page of the report has."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from duckdb import DuckDBPyConnection, DuckDBPyRelation

from income_value.errors import InputError
from income_value.reports.scope import Rows, Scope
from income_value.warehouse.history.facts import LOAD
from income_value.warehouse.load_checks import Doubt, read_doubts
from income_value.warehouse.sql import literal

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
    "transfers_in": "Transfers in",
    "transfers_out": "Transfers out",
    "unexplained": "Unexplained",
}
_SHOWN_ONLY_IF_ANY = ("reporting_gaps", "transfers", "transfers_in", "transfers_out")
_VALUE = """
    coalesce(sum(income_value), 0) as income_value,
    sum(income_value) / nullif(sum(sum(income_value)) over (), 0) as share
"""
_AUDITS = {
    "appendix_e": "The standard's audit table",
    "supplied_table": "Tables supplied with the curves",
}


@dataclass(frozen=True)
class Change:
    opening_date: date
    opening_value: Decimal
    parts: dict[str, Decimal]  # by label
    closing_value: Decimal

    @property
    def net(self) -> Decimal:
        return self.closing_value - self.opening_value

    @property
    def rate(self) -> Decimal | None:
        return self.net / self.opening_value if self.opening_value else None


class Figures(Scope):
    def __init__(
        self,
        connection: DuckDBPyConnection,
        as_of: date,
        distributor: str | None,
        advisor: str | None = None,
        expected_carriers: Collection[str] = (),
        household: str | None = None,
        contract: tuple[str, str] | None = None,
    ) -> None:
        super().__init__(
            connection, as_of, distributor, advisor, expected_carriers, household, contract
        )
        self.trend = self._trend()
        if not self.is_whole_book and not (self.trend or self.rows(f"from {self.gaps} limit 1")):
            raise InputError(f'The warehouse has no contracts of "{distributor}" by {as_of}.')

    def totals(self) -> dict[str, Any]:
        lacks_a_carrier = self.is_whole_book and bool(self.never_sent)
        [totals] = self.rows(
            f"""
            select
                coalesce(sum(income_value), 0) as income_value,
                count(*) as contracts,
                coalesce(sum(annual_income), 0) as annual_income,
                sum(duration_years * income_value)
                    / nullif(sum(income_value) filter (status is not null), 0) as duration_years,
                count(*) filter (value_source = 'reported') as reported,
                count(*) filter (status is null) as without_terms,
                count(*) filter (not is_standard_basis) as off_standard,
                coalesce(bool_and(starts_with(carrier, 'Synthetic ')), false) as is_synthetic,
                (select count(reasons) from {self.gaps}) as rejected,
                (select count(*) > 0 from {self.gaps}) or {lacks_a_carrier} as is_incomplete
            from {self.values}
            """
        )
        return totals

    def bases(self) -> Rows:
        return self.rows(
            "select curve_source, list(distinct curve_date order by curve_date) as curve_dates, "
            "mortality_table, improvement_scale, age_rule, is_standard_basis "
            f"from {self.values} where status is not null group by all order by all"
        )

    def change(self) -> Change | None:
        """A contract that changed hands leaves one at its opening value, and joins the other."""
        amounts = {
            name: f"if({self.is_ours}, {name}, 0)" for name in (*_MOVEMENTS, "closing_value")
        }
        amounts["opening_value"] = f"if({self.was_ours}, opening_value, 0)"
        came, went = (
            f"if({self.was_ours}, 0, opening_value)",
            f"if({self.is_ours}, 0, -opening_value)",
        )
        amounts["transfers"] = f"{came} + {went}" if self.advisor is None else "0"
        amounts["transfers_in"] = "0" if self.advisor is None else came
        amounts["transfers_out"] = "0" if self.advisor is None else went
        [sums] = self.rows(
            "select "
            + ", ".join(f"sum({amount}) as {name}" for name, amount in amounts.items())
            + f" from {self.movements}"
        )
        if sums["opening_value"] is None or (self.advisor and not self._knows_earlier_advisors()):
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
        return self.rows(
            f"""
            with runs as (
                select valuation_date, mode(run_id) as run_id from {self._positions}
                where valuation_date in ({dates}) and {self.is_ours}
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

    def largest(self, *columns: str, blank: str = "Unassigned", most: int = TOP) -> Rows:
        """The largest groups by value, then the others, then those with no name: the whole."""
        names = ", ".join(f"coalesce({column}, 'unassigned')" for column in columns)
        return self.rows(
            f"""
            with groups as (
                select
                    if({columns[0]} is null, null, [{names}]) as names,
                    count(*) as contracts,
                    sum(income_value) as income_value
                from {self.values} group by all
            ),
            placed as (
                select *, least({most} + 1, row_number() over (
                    order by names is null, income_value desc, names
                )) + if(names is null, 1, 0) as place
                from groups
            ),
            listed as (
                select
                    place,
                    case
                        when count(names) = 0 then [{literal(blank)}]
                        when place > {most} then ['Other', format('({{:,}})', count(*))]
                        else any_value(names)
                    end as names,
                    count(names) = 0 or place > {most} as is_rest,
                    sum(contracts) as contracts,
                    sum(income_value) as income_value
                from placed group by place
            )
            select
                * exclude (place),
                coalesce(income_value / nullif(sum(income_value) over (), 0), 0) as share,
                coalesce(income_value / nullif(max(income_value) over (), 0), 0) as of_largest
            from listed order by place
            """
        )

    def rankings(self) -> dict[str, Rows]:
        """By title. A page lists nobody at or above its own level."""
        lists = {}
        if self.distributor is None:
            lists["Top firms"] = self.largest("distributor")
            lists["Top advisors"] = self.largest("advisor_id", "distributor")
        elif self.advisor is None:
            lists["Top advisors"] = self.largest("advisor_id")
        return lists | {
            "Top carriers": self.largest("carrier"),
            "Top states": self.largest(self.name_of("state"), blank="Not given"),
            "Top products": self.largest("product_type", blank="Not given"),
        }

    def mix(self) -> dict[str, Rows]:
        ages = self.largest(self._age_band(), blank="Not given", most=100)
        return {
            "Payout option": self.largest(self.name_of("payout_option"), blank="Not given"),
            "Age of annuitant": sorted(ages, key=lambda row: (row["is_rest"], row["names"])),
            "Fund type": self.largest("fund_type", blank="Not given"),
        }

    def holders(self, column: str) -> DuckDBPyRelation:
        """Each distributor, advisor or household, also one that has only rows with no value."""
        return self._connection.sql(
            f"select coalesce({column}, 'unassigned') as name, count(income_value) as contracts, "
            f"{_VALUE} from {self.contracts} group by 1"
        )

    def slices(self, dimensions: Sequence[str]) -> DuckDBPyRelation:
        named = {x: self.name_of(x) for x in ("state", "payout_option") if x in dimensions}
        named["age_band"] = self._age_band()
        keys = ", ".join(f"coalesce({named.get(x, x)}, 'Not given') as {x}" for x in dimensions)
        places = ", ".join(str(at + 1) for at in range(len(dimensions)))
        return self._connection.sql(
            f"select {keys}, count(*) as contracts, {_VALUE}, "
            f"coalesce(sum(annual_income), 0) as annual_income from {self.values} group by {places}"
        )

    def _age_band(self) -> str:
        band = self.models.macro("age_band", "coalesce(primary_age, secondary_age)")
        return f"if(status is null, null, {band})"

    def sources(self) -> Rows:
        return self.largest(self.name_of("value_source"))

    def rejections(self) -> Rows:
        """The commonest reasons, and then the others."""
        return self.rows(
            f"""
            with reasons as (
                select
                    regexp_replace(reasons, ' ?"[^"]*"', '', 'g') as reason,
                    count(*) as row_count
                from {self.gaps} where reasons is not null group by all
            ),
            placed as (
                select *, row_number() over (order by row_count desc, reason) as place from reasons
            )
            select if(place > {TOP}, 'Other reasons', reason) as reason, sum(row_count) as row_count
            from placed group by 1 order by min(place)
            """
        )

    def missing_carriers(self) -> Rows:
        """Those whose last load had contracts here, and that have not sent them for this date."""
        rows = self.rows(
            f"""
            select carrier, loaded_on as valuation_date, sum(income_value) as income_value,
                true as is_carried
            from {self.positions} where value_source = 'carried' group by all
            union all
            select carrier, loaded_on, sum(unreported_value), false
            from {self.gaps} where unreported_value is not null group by all
            order by all
            """
        )
        sent = self._facts.named(LOAD, self.as_of)
        return [row | {"is_part": row["carrier"] in sent} for row in rows]

    def doubts(self) -> dict[str, list[Doubt]]:
        """By carrier, of those that have contracts here."""
        ours = self._connection.execute(f"select distinct carrier from {self.contracts}").fetchall()
        doubts: dict[str, list[Doubt]] = {}
        for doubt in read_doubts(self._connection, self._facts):
            if doubt.valuation_date == self.as_of and (doubt.carrier,) in ours:
                doubts.setdefault(doubt.carrier, []).append(doubt)
        return doubts

    def audits(self) -> Rows:
        rows = self.rows(
            """
            select
                audit,
                count(*) as cases,
                count(*) filter (passed) as passed,
                coalesce(max(abs(actual - expected)), 0) as largest_difference
            from marts.audit_results group by all order by audit
            """
        )
        return [row | {"title": _AUDITS[row["audit"]]} for row in rows if row["audit"] in _AUDITS]

    def _trend(self) -> Rows:
        """From the first date that has any of ours. A later one that has none counts as zero."""
        values = dict(
            self._connection.execute(
                f"select valuation_date, sum(income_value) from {self._positions} "
                f"where valuation_date <= ? and {self.is_ours} group by all",
                [self.as_of],
            ).fetchall()
        )
        return [
            {"valuation_date": day, "income_value": values.get(day, Decimal(0))}
            for day in sorted({*values, *self._facts.dates()})
            if min(values, default=date.max) <= day <= self.as_of
        ][-_DATES_SHOWN:]

    def _knows_earlier_advisors(self) -> bool:
        """Format 1's movements do not, and would all pass for transfers."""
        movements = self.models.ref("fct_advisor_movements")
        return bool(self.rows(f"from {movements} where valuation_date = ? limit 1", self.as_of))
