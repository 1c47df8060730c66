{{ in_group('reserves') }}

-- depends_on: {{ ref('income_value', 'int_reserves__loads') }}

with valued as (
    select
        *,
        carvm_reserve(basis_handle, all_terms) as carvm,
    from {{ ref('income_value', 'int_reserves__valuable') }}
    where basis_name = 'book'
),

described as (
    select
        *,
        {{ stream_name('carvm.stream') }} as winning_stream,
        -- The last year whose interest reaches the winning stream.
        coalesce(
            if(winning_stream = 'income_then_partial_surrender', carvm.exhaustion_year, null),
            nullif(carvm.surrender_year, 0),
            nullif(carvm.exhaustion_year, 0),
            carvm.exercise_year
        ) as last_credited_year,
    from valued
),

warned as (
    select
        *,
        concat_ws(
            '; ',
            case
                when
                    more_terms.minimum_rate is null
                    and terms.account_value > 0
                    and last_credited_year > more_terms.guarantee_years
                    and carvm.present_value > carvm.cash_value
                    then 'there is no minimum_rate_pct, so the credited rate outlasts its guarantee'
            end,
            case
                when life_rate_pct is null
                    then concat(
                        'there are no yields for the year before issue, ',
                        'so guarantee_years stands for the guarantee duration'
                    )
                when is_duration_unsure
                    then concat(
                        'the guarantee duration turns on a life rate that may differ, ',
                        'as the yields lack a year since 1979'
                    )
            end,
            case
                when not can_annuitize and terms.account_value > 0
                    then 'the product has no purchase rates, so annuitization was not tested'
            end,
            case
                when not has_incidence and terms.waiver_approach != 'B'
                    then 'there is no incidence table, so no waiver claims are valued'
            end,
            case
                when
                    year(issue_date) >= 2018
                    and winning_stream in ('income_for_life', 'income_then_partial_surrender')
                    then 'VM-V sets the rate once the account is empty, and the formula stands in'
            end
        ) as warnings,
    from described
),

reserves as (
    select
        valuation_date,
        carrier,
        contract_id,
        distributor,
        product_code,
        cast(terms.account_value as decimal(18, 2)) as account_value,
        cast(greatest(carvm.present_value, carvm.cash_value) as decimal(18, 2)) as reserve,
        cast(carvm.cash_value as decimal(18, 2)) as cash_value,
        cast(carvm.present_value as decimal(18, 2)) as greatest_present_value,
        winning_stream,
        carvm.takes_free_withdrawals = 1 as takes_free_withdrawals,
        {% for name in ['exercise_year', 'surrender_year', 'exhaustion_year'] %}
            cast(nullif(carvm.{{ name }}, 0) as integer) as {{ name }},
        {% endfor %}
        cast(carvm.annual_income as decimal(18, 2)) as annual_income,
        claims_rate_pct,
        surrender_rate_pct,
        cast(100 * carvm.income_rate as decimal(18, 2)) as income_rate_pct,
        mortality_table,
        terms.interpretation,
        terms.waiver_approach,
        terms,
        source_file,
        source_row,
        cast(guarantee_duration_years as integer) as guarantee_duration_years,
        life_rate_pct,
        nullif(warnings, '') as warnings,
        more_terms,
        rider_terms,
    from warned
)

{{ with_run_id('reserves') }}
