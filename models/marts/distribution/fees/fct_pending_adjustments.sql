{{ in_group('invoices') }}
{{ config(materialized='table') }}

{% set household = 'corrects, distributor_key, household_id' %}
{% set key = household ~ ', for_period, advisor_id, carrier, contract_id' %}

with issued as (
    select
        * replace (coalesce(corrects, period) as corrects),
        {{ name_key('distributor') }} as distributor_key,
    from {{ before_this_build('fct_invoice_lines') }} as lines
),

-- Those whose values are all still there, and that this change can have reached.
bills as (
    select
        period as corrects,
        distributor_key,
        distributor,
    from {{ ref('income_value', 'int_fees__bills') }}
    where is_wanted and tiers is not null
),

owed as (
    select
        *,
        period as corrects,
        {{ name_key('distributor') }} as distributor_key,
    from {{ ref('income_value', 'fct_fees_owed') }}
),

held as (
    select
        period as corrects,
        distributor_key,
        household_id,
    from {{ ref('income_value', 'int_fees__held') }}
),

both_sides as (
    {% for rows in ['owed', 'issued'] %}
        select
            followed.*,
            {{ loop.first }} as is_owed,
        from ({{ billed_under_latest_ids(rows, 'listed_on') }}) as followed
        semi join bills using (corrects, distributor_key) -- noqa: ST07
        anti join held using ({{ household }}) -- noqa: ST07
        {{ "union all by name" if not loop.last }}
    {% endfor %}
),

compared as (
    select
        {{ key }},
        {% for name in invoice_amounts() %}
            cast(sum(if(is_owed, {{ name }}, -{{ name }})) as decimal(18, 2)) as {{ name }},
        {% endfor %}
        {% for name, side in [('now', 'is_owed'), ('was', 'not is_owed')] %}
            coalesce(sum({{ signed_days() }}) filter (where {{ side }}), 0) as days_{{ name }},
            arg_max(
                struct_pack(
                    billed_value, annual_rate_pct, period_days, tier_assets, other_assets, tiers,
                    sent_carrier, sent_contract_id, listed_on
                ),
                (issued_at, line_number)
            ) filter (where {{ side }}) as {{ name }},
        {% endfor %}
    from both_sides
    group by all
),

-- A cent that only moves from one of a household's lines to another is not worth a line.
differences as (
    select * from compared
    where fee != 0 or advisor_fee != 0 or trail != 0 or advisor_trail != 0
    window whole as (partition by {{ household }}, advisor_id)
    qualify
        sum(fee) over whole != 0 or sum(trail) over whole != 0
        or max(greatest(abs(fee), abs(advisor_fee), abs(trail), abs(advisor_trail))) over whole
        > 0.01
),

explained as (
    select
        differences.*,
        bills.distributor,
        coalesce(differences.now, differences.was) as latest,
        case
            when fates.cancelled_on is not null
                then concat('It was cancelled on ', fates.cancelled_on, ', and owes no fee.')
            when differences.days_was = 0 and differences.days_now > 0
                then 'It was not billed here at the time.'
            when
                differences.days_now < differences.days_was
                and fates.ended_on <= {{ period_end('differences.for_period') }}
                then concat('It ended on ', fates.ended_on, '.')
            when differences.days_now != differences.days_was
                then concat(
                    'The days to bill are ', differences.days_now, ', and not ',
                    differences.days_was, '.'
                )
            when differences.now.billed_value != differences.was.billed_value
                then format(
                    'Its value was restated from ${:,.2f} to ${:,.2f}.',
                    differences.was.billed_value, differences.now.billed_value
                )
            when differences.now.tier_assets != differences.was.tier_assets
                then 'The assets that set the rate were restated.'
            else 'The period was repriced.'
        end as reason,
    from differences
    inner join bills using (corrects, distributor_key) -- noqa: ST07
    left join {{ ref('income_value', 'int_contract_fates') }} as fates
        on differences.carrier = fates.carrier and differences.contract_id = fates.contract_id
)

select
    corrects,
    distributor,
    household_id,
    advisor_id,
    latest.sent_carrier as carrier,
    latest.sent_contract_id as contract_id,
    for_period,
    cast(days_now - days_was as integer) as days,
    {% for name in [
        'period_days', 'billed_value', 'listed_on', 'annual_rate_pct', 'tier_assets',
        'other_assets', 'tiers',
    ] %}
        latest.{{ name }},
    {% endfor %}
    {{ invoice_amounts() | join(', ') }},
    reason,
from explained

union all by name

select * from {{ before_this_build('fct_pending_adjustments') }} as earlier
where
    (corrects, {{ name_key('distributor') }})
    not in (select (x.corrects, x.distributor_key) from bills as x)
