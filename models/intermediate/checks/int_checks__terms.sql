{% set lives = ['primary', 'secondary'] %}

with pairs as (
    {{ beside_previous_load(ref('int_history__terms'), [
        'payment_amount', 'months_per_payment', 'days_per_payment', 'payment_start_date',
        'payout_option', 'period_end_date', 'increase_type', 'increase_rate',
        'assumed_interest_rate', 'payout_change_date',
        'primary_birth_date', 'primary_gender', 'primary_age_months',
        'secondary_birth_date', 'secondary_gender', 'secondary_age_months',
    ]) }}
),

loads as (
    select * from {{ ref('int_checks__loads') }}
),

events as (
    select
        pairs.*,
        loads.years,
        loads.valuation_date,
        pairs.is_now is not null
        and (
            {% for life in lives %}
                (
                    pairs.was.{{ life }}_age_months is not null
                    and pairs.is_now.{{ life }}_age_months is null
                ){{ " or" if not loop.last }}
            {% endfor %}
        ) as has_death,
        -- The last payment of a period can be a year before its end.
        case
            when pairs.was.months_per_payment = 0
                then pairs.was.payment_start_date <= loads.valuation_date
            when
                pairs.was.payout_option in ('PC', 'TI')
                then pairs.was.period_end_date
                <= loads.valuation_date + to_months(coalesce(pairs.was.months_per_payment, 1))
            else coalesce(pairs.was.primary_age_months, pairs.was.secondary_age_months) is null
        end as could_end,
        {% for side in ['was', 'is_now'] %}
            cast(pairs.{{ side }}.payment_amount as double) / coalesce(
                nullif(pairs.{{ side }}.months_per_payment, 0),
                pairs.{{ side }}.days_per_payment / 30.4,
                1
            ) as {{ side }}_monthly,
        {% endfor %}
    from pairs
    inner join loads on pairs.load_number = loads.load_number
    where pairs.was is not null
),

changes as (
    select
        load_number,
        was,
        has_death,
        is_now is null and could_end is not true as has_left,
        is_now is not null and not has_death as is_compared,
        is_now_monthly / was_monthly as payment_ratio,
        -- The most that a payment's own terms could have moved it, either way.
        case
            when was.payout_change_date <= valuation_date then 10
            when was.assumed_interest_rate is not null then power(2, ceil(years))
            when was.increase_type = 'CPI' then power(1.15, ceil(years))
            when was.increase_type = 'COLA' then power(1.001 + abs(was.increase_rate), ceil(years))
            else 1.001
        end as explained_ratio,
        {% for term in ['birth_date', 'gender'] %}
            (was.primary_{{ term }}, was.secondary_{{ term }})
            is distinct from (is_now.primary_{{ term }}, is_now.secondary_{{ term }})
                as has_new_{{ term }},
        {% endfor %}
        day(was.primary_birth_date) = month(is_now.primary_birth_date)
        and month(was.primary_birth_date) = day(is_now.primary_birth_date) as is_transposed,
        {% for term in [
            'payout_option', 'payment_start_date', 'period_end_date', 'increase_type',
            'assumed_interest_rate',
        ] %}
            was.{{ term }} is distinct from is_now.{{ term }} or
        {% endfor %}
        (was.increase_type = 'COLA' and was.increase_rate != is_now.increase_rate)
            as has_new_option,
        is_compared
        and greatest(payment_ratio, 1 / payment_ratio) > explained_ratio as has_new_payment,
    from events
),

totals as (
    select
        load_number,
        count(*) as contracts_before,
        count_if(has_left) as exits,
        count_if(has_death) as deaths,
        count_if(is_compared) as compared,
        count_if(has_new_payment) as new_payments,
        median(payment_ratio) filter (where has_new_payment) as payment_ratio,
        {% for term in ['birth_date', 'gender', 'option'] %}
            count(*) filter (where is_compared and has_new_{{ term }}) as new_{{ term }}s,
        {% endfor %}
        count(*) filter (where is_compared and has_new_birth_date and is_transposed) as transposed,
        {% for life in lives %}
            {% for gender in ['M', 'F'] %}
                histogram(was.{{ life }}_age_months // 12)
                filter (where was.{{ life }}_gender = '{{ gender }}')
                    as {{ life }}_{{ gender | lower }}_ages,
            {% endfor %}
        {% endfor %}
    from changes
    group by load_number
),

measured as (
    select
        loads.*,
        totals.* exclude (load_number), -- noqa: RF02
        loads.years * (
            {% for life in lives %}
                {% for gender, rates in [('m', 'male_mortality'), ('f', 'female_mortality')] %}
                    coalesce(
                        list_sum([
                            x.value * loads.{{ rates }}[x.key + 1]
                            for x in map_entries(totals.{{ life }}_{{ gender }}_ages)
                        ]),
                        0
                    ) +
                {% endfor %}
            {% endfor %}
            0
        ) as expected_deaths,
    from totals
    inner join loads on totals.load_number = loads.load_number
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
