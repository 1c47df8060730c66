{# The totals of `int_holdings` by date and `keys` on a group's dates, with what is missing from
   them. #}
{% macro aum_by(keys, holdings, group) -%}
    {%- set key -%}
        valuation_date,
        {%- for key in keys %}
        {{ or_unassigned(key) }} as {{ key }},
        {%- endfor %}
    {%- endset -%}
    with totals as (
        select
            {{ key }}
            cast(coalesce(sum(income_value), 0) as decimal(18, 2)) as income_value,
            cast(coalesce(sum(annual_income), 0) as decimal(18, 2)) as annual_income,
            count(income_value) as contracts_valued,
            count(*) - count(income_value) - count(unreported_value) as rows_rejected,
            count(unreported_value) as contracts_unreported,
            cast(coalesce(sum(unreported_value), 0) as decimal(18, 2)) as unreported_value,
            cast(coalesce(sum(if(value_source = 'carried', income_value, 0)), 0) as decimal(18, 2))
                as carried_value,
            min(if(standing = 'valued', valued_on, null)) as oldest_valued_on,
        from {{ holdings }}
        where {{ is_restated(group) }}
        group by all
    ),

    -- Apart from the totals, since a list for every group would double their cost.
    gaps as (
        select {{ key }} string_agg(distinct carrier, ', ' order by carrier) as missing_carriers,
        from {{ holdings }}
        where value_source = 'carried'
        group by all
    )

    select * from totals
    left join gaps using (valuation_date, {{ keys | join(', ') }})
{%- endmacro %}


{# The rows of loads that count on each date of `sources`, with its columns. A carrier has several
   sources where its latest loads are whole for only some distributors, and the latest word on a
   contract then holds. #}
{% macro from_sources(rows, sources) -%}
    select sources.*, loaded.* exclude (valuation_date, carrier)
    from (select * from {{ rows }} where {{ is_on_dates(sources, 'loaded_on') }}) as loaded
    inner join {{ sources }} as sources
        on loaded.valuation_date = sources.loaded_on and loaded.carrier = sources.carrier
    {%- set repeated -%}
        (select valuation_date, carrier from {{ sources }} group by all having count(*) > 1)
    {%- endset %}
    {%- if var('inputs_are_landed') and has_rows(repeated, 'true') == 'true' %}
    where coalesce(loaded.distributor, '') not in sources.except_for
    qualify sources.loaded_on = max(sources.loaded_on) over (
        partition by sources.valuation_date, sources.carrier, loaded.contract_id
    )
    {%- endif %}
{%- endmacro %}


{# The contracts that have terms, among a group's dates' positions, as their loads stored them.
   The owners are the positions'. #}
{% macro positioned_contracts(group, are_carried_too=false) -%}
    select
        contracts.* exclude (valuation_date, distributor, advisor_id, household_id),
        holdings.valuation_date,
        holdings.distributor,
        holdings.household_id,
        holdings.income_value as position_value,
        holdings.value_source,
        holdings.valued_on,
    from {{ ref('income_value', 'int_history__contracts') }} as contracts
    inner join (
        select * from {{ ref('income_value', 'int_holdings') }}
        where standing = 'valued' and {{ is_restated(group) }}
            {{ "and value_source != 'carried'" if not are_carried_too }}
    ) as holdings
        on
            contracts.valuation_date = holdings.loaded_on
            and contracts.carrier = holdings.carrier
            and contracts.contract_id = holdings.contract_id
{%- endmacro %}


{% macro movement_parts() -%}
    {{- return([
        'new_business', 'payments', 'interest', 'survivorship', 'mortality_step', 'curve_change',
        'deaths_and_exits', 'changed_terms', 'reporting_gaps', 'unexplained',
    ]) -}}
{%- endmacro %}


{# The movements by date, distributor and `owner`. A contract that changed hands leaves one at
   its opening value, and makes its movement with the other. #}
{% macro movements_by(owner) -%}
    with movements as not materialized (
        select
            *,
            ({{ or_unassigned('distributor') }}, {{ or_unassigned(owner) }})
            != ({{ or_unassigned('opening_distributor') }}, {{ or_unassigned('opening_' ~ owner) }})
                as has_moved,
        from {{ ref('income_value', 'fct_value_movements') }}
        where {{ is_restated('movements') }}
    ),

    sides as (
        select
            * replace (if(has_moved, 0, opening_value) as opening_value),
            if(has_moved, opening_value, 0) as transfers_in,
        from movements
        union all by name
        select
            valuation_date,
            opening_distributor as distributor,
            opening_{{ owner }} as {{ owner }},
            opening_value,
            -opening_value as transfers_out,
        from movements
        where has_moved
    )

    select
        valuation_date,
        {{ or_unassigned('distributor') }} as distributor,
        {{ or_unassigned(owner) }} as {{ owner }},
        {%- for amount in ['opening_value', 'transfers_in', 'transfers_out', 'closing_value']
            + movement_parts() %}
        cast(coalesce(sum({{ amount }}), 0) as decimal(18, 2)) as {{ amount }},
        {%- endfor %}
    from sides
    group by all
{%- endmacro %}
