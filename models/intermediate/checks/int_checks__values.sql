{% set checked %}
    (from {{ ref('income_value', 'int_checks__loads') }} where {{ is_touched() }})
{% endset %}

with loads as not materialized (
    select * from {{ checked }}
    where previous_date is not null
),

-- What is compared is kept narrow, for the sake of the join.
contracts as not materialized (
    select
        *,
        hash(contract_id) as contract_key,
        cast(primary_age is not null as tinyint) + cast(secondary_age is not null as tinyint)
            as lives_alive,
        if(increase_type = 'CPI', cast(cpi_rate_pct as double) / 100, null) as cpi_rate,
        cast(distributor is not null as tinyint)
        + 2 * cast(advisor_id is not null as tinyint)
        + 4 * cast(household_id is not null as tinyint) as owner_bits,
        if(
            status = 'in_payment' and not is_payments_to_date_estimated,
            nullif(payments_to_date, 0),
            null
        ) as paid,
    from {{ ref('income_value', 'int_history__figures') }}
),

earlier as (
    select
        loads.load_number,
        hash(coalesce(renumbered.new_contract_id, was.contract_id)) as contract_key,
        true as was_there,
        cast(was.income_value as double) as was_value,
        cast(was.reported_value as double) as was_reported,
        was.lives_alive as was_lives,
        was.cpi_rate as was_cpi_rate,
        was.owner_bits as was_owners,
        was.payout_type = 'F' as was_is_fixed,
        was.duration_years as was_duration,
        cast(was.annual_payment as double) * loads.years + cast(was.payment_amount as double)
            as was_most_paid,
        was.paid as was_paid,
        was.annual_payment * loads.years > 0.9 * was.payment_amount as was_due_a_payment,
    from contracts as was
    inner join loads on was.valuation_date = loads.previous_date and was.carrier = loads.carrier
    {{ join_new_ids() }}
    where {{ is_on_dates(checked, 'previous_date', 'was.valuation_date') }}
),

later as (
    select
        loads.load_number,
        now.contract_key,
        now.contract_id,
        now.paid as now_paid,
        true as now_there,
        cast(now.income_value as double) as now_value,
        cast(now.reported_value as double) as now_reported,
        now.lives_alive as now_lives,
        now.cpi_rate as now_cpi_rate,
        now.owner_bits as now_owners,
        coalesce(coalesce(now.issue_date, now.payment_start_date) < loads.previous_date - 90, true)
            as now_is_old,
        now.premium is null and now.income_value is not null as now_is_unpriced,
    from contracts as now
    inner join loads on now.valuation_date = loads.valuation_date and now.carrier = loads.carrier
    where {{ is_on_dates(checked, 'valuation_date', 'now.valuation_date') }}
),

pairs as (
    select * -- noqa: RF02
    from earlier
    full join later using (load_number, contract_key) -- noqa: ST07
    anti join {{ ref('income_value', 'int_checks__left_out') }}
        using (load_number, contract_key) -- noqa: ST07
),

-- A band for each continuing value: rates act through its duration, payments take from it, and
-- interest and survivorship add at most 15% a year. Deaths and markets move the others.
banded as (
    select
        pairs.*,
        pairs.was_is_fixed and pairs.now_value is not null and pairs.now_lives >= pairs.was_lives
            as is_banded,
        coalesce(pairs.now_cpi_rate - pairs.was_cpi_rate, 0) as cpi_move,
        pairs.was_value * exp(pairs.was_duration * (cpi_move - loads.least_move))
        * power(1.15, loads.years) as highest,
        greatest(
            pairs.was_value * exp(pairs.was_duration * (cpi_move - loads.greatest_move))
            - pairs.was_most_paid,
            0
        ) as lowest,
        pairs.was_there is null and pairs.now_is_old as is_old_arrival,
        pairs.was_there is null and pairs.now_is_unpriced as is_unpriced,
        pairs.was_owners & pairs.now_owners != pairs.was_owners
        and (pairs.was_value is null) = (pairs.now_value is null) as is_disowned,
        if(pairs.was_due_a_payment, pairs.now_paid = pairs.was_paid, null) as is_unmoved,
    from pairs
    inner join loads on pairs.load_number = loads.load_number
),

totals as (
    select
        load_number,
        count(was_there) as contracts_before,
        count(*) filter (where now_there is null) as exits,
        count(*) filter (where is_old_arrival) as old_arrivals,
        {% for amount in ['was_value', 'lowest', 'highest', 'now_value'] %}
            coalesce(sum({{ amount }}) filter (where is_banded), 0) as {{ amount }},
        {% endfor %}
        count(*) filter (where is_unpriced) as unpriced,
        avg(now_value) filter (where is_unpriced) as unpriced_average,
        avg(was_value) as average_before,
        sum(was_reported) filter (where now_reported is not null) as was_reported,
        sum(now_reported) filter (where was_reported is not null) as now_reported,
        count(*) filter (where is_disowned) as disowned,
        count(is_unmoved) as due_a_payment,
        count(*) filter (where is_unmoved) as unmoved,
        {% for kind in ['old_arrival', 'unpriced', 'disowned', 'unmoved'] %}
            list(contract_id) filter (where is_{{ kind }}) as {{ kind }}_ids,
        {% endfor %}
        list(contract_id) filter (where is_banded and now_value not between lowest and highest)
            as out_of_band_ids,
        list(contract_id) filter (where abs(now_reported - was_reported) > was_reported / 10)
            as revalued_ids,
    from banded
    group by load_number
),

measured as (
    select * -- noqa: RF02
    from totals
    inner join loads using (load_number) -- noqa: ST07
    where totals.contracts_before > 0
)

select
    load_number,
    'contract_count' as check_name,
    old_arrivals as observed,
    {{ a_few_and_a_share('contracts_before', 'check_arrivals_pct') }} as allowed,
    concat(
        'There are ', {{ counted('contracts_held') }}, ' contracts, against ',
        {{ counted('previous_contracts') }}, ' on ', previous_date, ', and ',
        {{ counted('old_arrivals') }}, ' of the added ones are not dated as new business'
    ) as finding,
    case
        when 2 * exits > old_arrivals then 'are the contract ids written differently?'
        else 'is another book mixed in, or was the earlier file cut short?'
    end as likely_cause,
    old_arrival_ids as contract_ids,
from measured

union all by name

select
    load_number,
    'value' as check_name,
    greatest(now_value - highest, lowest - now_value) as observed,
    was_value * check_value_pct / 100 as allowed,
    concat(
        'Continuing contracts are worth ', {{ dollars('now_value') }}, ', against ',
        {{ dollars('was_value') }}, ' on ', previous_date, '; time and the curve explain ',
        {{ dollars('lowest') }}, ' to ', {{ dollars('highest') }}
    ) as finding,
    coalesce(
        {{ mistake_of_ratio('now_value / was_value', tolerance=0.15) }},
        'have amounts, terms or the mortality changed?'
    ) as likely_cause,
    out_of_band_ids as contract_ids,
from measured

union all by name

select
    load_number,
    'new_business' as check_name,
    unpriced_average as observed,
    8 * check_premium_multiple * average_before as allowed,
    concat(
        {{ counted('unpriced') }}, ' new contracts with no premium are worth ',
        {{ dollars('unpriced_average') }}, ' each, against ', {{ dollars('average_before') }},
        ' for those of ', previous_date
    ) as finding,
    'cents?' as likely_cause,
    unpriced_ids as contract_ids,
from measured
where unpriced > 0 and average_before is not null

union all by name

-- Nothing is known of these but their amounts, so they are allowed a duration of 20 years.
select
    load_number,
    'reported_value' as check_name,
    abs(ln(greatest(now_reported, 1) / was_reported)) as observed,
    20 * greatest(-least_move, greatest_move) + 0.2 * years + 2 * check_value_pct / 100 as allowed,
    concat(
        'Continuing contracts are reported at ', {{ dollars('now_reported') }}, ', against ',
        {{ dollars('was_reported') }}, ' on ', previous_date
    ) as finding,
    coalesce(
        {{ mistake_of_ratio('now_reported / was_reported', tolerance=0.15) }},
        'is it another kind of value?'
    ) as likely_cause,
    revalued_ids as contract_ids,
from measured
where was_reported > 0

union all by name

select
    load_number,
    'owners' as check_name,
    disowned as observed,
    {{ a_few_and_a_share('contracts_before', 'check_changed_pct') }} as allowed,
    concat(
        {{ counted('disowned') }}, ' of ', {{ counted('contracts_before') }},
        ' contracts have lost the distributor, advisor or household that they had on ',
        previous_date
    ) as finding,
    'is a column missing or renamed?' as likely_cause,
    disowned_ids as contract_ids,
from measured

union all by name

select
    load_number,
    'payments_to_date' as check_name,
    unmoved as observed,
    due_a_payment / 2 as allowed,
    concat(
        {{ counted('unmoved') }}, ' of ', {{ counted('due_a_payment') }},
        ' contracts that were due a payment give the same payments to date as on ', previous_date
    ) as finding,
    'is it the earlier file, sent again?' as likely_cause,
    unmoved_ids as contract_ids,
from measured
where due_a_payment > 0
