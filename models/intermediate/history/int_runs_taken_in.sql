{{ config(
    enabled=not var('inputs_are_landed'), materialized='incremental', full_refresh=false
) }}

-- Each mart adds its own rows, in `note_mart_built`. The marts of an earlier release had no such
-- record, and are taken as up to date.
select
    cast(null as varchar) as mart,
    cast(null as varchar) as run_id,
where false
{% if not is_incremental() %}
    {% for mart in marts_by_group().values() | sum(start=[]) if is_already_built(mart) %}
        union all
        select distinct
            '{{ mart }}' as mart,
            run_id,
        from {{ existing_rows('carrier_loads') }}
    {% endfor %}
{% endif %}
