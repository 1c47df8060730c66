with valued as (
    select * from {{ ref('income_value', 'int_history__values') }}
),

loads as (
    select * from {{ ref('income_value', 'int_checks__loads') }}
    where {{ is_touched() }}
),

-- A premium earns interest until income starts; 5% a year is allowed for. One of $1 or less is a
-- placeholder.
contracts as (
    select
        loads.load_number,
        valued.contract_id,
        valued.annual_payment > loads.check_typical_income as is_large,
        valued.annual_payment,
        valued.premium > 1 and valued.status in ('in_payment', 'deferred') as is_priced,
        cast(valued.income_value as double) as worth,
        cast(valued.premium as double) as paid_in,
        worth + cast(valued.payments_to_date as double) as paid_out,
        least(valued.payment_start_date, valued.valuation_date) - valued.issue_date as days_held,
        paid_in * power(1.05, greatest(days_held, 0) / 365.25) as grown,
        greatest(worth / grown, paid_in / paid_out) > 2 * loads.check_premium_multiple
            as is_outlier,
    from valued
    inner join loads
        on valued.valuation_date = loads.valuation_date and valued.carrier = loads.carrier
),

totals as (
    select
        load_number,
        count_if(is_large) as large_incomes,
        avg(annual_payment) as average_income,
        count_if(is_priced) as priced,
        {% for amount in ['worth', 'paid_in', 'paid_out', 'grown'] %}
            sum({{ amount }}) filter (where is_priced) as {{ amount }},
        {% endfor %}
        count(*) filter (where is_priced and is_outlier) as outliers,
        coalesce(sum(worth) filter (where is_priced and is_outlier), 0) as outliers_worth,
        coalesce(sum(paid_in) filter (where is_priced and is_outlier), 0) as outliers_paid_in,
        list(contract_id) filter (where is_priced and is_outlier) as outlier_ids,
        list(contract_id) filter (where is_large) as large_ids,
    from contracts
    group by load_number
),

measured as (
    select * -- noqa: RF02
    from totals
    inner join loads using (load_number) -- noqa: ST07
)

select
    load_number,
    'premiums' as check_name,
    greatest(worth / grown, paid_in / paid_out) as observed,
    check_premium_multiple as allowed,
    concat(
        'Contracts bought for ', {{ dollars('paid_in') }}, ' are worth ', {{ dollars('worth') }},
        ', ', {{ times('worth / paid_in') }}, ' as much'
    ) as finding,
    case
        when worth > 30 * grown then 'payments in cents?'
        when worth > grown then 'yearly amounts marked monthly?'
        when paid_in > 30 * paid_out then 'premiums in cents?'
        else 'monthly amounts marked yearly?'
    end as likely_cause,
    outlier_ids as contract_ids,
from measured
where priced > 0

union all by name

select
    load_number,
    'premium_outliers' as check_name,
    greatest(outliers_worth / worth, outliers_paid_in / paid_in) as observed,
    check_value_pct / 100 as allowed,
    concat(
        {{ counted('outliers') }}, ' of ', {{ counted('priced') }},
        ' contracts are out of proportion to their premiums',
        case
            when outliers > 0
                then concat(
                    ', being worth ', {{ dollars('outliers_worth') }},
                    ' for ', {{ dollars('outliers_paid_in') }}
                )
        end
    ) as finding,
    'are some amounts in cents, or for another period?' as likely_cause,
    outlier_ids as contract_ids,
from measured
-- Where all is out of proportion, the check above has said so.
where greatest(worth / grown, paid_in / paid_out) <= check_premium_multiple

union all by name

select
    load_number,
    'typical_income' as check_name,
    large_incomes as observed,
    contracts_valued / 2 as allowed,
    concat(
        {{ counted('large_incomes') }}, ' of ', {{ counted('contracts_valued') }},
        ' contracts pay more than ', {{ dollars('check_typical_income') }},
        ' a year, and the average is ', {{ dollars('average_income') }}
    ) as finding,
    'cents?' as likely_cause,
    large_ids as contract_ids,
from measured
