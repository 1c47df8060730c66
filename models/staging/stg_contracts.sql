with written as (
    select * from {{ ref('base_contracts') }}
),

codes as (
    select * from {{ ref('stg_pov_codes') }}
),

parsed as (
    select
        written.*,
        {% for column in contract_columns('date') %}
            {{ parse_date('written.' ~ column) }} as {{ column }}_value,
        {% endfor %}
        {% for column in contract_columns('number') %}
            {% if column.endswith('_pct') %}
                {% set number = "rtrim(written." ~ column ~ ", '%')" %}
            {% elif column == 'payout_change_amount' %}
                {# Its unit may be written, if it is the qualifier's. #}
                {% set number = "trim(written.payout_change_amount, if("
                    ~ "payout_change_qualifier_codes.code = 'P1', '%', '$'))" %}
            {% else %}
                {% set number = "written." ~ column %}
            {% endif %}
            {{ parse_number(number) }} as {{ column }}_value,
        {% endfor %}
        {% for column in contract_columns('code') %}
            {{ column }}_codes.code as {{ column }}_value,
        {% endfor %}
    from written
    {% for column, code_list in contract_columns('code').items() %}
        left join codes as {{ column }}_codes
            on
                {{ column }}_codes.code_list = '{{ code_list }}'
                and {{ column }}_codes.code_key = {{ code_key('written.' ~ column) }}
    {% endfor %}
),

-- A cell that was written but cannot be read keeps its fault beside it. Whether that rejects
-- the row depends on whether the contract needs the column. The file reader lands a cell
-- that it found ambiguous as character 21 followed by the cause.
typed as (
    select
        basis_name,
        source_file,
        source_row,
        row_fault,
        record_fault,
        {% for column in contract_columns('text') %}
            {{ column }},
        {% endfor %}
        {% for kind, expected in [
            ('date', 'a date between 1850 and 2299'),
            ('number', 'a usable number'),
            ('code', 'a known code'),
        ] %}
            {% for column in contract_columns(kind) %}
                parsed.{{ column }}_value as {{ column }},
                case
                    when parsed.{{ column }} is null then null
                    when parsed.{{ column }}_value is not null then null
                    {% if kind == 'date' %}
                        when parsed.{{ column }} like '9999-12-31%' then null -- "no date"
                    {% endif %}
                    when starts_with(parsed.{{ column }}, chr(21))
                        then concat('{{ column }} ', parsed.{{ column }}[2:])
                    else concat(
                        '{{ column }} "', left(parsed.{{ column }}, 40), '" is not {{ expected }}'
                    )
                end as {{ column }}_fault,
            {% endfor %}
        {% endfor %}
    from parsed
)

select * from typed
