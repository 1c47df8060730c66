{% set compared = {
    'monthly': 'cast(payment_amount as double) '
        ~ '/ coalesce(nullif(months_per_payment, 0), days_per_payment / 30.4, 1)',
    'lives': 'if(payment_amount is null, null, cast(primary_age_months is not null as tinyint) '
        ~ '+ cast(secondary_age_months is not null as tinyint))',
    'born': 'primary_birth_date',
    'birth_dates': 'hash(primary_birth_date, secondary_birth_date)',
    'genders': 'hash(primary_gender, secondary_gender)',
    'options': 'hash(payout_option, payment_start_date, period_end_date, assumed_interest_rate, '
        ~ "increase_type, if(increase_type = 'COLA', increase_rate, null))",
} %}

{# The last payment of a period can be a year before its end. #}
{% set could_end %}
    case
        when payment_amount is null then false
        when months_per_payment = 0 then payment_start_date <= load_date
        when payout_option in ('PC', 'TI')
            then period_end_date <= load_date + 31 * coalesce(months_per_payment, 1)
        else coalesce(primary_age_months, secondary_age_months) is null
    end
{% endset %}

{# The most that a payment's own terms could have moved it, either way. #}
{% set leeway %}
    case
        when payout_change_date <= load_date and months_per_change is null then 10
        when payout_change_date <= load_date then power(2, ceil(years))
        when assumed_interest_rate is not null then power(2, ceil(years))
        when increase_type = 'CPI' then power(1.15, ceil(years))
        when increase_type = 'COLA' then power(1.001 + abs(increase_rate), ceil(years))
        else 1.001
    end
{% endset %}

{# A contract that came as a value alone can leave, but has no terms to compare. #}
{% set contracts %}
    (
        select * from {{ ref('income_value', 'int_history__terms') }}
        union all by name
        select valuation_date, carrier, contract_id
        from {{ ref('income_value', 'int_history__figures') }}
        where income_value is null
            and {{ has_rows(ref('income_value', 'int_history__loads'), 'contracts_received > 0') }}
    )
{% endset %}

with pairs as (
    {{ beside_previous_load(
        contracts,
        was=dict(compared, could_end=could_end, leeway=leeway),
        now=compared,
        join='left',
    ) }}
),

loads as (
    select * from {{ ref('income_value', 'int_checks__loads') }}
),

lives as (
    select
        valuation_date,
        carrier,
        primary_gender,
        primary_age_months // 12 as primary_age,
        secondary_gender,
        secondary_age_months // 12 as secondary_age,
        count(*) as contracts,
    from {{ ref('income_value', 'int_history__terms') }}
    where {{ is_on_dates(ref('income_value', 'int_checks__loads'), 'previous_date') }}
    group by all
),

deaths as (
    select
        loads.load_number,
        sum(
            lives.contracts * loads.years * (
                {% for life in ['primary', 'secondary'] %}
                    coalesce(
                        loads.mortality[lives.{{ life }}_gender][lives.{{ life }}_age + 1], 0
                    ){{ " +" if not loop.last }}
                {% endfor %}
            )
        ) as expected,
    from lives
    inner join loads on lives.valuation_date = loads.previous_date and lives.carrier = loads.carrier
    group by all
),

changes as (
    select
        *,
        now_lives >= was_lives as is_compared,
        now_monthly / was_monthly as payment_ratio,
        is_compared and greatest(payment_ratio, 1 / payment_ratio) > was_leeway as has_new_payment,
    from pairs
),

totals as (
    select
        load_number,
        count(*) as contracts_before,
        count(*) filter (where now_there is null and was_could_end is not true) as exits,
        count(*) filter (where now_lives < was_lives) as deaths,
        count(*) filter (where is_compared) as compared,
        count(*) filter (where has_new_payment) as new_payments,
        median(payment_ratio) filter (where has_new_payment) as payment_ratio,
        {% for term in ['birth_dates', 'genders', 'options'] %}
            count(*) filter (where is_compared and was_{{ term }} != now_{{ term }})
                as new_{{ term }},
        {% endfor %}
        count(*) filter (
            where was_born != now_born
            and (day(was_born), month(was_born)) = (month(now_born), day(now_born))
        ) as transposed,
    from changes
    group by load_number
),

-- Where there are no ages, 2% a year are taken to die.
measured as (
    select
        *, -- noqa: RF02
        coalesce(deaths.expected, 0) + 0.02 * loads.years * loads.previous_received
            as expected_deaths,
    from totals
    inner join loads using (load_number) -- noqa: ST07
    left join deaths using (load_number) -- noqa: ST07
)

{{ load_check(
    'exits',
    'exits + deaths',
    a_few_of('contracts_before', 'check_exits_pct') ~ ' + check_exit_multiple * expected_deaths',
    [
        "'Of the '", counted('contracts_before'), "' contracts of '", 'previous_date', "', '",
        counted('exits'), "' left and '", counted('deaths'), "' report a death, where about '",
        "format('{:,.1f}', expected_deaths)", "' deaths are expected'",
    ],
    "if(deaths > exits, 'is a blank death date written as a date?', "
    ~ "'is the file cut short, or one of several parts?')",
) }}
from measured
union all
{{ load_check(
    'payments',
    'new_payments',
    a_few_of('compared'),
    [
        counted('new_payments'), "' of '", counted('compared'),
        "' continuing contracts have a payment that their terms do not explain'",
        "if(new_payments > 0, concat('; those payments are ', " ~ times('payment_ratio')
        ~ ", ' what they were on ', previous_date), '')",
    ],
    cause_of_ratio('payment_ratio', 'are they net amounts, or from another column?'),
) }}
from measured
{% for name, what, cause in [
    ('birth_dates', 'birth date', "if(2 * transposed > new_birth_dates, "
        ~ "'are day and month swapped?', 'are rows or columns out of line?')"),
    ('genders', 'gender', "'are the codes swapped?'"),
    ('options', 'payout option, period or increase', "'is a code or a column read differently?'"),
] %}
    union all
    {{ load_check(
        name,
        'new_' ~ name,
        a_few_of('compared'),
        [
            counted('new_' ~ name), "' of '", counted('compared'),
            "' continuing contracts have another " ~ what ~ " than on '", 'previous_date',
        ],
        cause,
    ) }}
    from measured
{% endfor %}
