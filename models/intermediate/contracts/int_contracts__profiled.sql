{% set is_yearly = 'contracts.payment_amount is null and contracts.payment_amount_fault is null' %}
{% set installment = from_cents(rounded_quotient(
    in_units('contracts.yearly_payment_amount', 8),
    'nullif(' ~ payments_a_year('payments') ~ ', 0) * 1000000',
)) %}

with counted as (
    {{ with_copies(
        ref('income_value', 'stg_contracts'),
        ref('income_value', 'base_contracts'),
        kind=row_content(),
    ) }}
),

-- A full file makes a new-business row of the same contract needless.
contracts as (
    select
        * exclude (copies),
        {{ row_content(is_typed=true) }} as row_content,
        copies_by_kind[row_content] as copies,
        row_content = 'new_terms' and copies_by_kind['terms'] > 0 as is_superseded,
    from counted
),

states as (
    select * from {{ ref('income_value', 'stg_pov_codes') }}
    where code_list = 'state'
),

bases as (
    select * from {{ ref('income_value', 'int_bases__tabulated') }}
),

frequencies as (
    select * from {{ ref('income_value', 'payment_frequencies') }}
),

joined as (
    select
        contracts.* replace (
            coalesce(states.code, contracts.state) as state,
            case
                when {{ is_yearly }} then try_cast({{ installment }} as decimal(18, 8))
                else contracts.payment_amount
            end as payment_amount,
            case
                when {{ is_yearly }} then contracts.yearly_payment_amount_fault
                else contracts.payment_amount_fault
            end as payment_amount_fault
        ),
        bases.valuation_date,
        bases.age_rule,
        bases.cpi_rate_pct,
        bases.male_first_age,
        bases.female_first_age,
        bases.last_age,
        payments.months_per_payment,
        payments.days_per_payment,
        -- Past this a period is refused anyway, and its product would overflow.
        if(abs(contracts.certain_period) > 99999, 99999, contracts.certain_period) as period_count,
        periods.months_per_payment * period_count as period_months,
        periods.days_per_payment * period_count as period_days,
    from contracts
    inner join bases on contracts.basis_name = bases.basis_name
    left join states on {{ code_key('contracts.state') }} = states.code_key
    left join frequencies as payments on contracts.payment_frequency = payments.frequency
    left join frequencies as periods
        on coalesce(contracts.certain_period_qualifier, 'BD') = periods.frequency
),

-- Which of the columns this contract needs.
classified as (
    select
        *,
        payout_option != 'PC' as has_primary,
        payout_option != 'PC' and lives_type = 'J' as has_secondary,
        payout_option in ('LC', 'TI')
        or (
            payout_option = 'PC' and payment_frequency is distinct from 'EL'
        ) as has_period,
        payout_option in ('IR', 'CR', 'LR') as has_refund,
        payment_start_date > valuation_date as is_deferred,
        coalesce(
            payout_change_amount != 0
            and (payout_change_frequency != 'ONCE' or payout_change_frequency_fault is not null),
            false
        ) as is_change_repeated,
        {{ code_key('contract_status') }} as status_key,
        coalesce(
            payout_change_date > valuation_date
            or ({{ is_zero_date('payout_change_date') }} and coalesce(payout_change_amount, 0) != 0)
            or is_change_repeated,
            payout_change_amount != 0
            or coalesce(payout_change_date_fault, payout_change_amount_fault) is not null
        ) as has_future_change,
        case
            when payment_increase_type is not null then payment_increase_type
            when payment_increase_pct != 0 then 'COLA'
        end as increase_type,
    from joined
),

with_lives as (
    select
        *,
        {% for life in ['primary', 'secondary'] %}
            has_{{ life }}
            and coalesce({{ life }}_death_date > valuation_date, true) as is_{{ life }}_alive,
            {{ age_in_months(life ~ '_birth_date', 'valuation_date', 'age_rule') }}
                as {{ life }}_age_months,
            if({{ life }}_gender = 'F', female_first_age, male_first_age) as {{ life }}_first_age,
            case {{ life }}_survivor_type
                when 'P' then cast({{ life }}_survivor_pct as double) / 100
                when 'H' then 2 / 3
                when 'R' then 1 / 3
                else 1
            end as {{ life }}_survivor_share,
        {% endfor %}
    from classified
)

select * from with_lives
