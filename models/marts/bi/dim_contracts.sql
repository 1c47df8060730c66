{{ in_group('dimensions') }}

{% set key = ['carrier', 'contract_id'] %}
{% set codes = ['payout_type', 'payout_option', 'lives_type', 'payment_frequency', 'state'] %}
{% set texts = ['product_type', 'fund_type'] + codes %}

with sent as (
    {{ rows_of_facts(
        dict(marts_of_other_books(), fct_income_values='valuation', fct_reported_values='valuation'),
        key + ['valuation_date'],
    ) }}
),

contracts as (
    select
        carrier,
        contract_id,
        min(valuation_date) as first_reported_on,
        max(valuation_date) as last_reported_on,
    from sent
    group by carrier, contract_id
),

-- The last word on each, since a later file may leave one out.
terms as (
    select
        carrier,
        contract_id,
        {% for column in texts + ['issue_date', 'payment_start_date'] %}
            arg_max({{ column }}, valuation_date) as {{ column }},
        {% endfor %}
    from {{ ref('income_value', 'fct_income_values') }}
    group by carrier, contract_id
),

codes as (
    select * from {{ ref('income_value', 'dim_codes') }}
)

select
    {{ key_within('contracts.carrier', 'contracts.contract_id') }} as contract_key,
    contracts.carrier,
    contracts.contract_id,
    contracts.first_reported_on,
    contracts.last_reported_on,
    terms.issue_date,
    terms.payment_start_date,
    {% for column in texts %}
        coalesce(terms.{{ column }}, 'unspecified') as {{ column }},
    {% endfor %}
    {% for column in codes %}
        coalesce({{ column }}s.code_name, terms.{{ column }}, 'Unspecified') as {{ column }}_name,
    {% endfor %}
from contracts
left join terms on contracts.carrier = terms.carrier and contracts.contract_id = terms.contract_id
{% for column in codes %}
    left join codes as {{ column }}s
        on {{ column }}s.code_list = '{{ column }}' and terms.{{ column }} = {{ column }}s.code
{% endfor %}
