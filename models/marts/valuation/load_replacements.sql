with loads as (
    select * from {{ ref('income_value', 'int_loads') }}
),

earlier as (
    {% for mart in ['fct_income_values', 'fct_reported_values'] %}
        select
            valuation_date,
            carrier,
            contract_id,
        from {{ before_this_build(mart) }}
        where {{ is_restating() }} and carrier in (select loads.carrier from loads)
        {{ "union" if not loop.last }}
    {% endfor %}
),

later as (
    {% for rows in ['fct_contract_terms', 'int_reported_values'] %}
        select
            valuation_date,
            carrier,
            contract_id,
        from {{ ref('income_value', rows) }}
        where {{ is_restating() }}
        {{ "union" if not loop.last }}
    {% endfor %}
),

replaced as (
    select
        loads.valuation_date,
        loads.carrier,
        count(earlier.contract_id) as contracts_replaced,
        count(earlier.contract_id) - count(later.contract_id) as contracts_dropped,
    from loads
    left join earlier
        on loads.valuation_date = earlier.valuation_date and loads.carrier = earlier.carrier
    left join later
        on
            earlier.valuation_date = later.valuation_date
            and earlier.carrier = later.carrier
            and earlier.contract_id = later.contract_id
    group by all
)

{{ with_run_id_of_date('replaced') }}
