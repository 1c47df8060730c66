{# Pieces of the rejection rules. Each is a reason in plain words, or null. #}

{# A column that the contract needs must be there, and readable. #}
{% macro required(column) -%}
    case
        when {{ column }} is null
            then coalesce({{ column }}_fault, '{{ column }} is missing')
    end
{%- endmacro %}


{% macro more_than_zero(column) -%}
    case
        when {{ column }} <= 0 then '{{ column }} must be more than zero'
        else {{ required(column) }}
    end
{%- endmacro %}


{% macro between_pct(column, lowest, highest) -%}
    case
        when {{ column }} not between {{ lowest }} and {{ highest }}
            then '{{ column }} is outside {{ lowest }}% to {{ highest }}%'
        else {{ required(column) }}
    end
{%- endmacro %}


{% macro looks_like_a_fraction(column, below) -%}
    case
        when abs({{ column }}) > 0 and abs({{ column }}) < {{ below }}
            then concat(
                '{{ column }} "', cast({{ column }} as double),
                '" looks like a fraction, but was read as a percentage'
            )
    end
{%- endmacro %}


{# An id such as 1.2E+11. #}
{% macro is_rounded_by_spreadsheet(column) -%}
    contains({{ column }}, '+')
    and regexp_full_match({{ column }}, '{{ spoilt_id_patterns()['rounded'] }}')
{%- endmacro %}


{# An id such as #N/A. #}
{% macro is_spreadsheet_error(column) -%}
    (starts_with({{ column }}, '#') or starts_with({{ column }}, 'Err:'))
    and regexp_full_match({{ column }}, '{{ spoilt_id_patterns()['error'] }}')
{%- endmacro %}


{# Why an id must join nothing, if a spreadsheet has spoilt it. #}
{% macro spoilt_id(column) -%}
    case
        when {{ is_rounded_by_spreadsheet(column) }}
            then concat('{{ column }} "', {{ column }}, '" was rounded by a spreadsheet')
        when {{ is_spreadsheet_error(column) }}
            then concat('{{ column }} "', {{ column }}, '" is a spreadsheet error')
    end
{%- endmacro %}


{% macro identity_reason(duplicated="contract_id") -%}
    case
        when contract_id is null then 'contract_id is missing'
        when {{ is_rounded_by_spreadsheet('contract_id') }}
            then concat(
                'contract_id "', contract_id, '" is a number that a spreadsheet has ',
                'rounded, so its digits are lost'
            )
        when {{ is_spreadsheet_error('contract_id') }}
            then concat('contract_id "', contract_id, '" is a spreadsheet error')
        when spoilt_carrier is not null then spoilt_carrier
        when copies > 1
            then concat('duplicate: this carrier has ', copies, ' rows with this {{ duplicated }}')
    end
{%- endmacro %}


{% macro within(column, lowest, highest) -%}
    case
        when {{ column }} not between {{ lowest }} and {{ highest }}
            then '{{ column }} is outside {{ lowest }} to {{ highest }}'
        else {{ required(column) }}
    end
{%- endmacro %}


{# A column that may be blank, but not wrong. `rule` is the reason if it were required. #}
{% macro if_given(column, rule) -%}
    if({{ column }} is null, {{ column }}_fault, {{ rule }})
{%- endmacro %}


{# What a blank date becomes in Unix (on either side of Greenwich), SAS, SQL Server and Excel. #}
{% macro is_zero_date(column) -%}
    {{ column }} in (
        date '1970-01-01', date '1969-12-31', date '1960-01-01', date '1900-01-01',
        date '1899-12-31', date '1899-12-30', date '1904-01-01'
    )
{%- endmacro %}


{% macro zero_date(column) -%}
    case
        when {{ is_zero_date(column) }}
            then concat(
                '{{ column }} "', {{ column }}, '" is likely a zero date, a placeholder for a blank'
            )
    end
{%- endmacro %}
