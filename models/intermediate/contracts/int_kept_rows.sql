{{ config(materialized='table') }}

{% set has_terms = "file_kind in ('book', 'PVF', 'PNF')" %}
{% set stored_marts = ['fct_income_values', 'rejected_contracts', 'fct_reported_values'] %}

with parts as (
    select * from {{ ref('income_value', 'int_load_parts') }}
),

stored as (
    {% for mart in stored_marts %}
        select
            '{{ mart }}' as mart,
            valuation_date,
            carrier,
            contract_id,
            distributor,
            run_id,
            source_file,
            source_row,
            {{ 'income_value' if loop.first else 'null' }} as income_value,
            coalesce(file_kind, 'book') as stored_kind,
            coalesce({{ has_terms }}, true) as has_terms,
        from {{ before_this_build(mart) }}
        where
            {{ keeps_part_of_loads() }}
            and (valuation_date, carrier)
            in (select (x.valuation_date, x.load_carrier) from parts as x)
        {{ "union all" if not loop.last }}
    {% endfor %}
),

new_rows as not materialized (
    select
        *,
        {{ has_terms }} as has_terms,
        status = 'received' as is_received,
        reported_value is not null as has_reported_value,
    from {{ ref('income_value', 'int_load_rows') }}
    where not is_torn and {{ is_restating() }}
),

deliveries as (
    select distinct
        new_rows.carrier,
        new_rows.distributor,
        new_rows.file_kind,
    from new_rows
    where not (select x.adds_to_loads from {{ ref('income_value', 'stg_settings') }} as x)
),

-- A table stands for its carrier's whole book, and a POV file for one distributor's part of it.
-- Terms replace terms, and values values. New business replaces nothing.
not_replaced as (
    select stored.*
    from stored
    anti join deliveries
        on
            stored.carrier = deliveries.carrier
            and case deliveries.file_kind
                when 'book' then stored.has_terms
                when 'values' then not stored.has_terms
                when 'PVF' then stored.stored_kind in ('book', 'PVF')
                when 'PFF' then not stored.has_terms
            end
            and (
                deliveries.file_kind in ('book', 'values')
                or stored.distributor is not distinct from deliveries.distributor
            )
),

kept as (
    select earlier.*
    from not_replaced as earlier
    anti join new_rows as arrived
        on
            earlier.carrier = arrived.carrier
            and earlier.contract_id = arrived.contract_id
            and case earlier.mart
                when 'fct_income_values' then arrived.has_terms and not arrived.is_received
                when 'rejected_contracts' then earlier.has_terms = arrived.has_terms
                else earlier.has_terms = arrived.has_terms or arrived.has_reported_value
            end
)

select * from kept
