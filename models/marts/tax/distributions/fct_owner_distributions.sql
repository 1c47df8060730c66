{{ in_group('distributions') }}

-- depends_on: {{ ref('income_value', 'int_restated_dates') }}

with account_groups as (
    select * from {{ ref('income_value', 'int_tax__groups') }}
),

items as (
    select * from {{ ref('income_value', 'int_tax__items') }}
),

-- What is of unknown type may belong to any of its owner's groups.
gathered as (
    select
        account_groups.*,
        items.* exclude (valuation_date, owner_id), -- noqa: RF02
        items.treatment = 'counted' as is_counted,
        items.treatment = 'counted' and items.kind = 'annuity' as is_annuity,
    from account_groups
    inner join items
        on
            account_groups.valuation_date = items.valuation_date
            and account_groups.owner_id = items.owner_id
            and items.tax_type in (account_groups.account_type, 'unknown')
),

totals as (
    select
        valuation_date,
        owner_id,
        account_type,
        distribution_year,
        first_distribution_year,
        age,
        spouse_years_younger,
        is_spouse_in_doubt,
        divisor,
        {% for name, amount, condition in [
            ('account_balances', 'counted_value', "kind = 'account'"),
            ('entire_interests', 'counted_value', "kind = 'entire_interest'"),
            ('annuity_value', 'counted_value', 'is_annuity'),
            ('annuity_payments', 'payments', 'is_annuity'),
            ('carried_value', 'counted_value', "value_source = 'carried'"),
        ] %}
            cast(coalesce(sum(if({{ condition }}, {{ amount }}, null)), 0) as decimal(18, 2))
                as {{ name }},
        {% endfor %}
        bool_and(is_counted and not (is_annuity and payments is null)) as is_complete,
        bool_or(is_annuity) as has_annuity,
        bool_or(is_counted and kind = 'entire_interest' and own_divisor is distinct from divisor)
            as has_other_divisor,
        array_to_string(list_sort(list(distinct if(is_counted, valuation_method, null))), '; ')
            as methods,
        string_agg(
            item_name || if(is_counted, ' is counted, but ', ' is left out, as ') || note || '.',
            ' ' order by item_number
        ) as item_notes,
    from gathered
    group by all
),

distributions as (
    select
        *,
        distribution_year < first_distribution_year as is_too_young,
        (account_balances + entire_interests) / divisor as without_election,
        (account_balances + entire_interests + totals.annuity_value) / divisor - annuity_payments
            as with_election,
    from totals
)

select
    valuation_date,
    owner_id,
    account_type,
    cast(if(is_too_young, 0, without_election) as decimal(18, 2)) as distribution_without_election,
    cast(if(is_too_young or with_election < 0, 0, with_election) as decimal(18, 2))
        as distribution_with_election,
    distribution_year,
    first_distribution_year,
    age,
    spouse_years_younger,
    divisor,
    account_balances,
    entire_interests,
    distributions.annuity_value,
    annuity_payments,
    carried_value,
    nullif(methods, '') as valuation_method,
    is_complete,
    nullif(
        concat_ws(
            ' ',
            item_notes,
            case
                when is_spouse_in_doubt
                    then concat(
                        'The joint table is not used, as that needs spouse_birth_date on every ',
                        'account of this type.'
                    )
            end,
            case
                when has_other_divisor
                    then 'The RMD book has another divisor. Check its birth dates against these.'
            end,
            if(has_annuity and distribution_year < 2023, 'The election began in 2023.', null)
        ),
        ''
    ) as notes,
from distributions
