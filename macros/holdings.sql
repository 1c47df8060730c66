{% macro or_unassigned(column) -%}
    coalesce({{ column }}, 'unassigned')
{%- endmacro %}


{% macro income_being_paid(values) -%}
    if({{ values }}.status in ('in_payment', 'paying_beneficiary'), {{ values }}.annual_payment, 0)
{%- endmacro %}


{# The totals of `int_holdings` by date and `keys`, with what is missing from them. #}
{% macro aum_by(keys, holdings) -%}
    select
        valuation_date,
        {%- for key in keys %}
        {{ or_unassigned(key) }} as {{ key }},
        {%- endfor %}
        cast(coalesce(sum(income_value), 0) as decimal(18, 2)) as income_value,
        cast(coalesce(sum(annual_income), 0) as decimal(18, 2)) as annual_income,
        count(income_value) as contracts_valued,
        count(*) filter (where standing = 'rejected') as rows_rejected,
        count(unreported_value) as contracts_unreported,
        cast(coalesce(sum(unreported_value), 0) as decimal(18, 2)) as unreported_value,
        array_to_string(
            list_sort(list_distinct(list(carrier) filter (where standing = 'unreported'))), ', '
        ) as missing_carriers,
    from {{ holdings }}
    group by all
{%- endmacro %}
