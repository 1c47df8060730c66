{{ config(materialized='table') }}

with loads as (
    select * from {{ ref('income_value', 'int_history__loads') }}
),

dates as (
    select distinct valuation_date from {{ ref('income_value', 'int_restated_dates') }}
    where is_built
),

gone as (
    {{ supplied('gone_carriers', ['carrier', 'gone_from']) }}
),

carriers as (
    select distinct carrier from loads
),

latest as (
    select
        dates.valuation_date,
        carriers.carrier,
        loads.valuation_date < dates.valuation_date as is_missing,
        loads.valuation_date as last_reported_date,
    from dates
    cross join carriers
    asof join loads
        on carriers.carrier = loads.carrier and dates.valuation_date >= loads.valuation_date
),

takeovers as (
    {{ takeovers() }}
),

-- A carrier that is taken over stands for its book until the new one has sent a file.
taken_over as (
    select
        latest.valuation_date,
        latest.carrier,
    from latest
    inner join takeovers on {{ name_key('latest.carrier') }} = takeovers.carrier_key
    semi join latest as buyers
        on
            latest.valuation_date = buyers.valuation_date
            and takeovers.new_carrier_key = {{ name_key('buyers.carrier') }}
            and greatest(latest.last_reported_date + 1, takeovers.from_date)
            <= buyers.last_reported_date
),

-- A carrier that sends a file after it was marked as gone is expected again.
expected as (
    select latest.*
    from latest
    anti join taken_over using (valuation_date, carrier) -- noqa: ST07
    anti join gone
        on
            latest.carrier = gone.carrier
            and latest.is_missing
            and cast(gone.gone_from as date)
            between latest.last_reported_date and latest.valuation_date
)

select * from expected
