{{ in_group('dimensions') }}
{{ config(contract={'enforced': not own_columns()}) }}

select
    positions.valuation_date,
    {{ key_within('positions.carrier', 'positions.contract_id') }} as contract_key,
    positions.advisor_key,
    positions.carrier,
    positions.contract_id,
    {% for owner in ['distributor', 'advisor_id', 'household_id', 'branch'] %}
        {{ or_unassigned('positions.' ~ owner) }} as {{ owner }},
    {% endfor %}
    positions.income_value,
    cast({{ income_being_paid('valued') }} as decimal(18, 2)) as annual_income,
    coalesce(valued.status, 'unspecified') as status,
    positions.value_source,
    positions.valued_on,
    {{ own_columns_of('positions') }} -- noqa: LT02
from {{ ref('income_value', 'fct_positions') }} as positions
left join {{ ref('income_value', 'fct_income_values') }} as valued
    on
        positions.loaded_on = valued.valuation_date
        and positions.carrier = valued.carrier
        and positions.contract_id = valued.contract_id
