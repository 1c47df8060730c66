{{ in_group('fees') }}
{{ config(materialized='table') }}

with bills as (
    select * from {{ ref('income_value', 'int_fees__bills') }}
),

month_ends as (
    select * from {{ ref('income_value', 'int_month_ends') }}
),

tiers as (
    select
        *,
        {{ name_key('distributor') }} as distributor_key,
    from {{ ref('income_value', 'fct_fee_tiers') }}
),

own as (
    select
        *,
        'own' as part,
        period as for_period,
        if(in_advance, period_before, period) as measured,
        measured as scheduled_in,
    from bills
    where is_wanted
),

-- The period that is settled keeps the options that it was billed with.
settling as (
    select
        own.* replace (
            parts.part as part,
            own.settles as for_period,
            parts.part = 'prepaid' as in_advance,
            if(parts.part = 'held', own.settles, {{ period_before('own.settles') }}) as measured,
            if(parts.part = 'held', own.measured, {{ period_before('own.settles') }})
                as scheduled_in,
            if(parts.part = 'held', own.tiers, settled.tiers) as tiers,
            {% for name in ['on_average', 'bills_other_assets', 'shares', 'trails'] %}
                if(settled.period is null, own.{{ name }}, settled.{{ name }}) as {{ name }}
                {{- "," if not loop.last }}
            {% endfor %}
        ),
    from own
    cross join (values ('prepaid'), ('held')) as parts (part)
    left join bills as settled
        on own.settles = settled.period and own.distributor_key = settled.distributor_key
    where own.settles is not null
),

charges as (
    select * from own
    union all by name
    select * from settling
),

-- As text, so that an issued period can keep them.
schedules as (
    select
        charges.period,
        charges.distributor_key,
        charges.part,
        to_json(list(struct_pack(
            {% for column in [
                'distributor', 'household_id', 'effective_date', 'from_assets', 'to_assets',
                'annual_rate_pct',
            ] %}
                {{ column }} := cast(tiers.{{ column }} as varchar){{ "," if not loop.last }}
            {% endfor %}
        ))) as tiers,
    from charges
    inner join month_ends on {{ period_end('charges.scheduled_in') }} = month_ends.month_end
    inner join tiers
        on
            month_ends.valuation_date = tiers.valuation_date
            and coalesce(tiers.distributor_key, charges.distributor_key) = charges.distributor_key
    group by all
)

select
    row_number() over (order by charges.period, charges.distributor_key, charges.part) as charge,
    charges.* replace (
        coalesce(charges.tiers, cast(schedules.tiers as varchar), '[]') as tiers,
        {{ period_start('charges.for_period') }} as starts_on,
        {{ period_end('charges.for_period') }} as ends_on
    ),
from charges
left join schedules using (period, distributor_key, part) -- noqa: ST07
