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


{# An aggregate: `rate` as a list from position 0, with a null where there is none. #}
{% macro list_by(position, rate, condition='true') -%}
    coalesce(
        [
            map_from_entries(
                list(({{ position }}, cast({{ rate }} as double))) filter (where {{ condition }})
            )[x]
            for x in range(max({{ position }}) + 1)
        ],
        []
    )
{%- endmacro %}


{# The book's rows of a table, with the seed's for the audit, which no user's table may move. #}
{% macro beside_the_audits(books_rows, seed) -%}
    select 'book' as basis_name, * from {{ books_rows }}
    union all by name
    select 'ag33' as basis_name, * from {{ seed }}
{%- endmacro %}
