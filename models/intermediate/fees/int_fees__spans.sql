{{ in_group('fees') }}
{{ config(materialized='table') }}

-- In advance, what is still held when a period ends is billed for the whole of the next.
select
    charges.charge,
    charges.period,
    charges.distributor_key,
    charges.part,
    tenures.household_id,
    tenures.advisor_id,
    tenures.carrier,
    tenures.contract_id,
    concat_ws(chr(31), tenures.carrier, tenures.contract_id) as contract_key,
    if(charges.in_advance, charges.starts_on, tenures.first_day) as first_day,
    if(charges.in_advance, charges.ends_on, tenures.last_day) as last_day,
    case
        when tenures.carrier is null then tenures.other_assets
        when charges.on_average then tenures.mean_value
        else tenures.last_value
    end as billed_value,
    tenures.other_assets,
    tenures.latest,
    coalesce(if(charges.on_average, tenures.is_ever_carried, tenures.latest.is_carried), false)
        as is_carried,
from {{ ref('income_value', 'int_fees__charges') }} as charges
inner join {{ ref('income_value', 'int_fees__tenures') }} as tenures
    on charges.measured = tenures.measured and charges.distributor_key = tenures.distributor_key
where
    (tenures.goes_on or not charges.in_advance)
    and (tenures.carrier is not null or charges.bills_other_assets)
