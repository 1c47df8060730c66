with supplied as (
    {{ supplied('account_balances', ['account_id', 'balance', 'birth_date']) }}
),

settings as (
    select * from {{ ref('stg_settings') }}
),

typed as (
    select
        settings.valuation_date,
        supplied.account_id,
        cast(supplied.balance as decimal(18, 2)) as balance,
        cast(
            greatest(
                date_sub('year', cast(supplied.birth_date as date), settings.valuation_date), 67
            ) as integer
        ) as age,
    from supplied
    cross join settings
)

select * from typed
