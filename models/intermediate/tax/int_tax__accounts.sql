{{ in_group('distributions') }}
{{ config(materialized='table') }}

with accounts as (
    select * from {{ ref('income_value', 'stg_retirement_accounts') }}
),

judged as (
    select
        *,
        case
            when birth_date > valuation_date then 'birth_date is after the valuation date'
            when year(valuation_date) - year(birth_date) > 120 then 'the owner is over 120'
            when min(birth_date) over by_owner != max(birth_date) over by_owner
                then 'the owner''s rows disagree on birth_date'
            else {{ required('birth_date') }}
        end as birth_reason,
        case
            when min(spouse_birth_date) over by_owner != max(spouse_birth_date) over by_owner
                then 'the owner''s rows disagree on spouse_birth_date'
            else {{ spouse_reason() }}
        end as spouse_reason,
        count(*) over (partition by valuation_date, owner_id, account_id) as copies,
        count(*) over (partition by valuation_date, owner_id, account_id, account_type, balance)
            as alike,
    from accounts
    window by_owner as (partition by valuation_date, owner_id)
),

checked as (
    select
        valuation_date,
        owner_id,
        account_id,
        source_row,
        if(row_fault is null, account_type, null) as account_type,
        cast(balance as decimal(18, 2)) as balance,
        if(coalesce(row_fault, birth_reason) is null, birth_date, null) as birth_date,
        if(spouse_reason is null, {{ spouse_years_younger() }}, null) as spouse_years_younger,
        coalesce(
            row_fault,
            record_fault,
            nullif(
                concat_ws(
                    '; ',
                    case
                        when owner_id is null then coalesce(spoilt_owners, 'owner_id is missing')
                        else birth_reason
                    end,
                    {{ required('account_type') }},
                    {{ within('balance', 0, 1000000000) }},
                    if(owner_id is null, null, spouse_reason),
                    case
                        when account_id is not null and copies > 1
                            then concat('duplicate: ', copies, ' rows have this account_id')
                    end
                ),
                ''
            )
        ) as reasons,
        nullif(
            concat_ws(
                '; ',
                if(alike > 1 and balance > 0, 'another row has the same balance', null),
                {{ zero_date('birth_date') }},
                {{ zero_date('spouse_birth_date') }}
            ),
            ''
        ) as doubts,
    from judged
)

select * from checked
