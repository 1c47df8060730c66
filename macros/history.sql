{# Before a mart takes a build's rows, clear those they restate. `meta.replaced_by` names the
   key: `load` (valuation date and carrier), or a list of the mart's own columns. #}
{% macro delete_restated_rows() -%}
    {%- set loads = ref('int_loads') -%}
    {%- set replaced_by = config.meta_get('replaced_by') -%}
    {%- if is_incremental() and replaced_by == 'load' -%}
        delete from {{ this }}
        where (valuation_date, carrier) in (select (valuation_date, carrier) from {{ loads }})
    {%- elif is_incremental() and replaced_by -%}
        delete from {{ this }}
        where ({{ replaced_by | join(', ') }}) in (
            select ({{ replaced_by | join(', ') }}) from ({{ model.compiled_code }})
        )
    {%- endif -%}
{%- endmacro %}
