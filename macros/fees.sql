{# A contract with no household stands alone: pooled, strangers would share a statement and a fee. #}
{% macro statement_household(household_id='household_id') -%}
    coalesce({{ household_id }}, concat(carrier, ' ', contract_id))
{%- endmacro %}


{# An aggregate over the `tiers` that the assets reach: a year's fee, unrounded. Each rate applies
   only to the assets within its tier. #}
{% macro tiered_fee(assets) -%}
    sum(
        cast(least({{ assets }}, tiers.to_assets) - tiers.from_assets as decimal(24, 2))
        * tiers.annual_rate_pct * 0.01
    )
{%- endmacro %}


{# Of the schedules that could serve a household on a day, the first in this order does. #}
{% macro nearest_schedule(schedules) -%}
    {{ schedules }}.household_id nulls last,
    {{ schedules }}.distributor nulls last,
    {{ schedules }}.effective_date desc nulls last
{%- endmacro %}


{# A period is named as 2025-Q4 or 2025-12. #}
{% macro period_months(period) -%}
    if(contains({{ period }}, 'Q'), 3, 1)
{%- endmacro %}


{% macro period_start(period) -%}
    make_date(
        cast({{ period }}[:4] as integer),
        (cast(ltrim({{ period }}[6:], 'Q') as integer) - 1) * {{ period_months(period) }} + 1,
        1
    )
{%- endmacro %}


{% macro period_end(period) -%}
    (cast({{ period_start(period) }} + to_months({{ period_months(period) }}) as date) - 1)
{%- endmacro %}


{% macro period_before(period) -%}
    {%- set eve = '(' ~ period_start(period) ~ ' - 1)' -%}
    if(
        contains({{ period }}, 'Q'),
        concat(year({{ eve }}), '-Q', quarter({{ eve }})),
        strftime({{ eve }}, '%Y-%m')
    )
{%- endmacro %}


{# DuckDB divides decimals as doubles, so money is divided as whole numbers of its last place. #}
{% macro in_units(amount, places) -%}
    cast(
        replace(cast(cast({{ amount }} as decimal(38, {{ places }})) as varchar), '.', '')
        as hugeint
    )
{%- endmacro %}


{# A half goes away from zero. #}
{% macro rounded_quotient(dividend, divisor) -%}
    (sign({{ dividend }}) * ((2 * abs({{ dividend }}) + {{ divisor }}) // (2 * {{ divisor }})))
{%- endmacro %}


{% macro from_cents(cents) -%}
    cast(cast({{ cents }} as decimal(18, 0)) * 0.01 as decimal(18, 2))
{%- endmacro %}


{# Billing knows a contract by its latest id, and so too a household that is named after it. #}
{% macro billed_under_latest_ids(rows, day) -%}
    {%- set named -%}
        (select *, carrier as sent_carrier, contract_id as sent_contract_id from {{ rows }})
    {%- endset -%}
    select * replace (
        if(
            household_id = concat(sent_carrier, ' ', sent_contract_id),
            {{ statement_household('null') }},
            household_id
        ) as household_id
    )
    from ({{ under_latest_ids(named, day) }})
{%- endmacro %}


{% macro invoice_amounts() -%}
    {{- return(['fee', 'advisor_fee', 'firm_fee', 'trail', 'advisor_trail', 'firm_trail']) -}}
{%- endmacro %}


{# A line's days, negative where it gives them back. #}
{% macro signed_days() -%}
    if(kind = 'refund', -days, days)
{%- endmacro %}
