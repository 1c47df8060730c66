{{ config(enabled=not var('inputs_are_landed')) }}

{% set columns = column_names(contract_columns()) + row_notes() + ['valuation_date'] %}
{% set sample = not var('reported_values_relation', none) and 'sample_contracts' %}

with settings as (
    select * from {{ ref('income_value', 'stg_settings') }}
),

contracts as not materialized (
    {{ supplied('contracts', columns, sample) }}
),

reported as not materialized (
    {{ supplied('reported_values', columns) }}
),

-- The contracts settle the dates. Reported values alone must not replace a date that has left them.
books as not materialized (
    select * from contracts
    union all
    select * from reported
    where not exists (select 1 from contracts)
),

dating as (
    select
        any_value(settings.valuation_date) as usual_date,
        count(books.valuation_date) > 0 as is_dated,
        list(distinct {{ parse_date('books.valuation_date') }}) as book_dates,
    from books
    cross join settings
),

both_tables as (
    select * from contracts
    union all
    select * replace (coalesce(source_file, 'reported_values') as source_file) from reported
),

dated as (
    select
        both_tables.* exclude (valuation_date), -- noqa: RF02
        dating.is_dated,
        if(dating.is_dated, dating.book_dates, [dating.usual_date]) as book_dates,
        case
            when both_tables.valuation_date is null and not dating.is_dated then dating.usual_date
            else coalesce(
                {{ parse_date('both_tables.valuation_date') }},
                {{ refuse(
                    "'Contract ', both_tables.contract_id, ' has the valuation_date \"', "
                    ~ "both_tables.valuation_date, '\". Give every row a date, or none.'"
                ) }}
            )
        end as valuation_date,
    from both_tables
    cross join dating
)

select * exclude (book_dates) from dated
where list_contains(book_dates, valuation_date)
