-- A row per household that gets a statement as of a date: each that has a contract then, and each
-- that has left but is still billed. `household_key` stays the same when a contract is renumbered.
{% set household = 'distributor_key, household_key' %}
{% set keyed %}
    * rename (household_id as household_key), {{ name_key('distributor') }} as distributor_key
{% endset %}

with listed as not materialized (
    select {{ keyed }}
    from ({{ billed_under_latest_ids(
        '(select *, household_id as sent_household_id from marts.fct_statement_contracts)',
        'valuation_date',
    ) }})
    where valuation_date <= $as_of
),

invoiced as (
    select {{ keyed }}
    from ({{ billed_under_latest_ids(ref('income_value', 'fct_invoice_lines'), 'listed_on') }})
    where last_day($as_of) in ({{ period_end('period') }}, {{ period_start('period') }} - 1)
    union all by name
    select {{ keyed }}
    from ({{ billed_under_latest_ids(
        ref('income_value', 'fct_pending_adjustments'), 'listed_on'
    ) }})
),

billed as (
    select {{ household }} from listed
    semi join (
        select * from marts.fct_advisory_fees
        where valuation_date >= $billed_since and annual_fee_on_annuities > 0
    ) as fees
        on
            listed.valuation_date = fees.valuation_date
            and listed.distributor = fees.distributor
            and listed.sent_household_id = fees.household_id
    where listed.valuation_date >= $billed_since and listed.valuation_date < $as_of
    union
    select {{ household }} from invoiced
),

present as (
    select * from listed where valuation_date = $as_of
),

leavers as (
    select * from listed
    semi join (from billed anti join present using ({{ household }})) using ({{ household }})
    qualify valuation_date = max(valuation_date) over (partition by {{ household }})
)

select
    {{ household }},
    arg_max(any_value(distributor), listed_on) over (partition by distributor_key) as distributor,
    sent_household_id as household_id,
    valuation_date as listed_on,
    list(distinct advisor_id order by advisor_id) as advisor_ids,
from (from present union all from leavers)
group by {{ household }}, household_id, listed_on
