"""What only an advisor's page has: households and transfers."""

from income_value.reports.scope import Rows, Scope


def households(scope: Scope) -> Rows:
    """Each one's contracts with this advisor, and none that it has with another."""
    return scope.rows(
        f"""
        select
            household_id,
            count(income_value) as contracts,
            coalesce(sum(income_value), 0) as income_value,
            coalesce(sum(annual_income), 0) as annual_income,
            sum(income_value) filter (value_source = 'carried') as carried_value,
            min(valued_on) filter (value_source = 'carried') as carried_from,
            sum(income_value) filter (value_source = 'reported') as reported_value,
            count(reasons) as rows_rejected,
            count(*) filter (value_source is null and reasons is null) as contracts_unreported,
            bool_or(value_source is distinct from 'computed') as is_marked
        from (from {scope.values} union all by name from {scope.gaps})
        group by household_id
        order by household_id is null, 3 desc, household_id
        """
    )


def transfers(scope: Scope) -> Rows:
    """At their opening values. One that left shows only what was so while it was ours."""
    return scope.rows(
        f"""
        select
            {scope.is_ours} as is_in,
            if(is_in, household_id, opening_household_id) as household_id,
            carrier,
            contract_id,
            if(is_in, opening_value, -opening_value) as amount
        from {scope.movements}
        where {scope.is_ours} != {scope.was_ours}
        order by is_in desc, opening_value desc, carrier, contract_id
        """
    )
