{{ config(materialized='table') }}

with sent as (
    {% for rows in ['int_history__figures', 'int_history__rejections'] %}
        select
            valuation_date,
            carrier,
            distributor,
            count(*) as contracts,
        from {{ ref('income_value', rows) }}
        where {{ is_on_dates(ref('income_value', 'int_sources'), 'loaded_on') }}
        group by all
        {{ "union all" if not loop.last }}
    {% endfor %}
),

spellings as (
    select
        sources.valuation_date,
        sent.distributor,
        false as is_in_roster,
        sent.contracts,
    from sent
    inner join {{ ref('income_value', 'int_sources') }} as sources
        on sent.valuation_date = sources.loaded_on and sent.carrier = sources.carrier
    union all
    select
        valuation_date,
        distributor,
        true as is_in_roster,
        count(*) as contracts,
    from {{ ref('income_value', 'stg_roster') }}
    group by all
),

counted as (
    select
        valuation_date,
        distributor,
        {{ name_key('distributor') }} as distributor_key,
        bool_or(is_in_roster) as is_in_roster,
        sum(contracts) as contracts,
    from spellings
    where distributor is not null
    group by all
)

-- The roster's spelling comes first, then one in mixed case, then the commonest.
select
    *,
    first_value(distributor) over (
        partition by valuation_date, distributor_key
        order by
            is_in_roster desc,
            distributor in (upper(distributor), lower(distributor)) asc,
            contracts desc,
            distributor asc
    ) as usual_spelling,
from counted
