{{ in_group('industry') }}

with carriers as (
    select * from {{ ref('income_value', 'fct_market_coverage') }}
    where {{ is_restated('industry') }}
),

holdings as (
    select * from {{ ref('income_value', 'int_holdings') }}
    where standing = 'valued' and {{ is_restated('industry') }}
),

positions as (
    select
        contracts.* exclude (valuation_date, income_value), -- noqa: RF02
        holdings.valuation_date,
        {{ or_unassigned('holdings.distributor') }} as distributor,
        holdings.income_value,
        1 as contracts,
    from holdings
    inner join {{ ref('income_value', 'int_contract_segments') }} as contracts
        on
            holdings.loaded_on = contracts.valuation_date
            and holdings.carrier = contracts.carrier
            and holdings.contract_id = contracts.contract_id
),

{% set dimensions = ['all', 'distributor'] + crossed_dimensions() + other_dimensions() %}

by_carrier as (
    {{ by_segment('positions', dimensions, ['contracts', 'income_value']) }}
),

segments as (
    select
        by_carrier.valuation_date,
        by_carrier.dimension,
        by_carrier.segment,
        sum(by_carrier.contracts) as contracts,
        sum(by_carrier.income_value) as income_value,
        sum(if(carriers.is_covered, by_carrier.contracts, 0)) as covered_contracts,
        sum(if(carriers.is_covered, by_carrier.income_value, 0)) as covered_value,
    from by_carrier
    inner join carriers
        on
            by_carrier.valuation_date = carriers.valuation_date
            and {{ name_key('by_carrier.carrier') }} = {{ name_key('carriers.carrier') }}
    group by all
),

markets as (
    select
        valuation_date,
        any_value(measure) as measure,
        sum(if(is_covered, industry_amount, 0)) / nullif(sum(industry_amount), 0) as coverage,
        sum(estimated_value - income_value) as unseen_value,
        sum(if(is_covered, income_value, null)) as covered_value,
        count(*) filter (is_covered) as carriers_covered,
        sum(if(is_covered, rows_rejected, 0)) as rows_rejected,
        bool_or(standing = 'all_other') as has_all_other,
        {% for standing in ['carried', 'late', 'partial', 'not_in_table'] %}
            string_agg(carrier, ', ' order by carrier) filter (standing = '{{ standing }}')
                as {{ standing }}_carriers,
        {% endfor %}
    from carriers
    group by valuation_date
),

-- A sentence about nothing is null, and so is left out.
stated as (
    select
        *,
        case
            when measure is null then 'There is no estimate, since no industry table was given.'
            when carriers_covered = 0
                then concat_ws(
                    ' ',
                    'There is no estimate, since no whole book that is loaded has ' || measure
                    || ' in the industry table.',
                    'Not in the table: ' || not_in_table_carriers || '.'
                )
            else concat_ws(
                ' ',
                format(
                    '{} {:.1f}% of the {} in the industry table.',
                    if(
                        carriers_covered = 1,
                        'One carrier covers',
                        carriers_covered || ' carriers cover'
                    ),
                    100 * coverage,
                    measure
                ),
                'The estimate assumes that each such book is whole, and that the other '
                || 'carriers hold as much INCOME VALUE for each dollar of ' || measure
                || ', in the same mix.',
                if(measure = 'sales', 'Sales understate a carrier with an old book.', null),
                if(
                    has_all_other,
                    null,
                    'With no "All other" or "Total industry" row, it leaves out unnamed carriers.'
                ),
                'Counted at their last values: ' || carried_carriers || '.',
                'Late, and so estimated: ' || late_carriers || '.',
                'Partly loaded, and so estimated: ' || partial_carriers || '.',
                'Not in the table, and so '
                || if(has_all_other, 'part of its "all other": ', 'added as loaded: ')
                || not_in_table_carriers || '.',
                'Rejected rows, which make it too low: ' || nullif(rows_rejected, 0) || '.'
            )
        end as assumption,
    from markets
),

-- What is unseen is shared out as running totals, so that each dimension adds up to the whole.
running as (
    select
        segments.*,
        stated.measure,
        stated.coverage,
        stated.assumption,
        cast(
            sum(segments.covered_value) over so_far / stated.covered_value * stated.unseen_value
            as decimal(18, 2)
        ) as value_so_far,
        cast(
            sum(segments.covered_contracts) over so_far / stated.covered_value * stated.unseen_value
            as bigint
        ) as contracts_so_far,
    from segments
    inner join stated on segments.valuation_date = stated.valuation_date
    window so_far as (
        partition by segments.valuation_date, segments.dimension order by segments.segment
    )
),

estimates as (
    select
        valuation_date,
        dimension,
        segment,
        cast(contracts as bigint) as contracts,
        cast(income_value as decimal(18, 2)) as income_value,
        cast(contracts + contracts_so_far - lag(contracts_so_far, 1, 0) over so_far as bigint)
            as estimated_contracts,
        cast(income_value + value_so_far - lag(value_so_far, 1, 0) over so_far as decimal(18, 2))
            as estimated_value,
        measure,
        coverage,
        assumption,
    from running
    window so_far as (partition by valuation_date, dimension order by segment)
)

select * from estimates
