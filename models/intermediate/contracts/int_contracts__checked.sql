with contracts as (
    select * from {{ ref('income_value', 'int_contracts__profiled') }}
),

-- Each column gathers every reason of one kind; concat_ws passes over the nulls.
reasons_by_topic as (
    select
        *,

        {{ identity_reason() }} as identity_reason,

        concat_ws(
            '; ',
            {{ required('payout_type') }},
            {{ required('payout_option') }},
            case
                when payment_amount is not null or yearly_payment_amount is null
                    then {{ more_than_zero('payment_amount') }}
                when payment_frequency = 'EL'
                    then 'yearly_payment_amount cannot give a single payment'
                when payment_frequency is not null then {{ required('payment_amount') }}
            end,
            case
                when payment_amount_qualifier != 'KN'
                    then concat(
                        'payment_amount_qualifier "', payment_amount_qualifier,
                        '" is not the gross payment (KN)'
                    )
                else payment_amount_qualifier_fault
            end,
            case
                when payment_frequency is null then {{ required('payment_frequency') }}
                when months_per_payment is null and days_per_payment is null
                    then concat(
                        'payment_frequency "', payment_frequency, '" is not a payment schedule'
                    )
            end,
            {{ required('payment_start_date') }},
            {{ zero_date('payment_start_date') }},
            case
                when payout_type = 'V' then {{ between_pct('assumed_interest_rate_pct', -25, 25) }}
            end
        ) as payment_reasons,

        {% for life in ['primary', 'secondary'] %}
            concat_ws(
                '; ',
                {{ life }}_death_date_fault,
                case
                    when {{ life }}_birth_date > valuation_date
                        then '{{ life }}_birth_date is after the valuation date'
                    when {{ is_zero_date(life ~ '_death_date') }}
                        then {{ zero_date(life ~ '_death_date') }}
                    when {{ life }}_death_date < {{ life }}_birth_date
                        then '{{ life }}_death_date is before {{ life }}_birth_date'
                    when {{ life }}_death_date < issue_date
                        then '{{ life }}_death_date is before issue_date'
                    when not is_{{ life }}_alive then null
                    when {{ life }}_age_months // 12 not between {{ life }}_first_age and last_age
                        then concat(
                            'the {{ life }} annuitant is outside the mortality table''s ages (',
                            {{ life }}_first_age, ' to ', last_age, ')'
                        )
                    else {{ required(life ~ '_birth_date') }}
                end,
                case when is_{{ life }}_alive then {{ required(life ~ '_gender') }} end
            ) as {{ life }}_life_reasons,
            concat_ws(
                '; ',
                {{ life }}_survivor_type_fault,
                case
                    when {{ life }}_survivor_type = 'P'
                        then {{ between_pct(life ~ '_survivor_pct', 0, 100) }}
                    when {{ life }}_survivor_type is null and {{ life }}_survivor_pct != 100
                        then concat(
                            '{{ life }}_survivor_pct is given, ',
                            'but {{ life }}_survivor_type is not P'
                        )
                    when
                        {{ life }}_survivor_pct != 0
                        and abs({{ life }}_survivor_pct - 100 * {{ life }}_survivor_share) >= 1
                        then '{{ life }}_survivor_pct contradicts {{ life }}_survivor_type'
                    else {{ life }}_survivor_pct_fault
                end
            ) as {{ life }}_share_reasons,
        {% endfor %}

        case
            when has_primary
                then concat_ws('; ', {{ required('lives_type') }}, nullif(primary_life_reasons, ''))
        end as primary_reasons,

        case
            when has_secondary
                then concat_ws(
                    '; ',
                    nullif(secondary_life_reasons, ''),
                    nullif(primary_share_reasons, ''),
                    nullif(secondary_share_reasons, '')
                )
        end as joint_reasons,

        case
            when has_period is not true then null
            when certain_period_fault is not null then certain_period_fault
            when certain_period is null and payment_end_date is null
                then coalesce(
                    payment_end_date_fault,
                    'this payout_option needs certain_period or payment_end_date'
                )
            when certain_period is null
                then if(
                    payment_end_date < payment_start_date,
                    'payment_end_date is before payment_start_date',
                    null
                )
            when certain_period_qualifier_fault is not null then certain_period_qualifier_fault
            when certain_period < 0 then 'certain_period is negative'
            when certain_period = 0
                then if(payout_option = 'LC', null, 'a certain_period of zero pays nothing')
            when coalesce(period_months, period_days, 0) = 0
                then concat(
                    'certain_period_qualifier "', certain_period_qualifier,
                    '" is not a length of time'
                )
            when coalesce(period_months, certain_period) % 1 != 0
                then 'certain_period is not a whole number of months or fortnights'
            when period_months > 1200 or period_days > 36525
                then 'certain_period is longer than 100 years'
        end as period_reason,

        concat_ws(
            '; ',
            payment_increase_type_fault,
            case
                when increase_type = 'CPI'
                    then if(
                        cpi_rate_pct is null,
                        'payments follow CPI, and there is no CPI rate for the valuation date',
                        null
                    )
                when increase_type = 'COLA' then {{ between_pct('payment_increase_pct', -25, 25) }}
                else payment_increase_pct_fault
            end
        ) as increase_reasons,

        case
            when has_future_change
                then concat_ws(
                    '; ',
                    {{ required('payout_change_date') }},
                    {{ zero_date('payout_change_date') }},
                    payout_change_frequency_fault,
                    case
                        when payout_change_amount < 0
                            then 'payout_change_amount is negative (the direction gives the sign)'
                        else {{ required('payout_change_amount') }}
                    end,
                    {{ required('payout_change_qualifier') }},
                    {{ required('payout_change_direction') }}
                )
        end as change_reasons,

        concat_ws(
            '; ',
            case when is_deferred and has_primary then deferral_death_benefit_fault end,
            case
                when
                    has_refund
                    or (is_deferred and has_primary and deferral_death_benefit = 'PREMIUM')
                    then {{ more_than_zero('premium') }}
            end,
            case
                when has_refund and payments_to_date < 0 then 'payments_to_date is negative'
                when has_refund then payments_to_date_fault
            end
        ) as refund_reasons,

        case
            when reported_value < 0 then 'reported_value is negative'
            when reported_value_date > valuation_date and row_content != 'value'
                then 'reported_value_date is after the valuation date'
        end as reported_doubt,

        concat_ws(
            '; ',
            {{ looks_like_a_fraction('payment_increase_pct', below=0.2) }},
            {{ looks_like_a_fraction('assumed_interest_rate_pct', below=0.2) }},
            {{ looks_like_a_fraction('primary_survivor_pct', below=1.01) }},
            {{ looks_like_a_fraction('secondary_survivor_pct', below=1.01) }},
            case
                when payout_change_qualifier = 'P1'
                    then {{ looks_like_a_fraction('payout_change_amount', below=1) }}
            end,
            case
                when greatest(primary_birth_date, secondary_birth_date) > payment_start_date
                    then 'an annuitant was born after payment_start_date'
            end,
            case
                when has_primary and lives_type = 'S' and secondary_birth_date is not null
                    then 'a secondary annuitant is given, but lives_type is single'
            end,
            case
                when payout_type = 'V' and assumed_interest_rate_pct = 0
                    then 'an assumed_interest_rate_pct of zero may be a placeholder'
            end,
            {# Someone was born on each of these days, so a birth date is only doubted. #}
            {% for life in ['primary', 'secondary'] %}
                case
                    when has_{{ life }} and {{ is_zero_date(life ~ '_birth_date') }}
                        then concat(
                            'a birth date of ', {{ life }}_birth_date, ' may be a placeholder'
                        )
                end,
            {% endfor %}
            case
                when {{ is_zero_date('issue_date') }} then {{ zero_date('issue_date') }}
                when issue_date > valuation_date then 'issue_date is after the valuation date'
                when issue_date > payment_start_date then 'issue_date is after payment_start_date'
                when issue_date < greatest(primary_birth_date, secondary_birth_date)
                    then 'an annuitant was born after issue_date'
            end,
            case
                when not has_period and certain_period > 0 and payment_frequency != 'EL'
                    then 'certain_period is given, but this payout_option has none'
                when not has_period and payment_end_date < payment_start_date
                    then 'payment_end_date, which was not used, is before payment_start_date'
                when
                    payout_option in ('PC', 'TI')
                    and abs(
                        date_sub('month', payment_start_date, payment_end_date) - period_months
                    ) > 13
                    then 'payment_end_date contradicts certain_period, which was used'
            end,
            case
                when payout_type = 'F' and assumed_interest_rate_pct != 0
                    then 'assumed_interest_rate_pct is given, but payout_type is fixed'
            end,
            case
                when status_key not in ('ACTIVE', 'INFORCE')
                    then concat('contract_status "', contract_status, '" was taken as in force')
            end,
            spoilt_owners,
            reported_doubt,
            case
                when increase_type = 'CPI' and payment_increase_pct != 0
                    then 'payment_increase_pct is given, but payments follow CPI'
            end
        ) as doubts,

        concat_ws(
            '; ',
            {% for column in column_names(contract_columns(), ['date', 'number', 'code']) %}
                {{ column }}_fault{{ "," if not loop.last }}
            {% endfor %}
        ) as unread_cells,
    from contracts
),

checked as (
    select
        *,
        is_superseded or {{ is_never_loaded() }} as is_passed_over,
        case
            when is_superseded then 'a full file of this run has the same contract'
            when status_key = 'OUTOFFORCE' then 'it is out of force'
            when row_content = 'value'
                then coalesce(
                    row_fault, record_fault, identity_reason, reported_value_fault, reported_doubt,
                    reported_value_date_fault
                )
            else coalesce(
                row_fault,
                record_fault,
                nullif(
                    concat_ws(
                        '; ',
                        {% for topic in [
                            'identity_reason', 'payment_reasons', 'primary_reasons',
                            'joint_reasons', 'period_reason', 'increase_reasons', 'change_reasons',
                            'refund_reasons',
                        ] %}
                            nullif({{ topic }}, ''){{ "," if not loop.last }}
                        {% endfor %}
                    ),
                    ''
                )
            )
        end as reasons,
        -- On a row that is valued, any cell left unread is one that the value does not need.
        nullif(concat_ws('; ', nullif(doubts, ''), nullif(unread_cells, '')), '') as warnings,
    from reasons_by_topic
)

select * from checked
