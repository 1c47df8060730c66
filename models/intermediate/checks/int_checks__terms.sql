{% set checked %}
    (from {{ ref('income_value', 'int_checks__loads') }} where {{ is_touched() }})
{% endset %}

with loads as not materialized (
    select * from {{ checked }}
    where previous_date is not null
),

-- A contract that came as a value alone can leave, but has no terms to compare.
sent as not materialized (
    select * from {{ ref('income_value', 'int_history__terms') }}
    union all by name
    select
        valuation_date,
        carrier,
        contract_id,
    from {{ ref('income_value', 'int_history__figures') }}
    where
        income_value is null
        and {{ has_rows(ref('income_value', 'int_history__loads'), 'contracts_received > 0') }}
),

-- What is compared is kept narrow, for the sake of the join.
contracts as not materialized (
    select
        *,
        hash(contract_id) as contract_key,
        cast(payment_amount as double)
        / coalesce(nullif(months_per_payment, 0), days_per_payment / 30.4, 1) as monthly_payment,
        if(
            payment_amount is null,
            null,
            cast(primary_age_months is not null as tinyint)
            + cast(secondary_age_months is not null as tinyint)
        ) as lives_alive,
        hash(primary_birth_date, secondary_birth_date) as birth_dates,
        hash(primary_gender, secondary_gender) as genders,
        hash(
            payout_option, payment_start_date, period_end_date, assumed_interest_rate,
            increase_type, if(increase_type = 'COLA', increase_rate, null)
        ) as payout_terms,
    from sent
),

earlier as (
    select
        was.* replace (hash(coalesce(renumbered.new_contract_id, was.contract_id)) as contract_key),
        loads.load_number,
        -- The last payment of a period can be a year before its end.
        case
            when was.payment_amount is null then false
            when was.months_per_payment = 0 then was.payment_start_date <= loads.valuation_date
            when was.payout_option in ('PC', 'TI')
                then
                    was.period_end_date
                    <= loads.valuation_date + 31 * coalesce(was.months_per_payment, 1)
            else was.lives_alive = 0
        end as could_end,
        -- The most that a payment's own terms could have moved it, either way.
        case
            when was.payout_change_date <= loads.valuation_date
                then if(was.months_per_change is null, 10, power(2, ceil(loads.years)))
            when was.assumed_interest_rate is not null then power(2, ceil(loads.years))
            when was.increase_type = 'CPI' then power(1.15, ceil(loads.years))
            when was.increase_type = 'COLA'
                then power(1.001 + abs(was.increase_rate), ceil(loads.years))
            else 1.001
        end as leeway,
    from contracts as was
    inner join loads on was.valuation_date = loads.previous_date and was.carrier = loads.carrier
    {{ join_new_ids() }}
    where {{ is_on_dates(checked, 'previous_date', 'was.valuation_date') }}
),

later as (
    select
        now.*,
        loads.load_number,
    from contracts as now
    inner join loads on now.valuation_date = loads.valuation_date and now.carrier = loads.carrier
    where {{ is_on_dates(checked, 'valuation_date', 'now.valuation_date') }}
),

changes as (
    select
        earlier.load_number,
        earlier.contract_id,
        later.contract_key is null and earlier.could_end is not true as has_left,
        later.lives_alive < earlier.lives_alive as has_a_death,
        later.lives_alive >= earlier.lives_alive as is_compared,
        later.monthly_payment / earlier.monthly_payment as payment_ratio,
        is_compared and greatest(payment_ratio, 1 / payment_ratio) > earlier.leeway
            as has_new_payment,
        is_compared and earlier.birth_dates != later.birth_dates as has_new_birth_date,
        is_compared and earlier.genders != later.genders as has_new_gender,
        is_compared and earlier.payout_terms != later.payout_terms as has_new_option,
        earlier.primary_birth_date != later.primary_birth_date
        and day(earlier.primary_birth_date) = month(later.primary_birth_date)
        and month(earlier.primary_birth_date) = day(later.primary_birth_date) as is_transposed,
    from earlier
    left join later
        on earlier.load_number = later.load_number and earlier.contract_key = later.contract_key
    anti join {{ ref('income_value', 'int_checks__left_out') }} as left_out
        on
            earlier.load_number = left_out.load_number
            and earlier.contract_key = left_out.contract_key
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
    where {{ is_on_dates(checked, 'previous_date') }}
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

totals as (
    select
        load_number,
        count(*) as contracts_before,
        count(*) filter (where has_left) as exits,
        count(*) filter (where has_a_death) as deaths,
        count(*) filter (where is_compared) as compared,
        count(*) filter (where has_new_payment) as new_payments,
        median(payment_ratio) filter (where has_new_payment) as payment_ratio,
        count(*) filter (where has_new_birth_date) as new_birth_dates,
        count(*) filter (where has_new_gender) as new_genders,
        count(*) filter (where has_new_option) as new_options,
        count(*) filter (where is_transposed) as transposed,
        list(contract_id) filter (where has_left or has_a_death) as exit_ids,
        {% for change in ['payment', 'birth_date', 'gender', 'option'] %}
            list(contract_id) filter (where has_new_{{ change }}) as new_{{ change }}_ids,
        {% endfor %}
    from changes
    group by load_number
),

-- Where there are no ages, 2% a year are taken to die.
measured as (
    select
        *, -- noqa: RF02
        coalesce(deaths.expected, 0) + 0.02 * loads.years * loads.previous_received
            as expected_deaths,
        {{ a_few_and_a_share('totals.compared', 'check_changed_pct') }} as changes_allowed,
    from totals
    inner join loads using (load_number) -- noqa: ST07
    left join deaths using (load_number) -- noqa: ST07
)

select
    load_number,
    'exits' as check_name,
    exits + deaths as observed,
    {{ a_few_and_a_share('contracts_before', 'check_exits_pct') }}
    + check_exit_multiple * expected_deaths as allowed,
    concat(
        'Of the ', {{ counted('contracts_before') }}, ' contracts of ', previous_date, ', ',
        {{ counted('exits') }}, ' left and ', {{ counted('deaths') }},
        ' report a death, where about ', format('{:,.1f}', expected_deaths), ' deaths are expected'
    ) as finding,
    case
        when deaths > exits then 'is a blank death date written as a date?'
        else 'is the file cut short, or one of several parts?'
    end as likely_cause,
    exit_ids as contract_ids,
from measured

union all by name

select
    load_number,
    'payments' as check_name,
    new_payments as observed,
    changes_allowed as allowed,
    concat(
        {{ counted('new_payments') }}, ' of ', {{ counted('compared') }},
        ' continuing contracts have a payment that their terms do not explain',
        case
            when new_payments > 0
                then concat(
                    '; those payments are ', {{ times('payment_ratio') }},
                    ' what they were on ', previous_date
                )
        end
    ) as finding,
    coalesce(
        {{ mistake_of_ratio('payment_ratio', tolerance=0.05) }},
        'are they net amounts, or from another column?'
    ) as likely_cause,
    new_payment_ids as contract_ids,
from measured

union all by name

select
    load_number,
    'birth_dates' as check_name,
    new_birth_dates as observed,
    changes_allowed as allowed,
    concat(
        {{ counted('new_birth_dates') }}, ' of ', {{ counted('compared') }},
        ' continuing contracts have another birth date than on ', previous_date
    ) as finding,
    case
        when 2 * transposed > new_birth_dates then 'are day and month swapped?'
        else 'are rows or columns out of line?'
    end as likely_cause,
    new_birth_date_ids as contract_ids,
from measured

union all by name

select
    load_number,
    'genders' as check_name,
    new_genders as observed,
    changes_allowed as allowed,
    concat(
        {{ counted('new_genders') }}, ' of ', {{ counted('compared') }},
        ' continuing contracts have another gender than on ', previous_date
    ) as finding,
    'are the codes swapped?' as likely_cause,
    new_gender_ids as contract_ids,
from measured

union all by name

select
    load_number,
    'options' as check_name,
    new_options as observed,
    changes_allowed as allowed,
    concat(
        {{ counted('new_options') }}, ' of ', {{ counted('compared') }},
        ' continuing contracts have another payout option, period or increase than on ',
        previous_date
    ) as finding,
    'is a code or a column read differently?' as likely_cause,
    new_option_ids as contract_ids,
from measured
