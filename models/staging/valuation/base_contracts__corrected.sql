{{ config(materialized='table') }}

{% set columns = column_names(contract_columns()) %}
{% set of_a_value = contract_columns()['text'] + reported_amounts() + ['reported_value_date'] %}

-- A correction under a contract's own id comes before one that has followed it there.
with corrections as (
    select
        books.basis_name,
        given.*,
    from {{ ref('income_value', 'stg_corrections') }} as given
    inner join {{ book_runs() }} as books
        on books.valuation_date between given.first_date and given.last_date
    where {{ has_rows(ref('income_value', 'stg_corrections'), 'true') }}
    qualify given.steps = min(given.steps) over (
        partition by books.basis_name, given.carrier_key, given.contract_id, given.column_name
    )
),

sent as (
    select
        *,
        {{ name_key(owner('carrier')) }} as carrier_key,
    from {{ ref('income_value', 'base_contracts__sent') }}
),

named as materialized (
    select
        sent.*,
        row_number() over () as row_key,
        to_json(sent) as cells, -- noqa: RF02
        {{ row_content() }} as brings,
    from sent
    semi join corrections using (basis_name, carrier_key, contract_id) -- noqa: ST07
),

-- A row that brings a value alone gains no terms, or it would be judged as a row of terms.
cells as (
    select
        named.row_key,
        corrections.*,
        {{ as_written('(named.cells ->> corrections.column_name)') }} as sent_cell,
    from named
    inner join corrections using (basis_name, carrier_key, contract_id) -- noqa: ST07
    where named.brings != 'value' or corrections.column_name in {{ of_a_value }}
),

judged as (
    select
        *,
        case
            when {{ is_same_cell('sent_cell', 'new_value', 'kind') }} then 'already_right'
            when expects_a_value and not {{ is_same_cell('sent_cell', 'expected_value', 'kind') }}
                then 'sent_changed'
            else 'applied'
        end as outcome,
        if(outcome = 'applied', new_value, sent_cell) as used_cell,
    from cells
),

changes as (
    select
        row_key,
        map_from_entries(list((column_name, new_value)) filter (where outcome = 'applied'))
            as new_cells,
        to_json(list(struct_pack(column_name, sent_cell, used_cell, outcome, reason)))
            as corrections,
    from judged
    group by row_key
)

select
    named.basis_name,
    {% for note in row_notes() %}
        named.{{ note }},
    {% endfor %}
    {% for column in columns %}
        if(
            map_contains(changes.new_cells, '{{ column }}'),
            changes.new_cells['{{ column }}'],
            named.{{ column }}
        ) as {{ column }},
    {% endfor %}
    cast(changes.corrections as varchar) as corrections,
from named
left join changes on named.row_key = changes.row_key
