{{ in_group('dimensions') }}
{{ config(contract={'enforced': not own_columns()}) }}

select * from {{ ref('income_value', 'fct_position_details') }}
where
    valuation_date
    = (select max(x.valuation_date) from {{ ref('income_value', 'carrier_loads') }} as x)
