with loads as (
    select * from {{ ref('int_loads') }}
),

{% for side in ['stored', 'now'] %}
    {{ side }} as (
        {% for mart in ['fct_income_values', 'fct_reported_values'] %}
            select
                valuation_date,
                carrier,
                contract_id,
            from {{ stored_rows(mart) if side == 'stored' else ref(mart) }}
            where {{ is_restating() }}
            {{ "union" if not loop.last }}
        {% endfor %}
    ),
{% endfor %}

replaced as (
    select
        stored.valuation_date,
        stored.carrier,
        count(*) as contracts_replaced,
        count(*) - count(now.contract_id) as contracts_dropped,
    from stored
    semi join loads
        on stored.valuation_date = loads.valuation_date and stored.carrier = loads.carrier
    left join now on stored.carrier = now.carrier and stored.contract_id = now.contract_id
    group by all
)

{{ stamped('replaced') }}
