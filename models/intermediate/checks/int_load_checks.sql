{{ config(materialized='table') }}

with checks as (
    {% for topic in ['terms', 'values', 'amounts', 'names', 'delivery'] %}
        select * from {{ ref('income_value', 'int_checks__' ~ topic) }}
        {{ "union all by name" if not loop.last }}
    {% endfor %}
),

loads as (
    select * from {{ ref('income_value', 'int_checks__loads') }}
),

-- A check passes while what is observed is within what is allowed.
judged as (
    select
        loads.valuation_date,
        loads.carrier,
        case
            when checks.check_name in {{ load_check_names() }} then checks.check_name
            else error(concat('The catalogue has no check ', checks.check_name, '.'))
        end as check_name,
        cast(checks.observed as double) as observed,
        cast(checks.allowed as double) as allowed,
        checks.observed <= checks.allowed as passed,
        concat(checks.finding, if(passed, '.', concat(': ', checks.likely_cause))) as message,
        loads.run_id,
        if(passed, null, checks.contract_ids) as contract_ids,
    from checks
    inner join loads on checks.load_number = loads.load_number
    where checks.check_name not in string_split(coalesce(loads.check_skip, ''), ' ')
),

kept_ids as (
    select
        valuation_date,
        carrier,
        check_name,
        list(contract_id) as contract_ids,
    from ({{ untouched_rows('doubted_contracts', 'checks') }}) as doubted
    group by all
)

select * from judged

union all by name

-- The checks that read only a carrier's own contracts are not made again for an untouched one.
select * -- noqa: RF02
from ({{ untouched_rows('load_checks', 'checks') }}) as kept
left join kept_ids using (valuation_date, carrier, check_name) -- noqa: ST07
anti join judged using (valuation_date, carrier, check_name) -- noqa: ST07
