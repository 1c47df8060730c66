{{ config(enabled=not var('inputs_are_landed'), materialized='table') }}

-- It looks at the marts before this build changes them.
-- depends_on: {{ ref('income_value', 'int_runs_taken_in') }}

with written as (
    select
        valuation_date,
        is_dated,
        concat_ws(
            chr(31),
            {% for column in column_names(contract_columns()) | sort %}
                '{{ column }}=' || {{ column }}{{ "," if not loop.last }}
            {% endfor %}
        ) as row_text,
    from {{ ref('income_value', 'base_deliveries') }}
),

corrections as (
    select
        first_date,
        last_date,
        md5_number_lower(cast(stg_corrections as varchar)) as digest,
    from {{ ref('income_value', 'stg_corrections') }}
),

-- A sum, so that the order of the rows does not matter.
summed as (
    select
        valuation_date,
        is_dated,
        sum(md5_number_lower(row_text)) as digest,
        cast(sum(strlen(row_text)) as bigint) as size_bytes,
    from written
    group by all
),

-- A date is also valued again when its corrections change.
dates as (
    select
        summed.valuation_date,
        summed.is_dated,
        summed.size_bytes,
        sha256(cast(any_value(summed.digest) + coalesce(sum(corrections.digest), 0) as varchar))
            as sha256,
    from summed
    left join corrections
        on summed.valuation_date between corrections.first_date and corrections.last_date
    group by all
),

latest_runs as (
    select distinct on (valuation_date) * from {{ existing_rows('runs') }}
    where subject = 'income_value'
    order by built_at desc
),

valued as (
    select
        run_id,
        count(*) as contracts_valued,
    from {{ existing_rows('fct_income_values') }}
    group by run_id
),

-- A build that failed part of the way leaves its date to be valued again.
finished as (
    select
        latest_runs.valuation_date,
        inputs.sha256,
    from latest_runs
    inner join {{ existing_rows('run_inputs') }} as inputs on latest_runs.run_id = inputs.run_id
    semi join {{ existing_rows('carrier_loads') }} as loads on latest_runs.run_id = loads.run_id
    left join valued on latest_runs.run_id = valued.run_id
    where latest_runs.contracts_valued = coalesce(valued.contracts_valued, 0)
),

judged as (
    select
        dates.*,
        {{ flags.FULL_REFRESH is true }} or not dates.is_dated or finished.sha256 is null as is_new,
    from dates
    left join finished
        on dates.valuation_date = finished.valuation_date and dates.sha256 = finished.sha256
)

-- Each date is a run of its own, and the latest new one takes dbt's id.
select
    *,
    if(valuation_date = max(valuation_date) over (), 'book', concat('book ', valuation_date))
        as basis_name,
    if(
        valuation_date = max(valuation_date) over (partition by is_new),
        '{{ invocation_id }}',
        cast(cast(md5(concat('{{ invocation_id }}', valuation_date)) as uuid) as varchar)
    ) as run_id,
from judged
