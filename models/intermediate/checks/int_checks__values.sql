{% set compared = {
    'value': 'cast(income_value as double)',
    'reported': 'cast(reported_value as double)',
    'lives': 'cast(primary_age is not null as tinyint) + cast(secondary_age is not null as tinyint)',
    'cpi_rate': "if(increase_type = 'CPI', cast(cpi_rate_pct as double) / 100, null)",
    'owners': 'cast(distributor is not null as tinyint) + 2 * cast(advisor_id is not null as tinyint) '
        ~ '+ 4 * cast(household_id is not null as tinyint)',
} %}

with pairs as (
    {{ beside_previous_load(
        ref('income_value', 'int_history__figures'),
        was=dict(
            compared,
            is_fixed="payout_type = 'F'",
            duration='duration_years',
            most_paid='cast(annual_payment as double) * years + cast(payment_amount as double)',
        ),
        now=dict(
            compared,
            is_old='coalesce(coalesce(issue_date, payment_start_date) < previous_date - 90, true)',
            is_unpriced='premium is null and income_value is not null',
        ),
    ) }}
),

loads as (
    select * from {{ ref('income_value', 'int_checks__loads') }}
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
    from pairs
    inner join loads on pairs.load_number = loads.load_number
),

totals as (
    select
        load_number,
        count(was_there) as contracts_before,
        count(*) filter (where now_there is null) as exits,
        count(*) filter (where was_there is null and now_is_old) as old_arrivals,
        {% for amount in ['was_value', 'lowest', 'highest', 'now_value'] %}
            coalesce(sum({{ amount }}) filter (where is_banded), 0) as {{ amount }},
        {% endfor %}
        count(*) filter (where was_there is null and now_is_unpriced) as unpriced,
        avg(now_value) filter (where was_there is null and now_is_unpriced) as unpriced_average,
        avg(was_value) as average_before,
        sum(was_reported) filter (where now_reported is not null) as was_reported,
        sum(now_reported) filter (where was_reported is not null) as now_reported,
        count(*) filter (
            where was_owners & now_owners != was_owners
            and (was_value is null) = (now_value is null)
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
        "'There are '", counted('contracts_held'), "' contracts, against '",
        counted('previous_contracts'), "' on '", 'previous_date', "', and '",
        counted('old_arrivals'), "' of the added ones are not dated as new business'",
    ],
    "if(2 * exits > old_arrivals, 'are the contract ids written differently?', "
    ~ "'is another book mixed in, or was the earlier file cut short?')",
) }}
from measured
union all
{{ load_check(
    'value',
    'greatest(now_value - highest, lowest - now_value)',
    'was_value * check_value_pct / 100',
    [
        "'Continuing contracts are worth '", dollars('now_value'), "', against '",
        dollars('was_value'), "' on '", 'previous_date', "'; time and the curve explain '",
        dollars('lowest'), "' to '", dollars('highest'),
    ],
    cause_of_ratio(
        'now_value / was_value', 'have amounts, terms or the mortality changed?', tolerance=0.15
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
where unpriced > 0 and average_before is not null
union all
{# Nothing is known of these but their amounts, so they are allowed a duration of 20 years. #}
{{ load_check(
    'reported_value',
    'abs(ln(greatest(now_reported, 1) / was_reported))',
    '20 * greatest(-least_move, greatest_move) + 0.2 * years + 2 * check_value_pct / 100',
    [
        "'Continuing contracts are reported at '", dollars('now_reported'), "', against '",
        dollars('was_reported'), "' on '", 'previous_date',
    ],
    cause_of_ratio('now_reported / was_reported', 'is it another kind of value?', tolerance=0.15),
) }}
from measured
where was_reported > 0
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
