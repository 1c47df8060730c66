"""What is checked. Each suite is a query on the build and the expectations on its rows."""

from collections.abc import Sequence
from dataclasses import dataclass

import great_expectations.expectations as gxe
from great_expectations.expectations.expectation import Expectation

from income_value.actuarial import HORIZON_YEARS
from income_value.warehouse.load_checks import Doubt
from income_value.warehouse.sql import literal


@dataclass(frozen=True)
class Suite:
    name: str
    query: str  # gives a `subject` column, which names a failing row
    expectations: list[Expectation]
    is_advisory: bool = False  # it shows in the Data Docs, but fails nothing


def audit_suite(fewest_cases: int = 12) -> Suite:
    return Suite(
        "audit",
        """
        select
            concat(
                audit, ' case ', case_id, ': published ', expected::double,
                ', computed ', coalesce(actual::double::varchar, 'nothing')
            ) as subject,
            actual::double as actual,
            (abs(actual - expected) - tolerance)::double as error_past_tolerance
        from marts.audit_results
        """,
        [
            gxe.ExpectTableRowCountToBeBetween(
                min_value=fewest_cases, description="The published audit cases are there"
            ),
            gxe.ExpectColumnValuesToNotBeNull(
                column="actual", description="Every audit case is valued"
            ),
            gxe.ExpectColumnValuesToBeBetween(
                column="error_past_tolerance",
                max_value=0,
                description="Every audit case matches its published figure",
            ),
        ],
    )


def curve_suite() -> Suite:
    return Suite(
        "curve",
        """
        select
            concat(basis_name, ' curve, year ', curve_year) as subject,
            count(annual_forward_rate) over (partition by basis_name) as years,
            spot_rate,
            annual_forward_rate
        from intermediate.int_curve_rates
        """,
        [
            gxe.ExpectColumnValuesToBeInSet(
                column="years", value_set=[31], description="The curve has 31 years of rates"
            ),
            gxe.ExpectColumnValuesToBeBetween(
                column="spot_rate",
                min_value=-0.05,
                max_value=0.25,
                description="Spot rates lie between -5% and 25%",
            ),
            gxe.ExpectColumnValuesToBeBetween(
                column="annual_forward_rate",
                min_value=-0.25,
                max_value=0.5,
                description="Forward rates lie between -25% and 50%",
            ),
        ],
    )


def values_suite() -> Suite:
    # The bounds hold for a whole book if they hold for its extremes, so only those are fetched.
    extremes = ", ".join(
        f"arg_{end}(contract, {measure}, 10)"
        for end, measure in [
            ("min", "smallest_part"),
            ("max", "parts_gap"),
            ("min", "duration_years"),
            ("max", "duration_years"),
            ("max", "value_of_nothing"),
        ]
    )
    return Suite(
        "values",
        f"""
        with measured as (
            select
                carrier,
                contract_id,
                least(guaranteed_value, life_contingent_value, death_benefit_value)::double
                    as smallest_part,
                abs(
                    income_value - guaranteed_value - life_contingent_value - death_benefit_value
                )::double as parts_gap,
                duration_years,
                if(status = 'nothing_left_to_pay', income_value, 0)::double as value_of_nothing
            from marts.fct_income_values
        ),
        extremes as (
            select unnest(flatten([{extremes}]), recursive := true)
            from measured as contract
        )
        select distinct concat(carrier, ' contract ', contract_id) as subject, * from extremes
        """,
        [
            gxe.ExpectColumnValuesToBeBetween(
                column="smallest_part", min_value=0, description="No part of a value is negative"
            ),
            gxe.ExpectColumnValuesToBeBetween(
                column="parts_gap", max_value=0, description="The parts add up to the value"
            ),
            gxe.ExpectColumnValuesToBeBetween(
                column="duration_years",
                min_value=0,
                max_value=HORIZON_YEARS,
                description="Durations lie within the projection",
            ),
            gxe.ExpectColumnValuesToBeBetween(
                column="value_of_nothing",
                max_value=0,
                description="A contract with nothing left to pay is worth nothing",
            ),
        ],
    )


def book_suite(excused: Sequence[Doubt], is_advisory: bool) -> Suite:
    """Each load against its carrier's previous one and against itself, but for `excused`."""
    keys = ", ".join(literal(f"{x.valuation_date} {x.check_name} {x.carrier}") for x in excused)
    return Suite(
        "book",
        f"""
        select
            concat(carrier, ' on ', valuation_date, ' (', check_name, '): ', message) as subject,
            if(observed > allowed, subject, null) as doubt
        from intermediate.int_load_checks
        where concat_ws(' ', valuation_date, check_name, carrier) not in [{keys}]
        order by valuation_date, carrier, check_name
        """,
        # On each doubt's words rather than its figures, so that the Data Docs list them.
        [gxe.ExpectColumnValuesToBeNull(column="doubt", description="No load is in doubt")],
        is_advisory,
    )


def counts_suite(
    rows_read: str,
    rows_valued: str,
    most_rejected: int | None,
    rows_rejected: str = "marts.rejected_contracts",
    statuses: str | None = None,
) -> Suite:
    """The `rows_` arguments are relations, whose rows are counted. So is `statuses`, for the rows
    that are received or passed over."""
    expectations: list[Expectation] = [
        gxe.ExpectColumnPairValuesToBeEqual(
            column_A="rows_read",
            column_B="rows_accounted_for",
            description="Every row read is accounted for",
        ),
        gxe.ExpectColumnValuesToBeBetween(
            column="taken", min_value=1, description="At least one contract is valued or received"
        ),
    ]
    if most_rejected is not None:
        expectations.append(
            gxe.ExpectColumnValuesToBeBetween(
                column="rejected",
                max_value=most_rejected,
                description=f"At most {most_rejected:,} rows are rejected (--max-rejected)",
            )
        )
    return Suite(
        "counts",
        f"""
        select
            *,
            valued + received as taken,
            taken + rejected + passed_over as rows_accounted_for,
            concat(rows_read, ' read, ', valued, ' valued, ', rejected, ' rejected')
                || if(received + passed_over > 0, format(
                    ', {{}} received, {{}} passed over', received, passed_over
                ), '') as subject
        from
            (select count(*) as rows_read from {rows_read}),
            (select count(*) as valued from {rows_valued}),
            (select count(*) as rejected from {rows_rejected}),
            (
                select
                    count(*) filter (status = 'received') as received,
                    count(*) filter (status = 'passed_over') as passed_over
                from {statuses or "(select '' as status)"}
            )
        """,
        expectations,
    )
