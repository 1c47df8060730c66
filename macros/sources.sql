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
    {%- if has_rows(repeated, 'true') == 'true' %}
    where coalesce(loaded.distributor, '') not in sources.except_for
    qualify sources.loaded_on = max(sources.loaded_on) over (
        partition by sources.valuation_date, sources.carrier, loaded.contract_id
    )
    {%- endif %}
{%- endmacro %}
