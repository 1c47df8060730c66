{# A cell as the carrier wrote it, without the fault that the file reader found in it. #}
{% macro as_written(cell) -%}
    if(starts_with({{ cell }}, chr(21)), regexp_extract({{ cell }}, '^."(.*?)" ', 1), {{ cell }})
{%- endmacro %}


{# Whether two cells of a `kind` say the same, as 1000 and 1000.00 do. #}
{% macro is_same_cell(one, other, kind) -%}
    (
        {%- for cell in (one, other) %}
        coalesce(
            case {{ kind }}
                when 'date' then cast({{ parse_date(cell) }} as varchar)
                when 'number' then cast({{ parse_number("rtrim(" ~ cell ~ ", '%')") }} as varchar)
                when 'code' then {{ code_key(cell) }}
            end,
            {{ cell }}
        ) {{ 'is not distinct from' if loop.first }}
        {%- endfor %}
    )
{%- endmacro %}
