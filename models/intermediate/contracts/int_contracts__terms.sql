with contracts as (
    select * from {{ ref('income_value', 'int_contracts__checked') }}
),

-- What a contract does not use is left null, so that it cannot reach the value.
terms as (
    select
        basis_name,
        valuation_date,
        source_file,
        source_row,
        reasons,
        warnings,
        corrections,
        {% for column in contract_columns()['text'] %}
            {{ column }},
        {% endfor %}
        if({{ is_zero_date('issue_date') }}, null, issue_date) as issue_date,
        row_content = 'value' as is_received,
        is_passed_over,
        reported_value_date,
        {% for amount in reported_amounts() %}
            cast(if({{ amount }} >= 0, {{ amount }}, null) as decimal(18, 2)) as {{ amount }},
        {% endfor %}

        payout_type,
        payout_option,
        if(has_primary, lives_type, null) as lives_type,
        payment_amount,
        payment_frequency,
        months_per_payment,
        days_per_payment,
        payment_start_date,
        is_deferred,

        case
            when reasons is not null or is_received or not has_period then null
            when certain_period is null then payment_end_date + 1
            when period_days is not null then payment_start_date + cast(period_days as integer)
            else cast(payment_start_date + to_months(cast(period_months as integer)) as date)
        end as period_end_date,

        increase_type,
        case increase_type
            when 'COLA' then cast(payment_increase_pct as double) / 100
            when 'CPI' then cast(cpi_rate_pct as double) / 100
        end as increase_rate,
        if(payout_type = 'V', cast(assumed_interest_rate_pct as double) / 100, null)
            as assumed_interest_rate,

        if(has_future_change, payout_change_date, null) as payout_change_date,
        {% set signed_change = "if(payout_change_direction = 'D', -1, 1) * payout_change_amount" %}
        case
            when has_future_change and payout_change_qualifier = 'DO'
                then cast({{ signed_change }} as decimal(18, 8))
        end as payout_change_amount,
        case
            when has_future_change and payout_change_qualifier = 'P1'
                then cast({{ signed_change }} as double) / 100
        end as payout_change_rate,
        case if(has_future_change, payout_change_frequency, null)
            when 'YEARLY' then 12
            when 'HALF_YEARLY' then 6
            when 'QUARTERLY' then 3
            when 'MONTHLY' then 1
        end as months_per_change,

        premium,
        payments_to_date,
        if(is_deferred and has_primary, deferral_death_benefit, null) as deferral_death_benefit,

        {% for life in ['primary', 'secondary'] %}
            if(has_{{ life }}, {{ life }}_birth_date, null) as {{ life }}_birth_date,
            if(has_{{ life }}, {{ life }}_death_date, null) as {{ life }}_death_date,
            if(has_{{ life }}, {{ life }}_gender, null) as {{ life }}_gender,
            if(is_{{ life }}_alive, {{ life }}_age_months, null) as {{ life }}_age_months,
            if(has_secondary, {{ life }}_survivor_share, null) as {{ life }}_survivor_share,
        {% endfor %}
    from contracts
)

select * from terms
