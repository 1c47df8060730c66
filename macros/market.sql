{# The columns of `int_contract_segments` that `fct_market_segments` crosses. A cross of them all
   would be as large as the book. #}
{% macro crossed_dimensions() -%}
    {{- return(['state', 'product_type', 'payout_option', 'age_band', 'fund_type']) -}}
{%- endmacro %}


{% macro other_dimensions() -%}
    {{- return(['gender', 'lives', 'issue_year', 'premium_band']) -}}
{%- endmacro %}


{# The `amounts` of rows by date and carrier, once for each dimension. #}
{% macro by_segment(rows, dimensions, amounts) -%}
    {%- for name in dimensions %}
    select
        valuation_date,
        carrier,
        '{{ name }}' as dimension,
        {{ "'all'" if name == 'all' else name }} as segment,
        {%- for amount in amounts %}
        sum({{ amount }}) as {{ amount }},
        {%- endfor %}
    from {{ rows }}
    group by all
    {{ 'union all' if not loop.last }}
    {%- endfor %}
{%- endmacro %}


{# The tenors of the standard's curve, in years. #}
{% macro key_tenors() -%}
    {{- return([1, 5, 10, 30]) -}}
{%- endmacro %}


{# The columns of a shock that move rates. #}
{% macro shift_columns() -%}
    {%- set names = ['rate_shift_bp'] -%}
    {%- for tenor in key_tenors() -%}
        {%- set _ = names.append('shift_' ~ tenor ~ 'y_bp') -%}
    {%- endfor -%}
    {{- return(names) -}}
{%- endmacro %}
