{{ config(materialized=large_mart()) }}

-- depends_on: {{ ref('income_value', 'int_loads') }}

with contracts as (
    select * from {{ ref('income_value', 'int_contracts__valued') }}
),

terms as (
    select
        valuation_date,
        carrier,
        contract_id,
        {% for term in annuity_terms() %}
            {{ term }},
        {% endfor %}
        increase_type,
        primary_birth_date,
        primary_death_date,
        secondary_birth_date,
        secondary_death_date,
    from contracts
    where {{ is_of_book() }} and income_value is not null
)

select * from terms
union all by name
select * from {{ ref('income_value', 'int_kept_terms') }}
