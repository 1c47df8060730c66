{# The one set of age bands, in an order that sorts as text. #}
{% macro age_band(age) -%}
    case
        when {{ age }} is null then 'no living annuitant'
        when {{ age }} < 55 then '0 to 54'
        when {{ age }} >= 90 then '90 and over'
        else concat({{ age }} // 5 * 5, ' to ', {{ age }} // 5 * 5 + 4)
    end
{%- endmacro %}
