{{ in_group('reconciliation') }}
{{ config(materialized='table') }}

with bases as materialized (
    select
        * exclude (monthly_forward_rates, male_mortality, female_mortality),
        valuation_basis(valuation_date, monthly_forward_rates, male_mortality, female_mortality)
            as basis_handle,
    from {{ ref('income_value', 'int_reconciliation__bases') }}
),

variants as materialized (
    select
        *,
        unnest(['completed_months', 'last_birthday', 'nearest_birthday']) as age_rule,
    from bases
),

contracts as not materialized (
    select
        terms.*,
        differences.run_id,
        differences.reported_value,
        differences.reported_value_date,
        differences.tolerance,
    from {{ ref('income_value', 'int_history__terms') }} as terms
    inner join {{ ref('income_value', 'int_reconciliation__differences') }} as differences
        on
            terms.valuation_date = differences.valuation_date
            and terms.carrier = differences.carrier
            and terms.contract_id = differences.contract_id
    where
        differences.is_different
        and {{ has_rows(ref('income_value', 'int_reconciliation__bases'), 'true') }}
),

-- There are some hundred variants, so they are tried first on a sample of each carrier's book.
sampled_keys as (
    select
        valuation_date,
        carrier,
        unnest(min_by(contract_id, md5(contract_id), 150)) as contract_id,
    from {{ ref('income_value', 'int_reconciliation__differences') }}
    where is_different
    group by valuation_date, carrier
),

carriers as (
    select distinct carrier from sampled_keys
),

tried_on_sample as (
    select
        contracts.*,
        variants.basis_number,
        variants.age_rule,
        {{ value_on('variants', 'contracts', 'contracts.valuation_date', 'variants.age_rule') }}
            as apv,
    from contracts
    semi join sampled_keys
        on
            contracts.valuation_date = sampled_keys.valuation_date
            and contracts.carrier = sampled_keys.carrier
            and contracts.contract_id = sampled_keys.contract_id
    inner join variants on contracts.run_id = variants.run_id
),

{% set reproduces %}
    abs(apv.income_value - reported_value) <= tolerance
{% endset %}
{% set reproduces_without_payment %}
    apv.payment_due > 0 and abs(apv.income_value - apv.payment_due - reported_value) <= tolerance
{% endset %}

promising as materialized (
    select distinct
        carrier,
        basis_number,
        age_rule,
    from tried_on_sample
    where ({{ reproduces }}) or ({{ reproduces_without_payment }})
),

-- Every contract is tried on its own date, on the date that it bears, and on what the sample found.
carriers_variants as materialized (
    select
        variants.*,
        carriers.carrier,
        variants.variance is null or promising.carrier is not null as is_for_all,
    from variants
    cross join carriers
    left join promising
        on
            carriers.carrier = promising.carrier
            and variants.basis_number = promising.basis_number
            and variants.age_rule = promising.age_rule
),

tried as (
    {% for condition in [
        'variants.is_for_all',
        "not variants.is_for_all and variants.variance = 'earlier_date' "
        ~ 'and contracts.reported_value_date = variants.valuation_date',
    ] %}
        select
            contracts.*,
            variants.variance,
            variants.basis_number,
            nullif(variants.age_rule, variants.own_age_rule) as other_age_rule,
            if(variants.variance = 'earlier_date', variants.valuation_date, variants.curve_date)
                as as_of,
            {{ value_on('variants', 'contracts', 'contracts.valuation_date', 'variants.age_rule') }}
                as apv,
        from contracts
        inner join carriers_variants as variants
            on contracts.run_id = variants.run_id and contracts.carrier = variants.carrier
        where {{ condition }}
        {{ "union all" if not loop.last }}
    {% endfor %}
),

matches as (
    select
        valuation_date,
        carrier,
        contract_id,
        basis_number,
        as_of,
        list_filter(
            [
                variance,
                'age_' || other_age_rule,
                if({{ reproduces }}, null, 'excludes_payment_due')
            ],
            lambda x: x is not null
        ) as causes,
    from tried
    where ({{ reproduces }}) or ({{ reproduces_without_payment }})
)

select * from matches
