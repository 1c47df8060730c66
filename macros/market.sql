{# How the book is cut, from the columns of `fct_income_values`. A contract that came with only
   its value has no payout option. #}
{% macro market_dimensions() -%}
    {{- return({
        'state': 'state',
        'product_type': 'product_type',
        'payout_option': 'payout_option',
        'age_band': 'if(payout_option is null, null, '
            ~ age_band('coalesce(primary_age, secondary_age)') ~ ')',
        'fund_type': 'fund_type',
        'gender': "if(payout_option = 'PC', 'certain only', primary_gender)",
        'lives': "case when payout_option = 'PC' then 'certain only' "
            ~ "when lives_type = 'S' then 'single' when lives_type = 'J' then 'joint' end",
        'issue_year': 'cast(year(issue_date) as varchar)',
        'premium_band': premium_band('premium'),
        'distributor': or_unassigned('distributor'),
    }) -}}
{%- endmacro %}


{% macro segment_columns(dimensions) -%}
    {%- for name in dimensions %}
    coalesce({{ market_dimensions()[name] }}, 'unspecified') as {{ name }}{{ "," if not loop.last }}
    {%- endfor %}
{%- endmacro %}


{# The `amounts` of rows that have those columns, by date and carrier, once for each dimension. #}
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


{# Those of `fct_market_segments`. A cross of every dimension would be as large as the book. #}
{% macro crossed_dimensions() -%}
    {{- return(['state', 'product_type', 'payout_option', 'age_band', 'fund_type']) -}}
{%- endmacro %}


{# The computed values of the dates that sizing restates, across some dimensions. #}
{% macro sized_by(dimensions) -%}
    select
        valuation_date,
        carrier,
        {{ segment_columns(dimensions) }},
        count(*) as contracts_valued,
        cast(sum(income_value) as decimal(18, 2)) as income_value,
        cast(sum({{ income_being_paid('valued') }}) as decimal(18, 2)) as annual_income,
        cast(sum(if(status = 'deferred', annual_payment, 0)) as decimal(18, 2)) as deferred_income,
    from {{ ref('income_value', 'int_history__values') }} as valued
    where {{ is_restated('sizing') }}
    group by all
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
