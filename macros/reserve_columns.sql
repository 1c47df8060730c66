{# The book of deferred annuities by how each column is read. docs/reserves.md describes them. #}
{% macro reserve_columns() -%}
    {{- return({
        'text': ['contract_id', 'carrier', 'distributor', 'product_code'],
        'date': ['issue_date', 'birth_date', 'income_start_date'],
        'number': ['account_value', 'benefit_base', 'annual_income'],
        'code': {'gender': 'gender'},
    }) -}}
{%- endmacro %}


{# The name of a stream that `carvm_reserve` gives by number. #}
{% macro stream_name(stream) -%}
    [
        'surrender', 'income_for_life', 'income_then_surrender', 'income_then_partial_surrender'
    ][{{ stream }} + 1]
{%- endmacro %}
