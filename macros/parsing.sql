{# Text to typed values. Each gives null for what it cannot read for certain. #}

{% macro parse_date(text) -%}
    {#- The range keeps out two-digit years, which DuckDB reads as the first century. -#}
    case
        when try_cast({{ text }} as date) between date '1850-01-01' and date '2299-12-31'
            then try_cast({{ text }} as date)
    end
{%- endmacro %}


{% macro parse_number(text) -%}
    try_cast({{ text }} as decimal(18, 8))
{%- endmacro %}


{# A code or its name, without regard to case, spaces or punctuation. #}
{% macro code_key(text) -%}
    case
        when strlen({{ text }}) <= 2 then upper({{ text }})
        else regexp_replace(upper({{ text }}), '[\s_/().-]', '', 'g')
    end
{%- endmacro %}


{# A distributor's name, likewise. #}
{% macro name_key(text) -%}
    regexp_replace(lower({{ text }}), '[^\pL\pN]', '', 'g')
{%- endmacro %}
