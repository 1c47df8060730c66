{% macro or_unassigned(column) -%}
    coalesce({{ column }}, 'unassigned')
{%- endmacro %}


{% macro income_being_paid(values) -%}
    if({{ values }}.status in ('in_payment', 'paying_beneficiary'), {{ values }}.annual_payment, 0)
{%- endmacro %}


{# The totals of `int_holdings` by date and `keys` on a group's dates, with what is missing from
   them. #}
{% macro aum_by(keys, holdings, group) -%}
    {%- set key -%}
        valuation_date,
        {%- for key in keys %}
        {{ or_unassigned(key) }} as {{ key }},
        {%- endfor %}
    {%- endset -%}
    with totals as (
        select
            {{ key }}
            cast(coalesce(sum(income_value), 0) as decimal(18, 2)) as income_value,
            cast(coalesce(sum(annual_income), 0) as decimal(18, 2)) as annual_income,
            count(income_value) as contracts_valued,
            count(*) - count(income_value) - count(unreported_value) as rows_rejected,
            count(unreported_value) as contracts_unreported,
            cast(coalesce(sum(unreported_value), 0) as decimal(18, 2)) as unreported_value,
        from {{ holdings }}
        where {{ is_restated(group) }}
        group by all
    ),

    -- Apart from the totals, since a list for every group would double their cost.
    gaps as (
        select {{ key }} string_agg(distinct carrier, ', ' order by carrier) as missing_carriers,
        from {{ holdings }}
        where standing = 'unreported'
        group by all
    )

    select * from totals
    left join gaps using (valuation_date, {{ keys | join(', ') }})
{%- endmacro %}
