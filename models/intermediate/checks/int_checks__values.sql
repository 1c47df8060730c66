with pairs as (
    {{ beside_previous_load(ref('int_history__values'), [
        'income_value', 'duration_years', 'annual_payment', 'payment_amount', 'payout_type',
        'increase_type', 'cpi_rate_pct', 'primary_age', 'secondary_age', 'issue_date',
        'payment_start_date', 'premium', 'distributor', 'advisor_id', 'household_id',
    ]) }}
),

loads as (
    select
        *,
        list_min(rate_moves) as least_move,
        list_max(rate_moves) as greatest_move,
    from {{ ref('int_checks__loads') }}
),

-- A band for each continuing value: rates act through its duration, payments take from it, and
-- interest and survivorship add at most 15% a year. Deaths and markets move the others.
banded as (
    select
        pairs.*,
        pairs.was is null as has_arrived,
        coalesce(pairs.is_now.issue_date, pairs.is_now.payment_start_date)
        < loads.previous_date - 90 as is_old,
        pairs.was.payout_type = 'F'
        and pairs.is_now is not null
        and (pairs.was.primary_age is null or pairs.is_now.primary_age is not null)
        and (pairs.was.secondary_age is null or pairs.is_now.secondary_age is not null)
            as is_banded,
        if(
            pairs.was.increase_type = 'CPI',
            cast(pairs.is_now.cpi_rate_pct - pairs.was.cpi_rate_pct as double) / 100,
            0
        ) as cpi_move,
        cast(pairs.was.income_value as double) as opening,
        opening * exp(pairs.was.duration_years * (cpi_move - loads.least_move))
        * power(1.15, loads.years) as highest,
        greatest(
            opening * exp(pairs.was.duration_years * (cpi_move - loads.greatest_move))
            - cast(pairs.was.annual_payment as double) * loads.years
            - cast(pairs.was.payment_amount as double),
            0
        ) as lowest,
    from pairs
    inner join loads on pairs.load_number = loads.load_number
),

totals as (
    select
        load_number,
        count(was) as contracts_before,
        count(is_now) as contracts_now,
        count(*) filter (where is_now is null) as exits,
        count(*) filter (where has_arrived and is_old) as old_arrivals,
        {% for name, amount in [
            ('opening', 'opening'), ('lowest', 'lowest'), ('highest', 'highest'),
            ('closing', 'is_now.income_value'),
        ] %}
            coalesce(cast(sum({{ amount }}) filter (where is_banded) as double), 0) as {{ name }},
        {% endfor %}
        count(*) filter (where has_arrived and is_now.premium is null) as unpriced,
        avg(is_now.income_value) filter (where has_arrived and is_now.premium is null)
            as unpriced_average,
        avg(was.income_value) as average_before,
        count(*) filter (
            where is_now is not null and (
                {% for owner in ['distributor', 'advisor_id', 'household_id'] %}
                    (was.{{ owner }} is not null and is_now.{{ owner }} is null)
                    {{ "or" if not loop.last }}
                {% endfor %}
            )
        ) as disowned,
    from banded
    group by load_number
),

measured as (
    select * -- noqa: RF02
    from totals
    inner join loads using (load_number) -- noqa: ST07
    where totals.contracts_before > 0
)

{{ load_check(
    'contract_count',
    'old_arrivals',
    a_few_of('contracts_before', 'check_arrivals_pct'),
    [
        "'There are '", counted('contracts_now'), "' contracts, against '",
        counted('contracts_before'), "' on '", 'previous_date', "', and '",
        counted('old_arrivals'), "' of the added ones are too old to be new business'",
    ],
    "if(2 * exits > old_arrivals, 'are the contract ids written differently?', "
    ~ "'is another book mixed in, or was the earlier file cut short?')",
) }}
from measured
union all
{{ load_check(
    'value',
    'greatest(closing - highest, lowest - closing)',
    'opening * check_value_pct / 100',
    [
        "'Continuing contracts are worth '", dollars('closing'), "', against '",
        dollars('opening'), "' on '", 'previous_date', "'; time and the curve explain '",
        dollars('lowest'), "' to '", dollars('highest'),
    ],
    cause_of_ratio(
        'closing / opening', 'have amounts, terms or the mortality changed?', tolerance=0.15
    ),
) }}
from measured
union all
{{ load_check(
    'new_business',
    'unpriced_average',
    '8 * check_premium_multiple * average_before',
    [
        counted('unpriced'), "' new contracts with no premium are worth '",
        dollars('unpriced_average'), "' each, against '", dollars('average_before'),
        "' for those of '", 'previous_date',
    ],
    "'cents?'",
) }}
from measured
where unpriced > 0
union all
{{ load_check(
    'owners',
    'disowned',
    a_few_of('contracts_before'),
    [
        counted('disowned'), "' of '", counted('contracts_before'),
        "' contracts have lost the distributor, advisor or household that they had on '",
        'previous_date',
    ],
    "'is a column missing or renamed?'",
) }}
from measured
