{{ in_group('illustrations') }}
{{ config(materialized='table') }}

{% set disclosed = {
    'deferred_annuity_start_date': 'date',
    'deferred_annuity_payment': 'decimal(18, 2)',
    'deferred_annuity_frequency': 'varchar',
    'deferred_annuity_survivor_benefit': 'varchar',
    'deferred_annuity_adjustment': 'varchar',
} %}
{% set types = dict(
    disclosed,
    account_id='varchar',
    balance='decimal(18, 2)',
    birth_date='date',
    loan_balance='decimal(18, 2)',
    deferred_annuity_value='decimal(18, 2)',
) %}

with supplied as (
    {{ supplied('account_balances', types | list) }}
),

settings as (
    select * from {{ ref('income_value', 'stg_settings') }}
),

typed as (
    select
        settings.valuation_date,
        {% for name, type in types.items() %}
            cast(supplied.{{ name }} as {{ type }}) as {{ name }},
        {% endfor %}
    from supplied
    cross join settings
),

examined as (
    select
        *,
        coalesce(deferred_annuity_value, 0) > 0
        or coalesce(deferred_annuity_payment, 0) > 0 as has_annuity,
        concat_ws(
            ', ',
            {% for name in ['deferred_annuity_value'] + disclosed | list %}
                if({{ name }} is null, '{{ name }}', null){{ "," if not loop.last }}
            {% endfor %}
        ) as undisclosed,
    from typed
),

adjusted as (
    select
        valuation_date,
        account_id,
        balance,
        cast(greatest(date_sub('year', birth_date, valuation_date), 67) as integer) as age,
        loan_balance,
        deferred_annuity_value,
        case
            when deferred_annuity_value > balance
                then {{ refuse(
                    "'The deferred annuity of account ', account_id, "
                    ~ "' is worth more than the balance, which must include it.'"
                ) }}
            else cast(
                balance + coalesce(loan_balance, 0) - coalesce(deferred_annuity_value, 0)
                as decimal(18, 2)
            )
        end as illustrated_balance,
        case
            when not has_annuity then null
            when undisclosed != ''
                then {{ refuse(
                    "'Account ', account_id, ' has a deferred annuity, which needs ', "
                    ~ "undisclosed, '.'"
                ) }}
            else format(
                'You have bought a deferred income annuity, which these figures leave out. Its '
                || 'payments are to start on {}, when you are {}. The {} payment is ${:,.2f} in '
                || 'current dollars. Survivor benefit or period certain: {}. Adjustment of the '
                || 'payments: {}.',
                deferred_annuity_start_date,
                date_sub('year', birth_date, deferred_annuity_start_date),
                deferred_annuity_frequency,
                cast(deferred_annuity_payment as double),
                rtrim(deferred_annuity_survivor_benefit, '.'),
                rtrim(deferred_annuity_adjustment, '.')
            )
        end as deferred_annuity_note,
    from examined
)

select * from adjusted
