{# A value as a SQL string, whatever characters it holds. #}
{% macro text_literal(value) -%}
    {%- if value is none -%}
        cast(null as varchar)
    {%- else -%}
        '{{ value | string | replace("'", "''") }}'
    {%- endif -%}
{%- endmacro %}


{% macro quoted(name) -%}
    "{{ name | replace('"', '""') }}"
{%- endmacro %}


{# Stops the build. The command shows the text after the marker as its whole message. #}
{% macro refuse(message) -%}
    error(concat('[income-value] ', {{ message }}))
{%- endmacro %}
