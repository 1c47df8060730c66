{{ config(materialized='table') }}

with checks as (
    {% for topic in ['terms', 'values', 'amounts', 'names', 'delivery'] %}
        select * from {{ ref('income_value', 'int_checks__' ~ topic) }}
        {{ "union all" if not loop.last }}
    {% endfor %}
),

loads as (
    select * from {{ ref('income_value', 'int_checks__loads') }}
),

wanted as (
    select
        checks.*,
        checks.observed <= checks.allowed as passed,
        loads.run_id,
    from checks
    inner join loads
        on checks.valuation_date = loads.valuation_date and checks.carrier = loads.carrier
    where checks.check_name not in string_split(coalesce(loads.check_skip, ''), ' ')
)

select * from wanted
