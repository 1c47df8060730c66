{{ config(materialized='table') }}

with given as (
    select
        {% for column in correction_columns() %}
            {{ cell(quoted(column)) }} as {{ column if column != 'column' else 'column_name' }},
        {% endfor %}
    from ({{ supplied('corrections', correction_columns()) }}) as corrections
),

typed as (
    select
        carrier,
        {{ name_key('carrier') }} as carrier_key,
        contract_id,
        column_name,
        case
            when column_name in {{ uncorrectable_columns() }} then null
            {% for kind, names in contract_columns().items() %}
                when column_name in {{ names | list }} then '{{ kind }}'
            {% endfor %}
        end as kind,
        if(lower(value) = 'blank', null, value) as new_value,
        if(lower(sent_value) = 'blank', null, sent_value) as expected_value,
        sent_value is not null as expects_a_value,
        try_cast(coalesce(from_date, '0001-01-01') as date) as first_date,
        try_cast(coalesce(through_date, '9999-12-31') as date) as last_date,
        reason,
        (carrier || contract_id || column_name || value || reason) is null as is_incomplete,
    from given
),

judged as (
    select
        *,
        case
            when is_incomplete then 'needs a carrier, contract_id, column, value and reason'
            when kind is null then 'names no column that can be corrected'
            when first_date is null or last_date is null then 'has a date that cannot be read'
            when last_date < first_date then 'has its through_date before its from_date'
            when first_date <= lag(last_date) over of_one_cell
                then 'is given twice for the same dates. Remove one, or give it a through_date'
        end as fault,
    from typed
    window of_one_cell as (partition by carrier_key, contract_id, column_name order by first_date)
),

sound as (
    select * exclude (is_incomplete, fault) from judged
    where
        case
            when fault is null then true
            else {{ refuse(
                "'The correction of ', column_name, ' of contract ', contract_id, ' of ', carrier, "
                ~ "' ', fault, '.'"
            ) }}
        end
)

select * exclude (id_from) replace (greatest(first_date, id_from) as first_date)
from ({{ under_every_id('sound') }}) as followed
