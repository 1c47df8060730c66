{{ in_group('fees') }}
{{ config(materialized='table') }}

{% set flags = {'bills_other_assets': false, 'despite_doubts': false, 'is_wanted': true} %}
{% set options = ['period', 'distributor', 'timing', 'value_basis'] + flags | list %}
{% set kept = ['tiers', 'shares', 'trails'] %}

with given as (
    {{ supplied('bills', options + kept) }}
),

month_ends as (
    select * from {{ ref('income_value', 'int_month_ends') }}
),

-- With none given, it is the latest quarter that has closed.
asked as (
    select * from given
    union all by name
    select concat(year(max(month_end)), '-Q', quarter(max(month_end))) as period
    from month_ends
    where month(month_end) % 3 = 0
    having count(*) > 0 and not exists (select 1 from given)
),

typed as (
    select
        case
            when regexp_full_match(period, '\d{4}-(Q[1-4]|0[1-9]|1[0-2])') then period
            else {{ refuse("'The period ', period, ' is not written as 2025-Q4 or 2025-12.'") }}
        end as period,
        distributor,
        {{ name_key('distributor') }} as distributor_key,
        {% for name, column, usual, other in [
            ('in_advance', 'timing', 'arrears', 'advance'),
            ('on_average', 'value_basis', 'closing', 'average'),
        ] %}
            case coalesce({{ column }}, '{{ usual }}')
                when '{{ usual }}' then false
                when '{{ other }}' then true
                else {{ refuse("'" ~ column ~ " must be " ~ usual ~ " or " ~ other ~ ".'") }}
            end as {{ name }},
        {% endfor %}
        {% for name, usual in flags.items() %}
            coalesce(cast({{ name }} as boolean), {{ usual }}) as {{ name }},
        {% endfor %}
        {{ kept | join(', ') }},
    from asked
),

spellings as (
    select
        *,
        {{ name_key('distributor') }} as distributor_key,
    from (
        select distinct
            valuation_date,
            distributor,
        from {{ ref('income_value', 'fct_statement_lines') }}
    ) as dated
),

-- A row with no distributor serves all the others. Each is spelled as it last was in the period.
bills as (
    select distinct on (typed.period, spellings.distributor_key)
        typed.* replace (
            spellings.distributor as distributor, spellings.distributor_key as distributor_key
        ),
        {{ period_start('typed.period') }} as starts_on,
        {{ period_end('typed.period') }} as ends_on,
        {{ period_before('typed.period') }} as period_before,
    from typed
    inner join spellings
        on coalesce(typed.distributor_key, spellings.distributor_key) = spellings.distributor_key
    order by
        typed.distributor_key asc nulls last,
        spellings.valuation_date <= ends_on desc,
        spellings.valuation_date desc
)

-- Where the period before is not on record, a bill in advance takes it to have been one too.
select distinct on (bills.period, bills.distributor_key)
    bills.*,
    case
        when earlier.in_advance then earlier.period
        when
            earlier.period is null and bills.in_advance
            and {{ period_start('bills.period_before') }} - 1
            in (select month_ends.month_end from month_ends)
            then bills.period_before
    end as settles,
from bills
left join bills as earlier
    on bills.distributor_key = earlier.distributor_key and bills.starts_on = earlier.ends_on + 1
order by earlier.starts_on
