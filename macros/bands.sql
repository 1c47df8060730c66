{# The one set of age bands, in an order that sorts as text. #}
{% macro age_band(age) -%}
    case
        when {{ age }} is null then 'no living annuitant'
        when {{ age }} < 55 then '0 to 54'
        when {{ age }} >= 90 then '90 and over'
        else concat({{ age }} // 5 * 5, ' to ', {{ age }} // 5 * 5 + 4)
    end
{%- endmacro %}


{# Each band ends where one of the CANNEX survey's does. The numbers make them sort as text. #}
{% macro premium_band(premium) -%}
    case
        when {{ premium }} > 1000000 then '6: over 1,000,000'
        when {{ premium }} > 500000 then '5: over 500,000 to 1,000,000'
        when {{ premium }} > 200000 then '4: over 200,000 to 500,000'
        when {{ premium }} > 100000 then '3: over 100,000 to 200,000'
        when {{ premium }} > 50000 then '2: over 50,000 to 100,000'
        when {{ premium }} > 0 then '1: up to 50,000'
    end
{%- endmacro %}
