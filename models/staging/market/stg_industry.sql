{{ in_group('industry') }}
{{ config(materialized='table') }}

with given as (
    {{ remembered('industry', {
        'carrier': 'varchar',
        'reserves': 'decimal(24, 6)',
        'sales': 'decimal(24, 6)',
    }, 'industry') }}
),

-- Published tables have rows that are no carrier. A bare "total" is a footer, as in any file.
named as (
    select
        *,
        {{ name_key('carrier') }} as carrier_key,
        case
            when
                carrier_key similar to '(all)?others?(carriers|companies|insurers)?'
                or carrier_key similar to 'restof(the)?(industry|market)'
                then 'other'
            when
                carrier_key similar to '(total)?(industry|market)(total)?'
                or carrier_key similar to 'all(carriers|companies|insurers)'
                then 'total'
            when
                carrier_key similar to '(grand|sub)?totals?'
                or carrier_key similar to '(total)?top[0-9]+(total|carriers|companies)?'
                then 'subtotal'
            else 'carrier'
        end as kind,
    from given
),

-- Reserves come first, since they are a stock, as INCOME VALUE is.
measured as (
    select
        *,
        case
            when count(reserves) over by_date = count(*) over by_date then 'reserves'
            when count(sales) over by_date = count(*) over by_date then 'sales'
            else {{ refuse(
                "'The industry table needs reserves on every row, or else sales on every row.'"
            ) }}
        end as measure,
    from named
    where kind != 'subtotal'
    window by_date as (partition by valuation_date)
),

checked as (
    select
        valuation_date,
        carrier,
        carrier_key,
        kind,
        measure,
        case
            when coalesce(carrier_key, '') = '' or if(measure = 'reserves', reserves, sales) < 0
                then {{ refuse(
                    "'Each row of the industry table needs a carrier and an amount of 0 or more.'"
                ) }}
            when count(*) over alike > 1
                then {{ refuse(
                    "'The industry table has both \"', min(carrier) over alike, '\" and \"', "
                    ~ "max(carrier) over alike, '\". Give them one row.'"
                ) }}
            else if(measure = 'reserves', reserves, sales)
        end as amount,
    from measured
    window alike as (partition by valuation_date, if(kind = 'carrier', carrier_key, kind))
),

sums as (
    select
        valuation_date,
        measure,
        sum(if(kind = 'carrier', amount, 0)) as of_carriers,
        sum(if(kind = 'other', amount, null)) as of_others,
        sum(if(kind = 'total', amount, null)) as total,
    from checked
    group by all
),

-- A total may fall a little short of rows that were rounded.
all_other as (
    select
        valuation_date,
        measure,
        case
            when total < 0.995 * (of_carriers + coalesce(of_others, 0))
                then {{ refuse(
                    "'The rows of the industry table add up to more than its total. '"
                    ~ ", 'Is one of them a subtotal?'"
                ) }}
            else greatest(total - of_carriers, of_others, 0)
        end as amount,
    from sums
    where coalesce(total, of_others) is not null
),

listed as (
    select * exclude (kind) from checked
    where kind = 'carrier'
    union all by name -- noqa: AM07
    select * from all_other
)

select * from listed
