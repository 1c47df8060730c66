{{ in_group('illustrations') }}

{{ waits_for('int_run__illustrations') }}

with accounts as (
    select * from {{ ref('income_value', 'stg_account_balances') }}
),

settings as (
    select * from {{ ref('income_value', 'stg_settings') }}
),

bases as materialized (
    select
        *,
        valuation_basis(valuation_date, monthly_forward_rates, mortality, mortality)
            as basis_handle,
    from {{ ref('income_value', 'int_illustration_bases') }}
),

ages as (
    select distinct age from accounts
),

{% set forms = {
    'single_life_income': ('LO', false),
    'joint_income': ('LO', true),
    'single_life_certain_income': ('LC', false),
    'joint_certain_income': ('LC', true),
    'single_life_cash_refund_income': ('CR', false),
    'joint_cash_refund_income': ('CR', true),
} %}

-- Income is in proportion to the balance, so each age is priced once, for a million dollars.
per_million as materialized (
    select
        bases.*,
        ages.age,
        settings.illustrated_certain_years as certain_years,
        {% for name, (option, is_joint) in forms.items() %}
            nullif(annuity_payment(
                if(
                    ages.age between bases.first_age and bases.last_age,
                    bases.basis_handle,
                    {{ refuse("'An age of ', ages.age, ' is outside the table.'") }}
                ),
                struct_pack(
                    premium := 1e6,
                    payment_start_date := bases.valuation_date,
                    payout_option := '{{ option }}',
                    {% if option == 'LC' %}
                        period_end_date := cast(
                            bases.valuation_date + to_years(settings.illustrated_certain_years)
                            as date
                        ),
                    {% endif %}
                    {% if is_joint %}
                        secondary_gender := 'F',
                        secondary_age_months := 12 * ages.age,
                    {% endif %}
                    primary_gender := 'M',
                    primary_age_months := 12 * ages.age
                )
            ), 'nan') as {{ name }},
        {% endfor %}
    from bases
    cross join ages
    cross join settings
),

illustrated as (
    select
        accounts.*,
        per_million.basis_name as basis,
        per_million.ten_year_rate_pct,
        per_million.curve_date,
        per_million.curve_source,
        per_million.certain_years,
        concat(
            'The single-life and joint incomes stop at death, and leave nothing to a beneficiary. ',
            'An annuity can instead have a death benefit, such as a period of guaranteed ',
            'payments or a refund of the premium. A death benefit lowers the monthly income.'
        ) as death_benefit_note,
        {% for name in forms %}
            cast(accounts.illustrated_balance * per_million.{{ name }} / 1e6 as decimal(18, 2))
                as {{ name }},
        {% endfor %}
        {% for lives in ['single_life', 'joint'] %}
            {% for guarantee in ['certain', 'cash_refund'] %}
                100 - 100 * per_million.{{ lives }}_{{ guarantee }}_income
                / per_million.{{ lives }}_income as {{ lives }}_{{ guarantee }}_cost_pct,
            {% endfor %}
        {% endfor %}
    from accounts
    inner join per_million on accounts.age = per_million.age
)

{{ with_run_id('illustrated') }}
