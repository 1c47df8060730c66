{{ in_group('distributions') }}

{% set key = {
    'valuation_date': 'date', 'carrier': 'varchar', 'contract_id': 'varchar',
    'owner_id': 'varchar', 'distributor': 'varchar',
} %}

with interests as (
    {{ with_rmd_history(
        dict(
            key,
            fund_type='varchar',
            entire_interest='decimal(18, 2)',
            approach='varchar',
            divisor='double',
            tax_type='varchar',
            first_distribution_year='integer',
            required_distribution='decimal(18, 2)',
        ),
        'fct_entire_interests',
    ) }}
),

rejections as (
    {{ with_rmd_history(
        dict(key, subject='varchar'), 'rejected_contracts', 'rmd_rejections', 'int_rejections__rmd'
    ) }}
),

sent as (
    select
        *,
        'valued' as standing,
    from interests
    union all by name
    select distinct
        * exclude (subject),
        'rejected' as standing,
    from rejections
    where subject = 'rmd'
),

restated as (
    select * from sent
    where {{ is_restated('distributions') }}
),

fund_types as (
    {{ tax_types('restated') }}
),

roster as (
    select * from {{ ref('income_value', 'stg_roster') }}
)

select
    restated.* exclude (owner_id, distributor, entire_interest, approach, tax_type), -- noqa: RF02
    coalesce(roster.owner_id, restated.owner_id) as owner_id,
    coalesce(roster.distributor, restated.distributor) as distributor,
    if(restated.tax_type = 'inherited', 'inherited', fund_types.tax_type) as tax_type,
    fund_types.tax_form,
    restated.entire_interest as fair_market_value,
    if(restated.standing = 'valued', 'computed', null) as value_source,
    if(restated.standing = 'valued', restated.valuation_date, null) as valued_on,
    'Entire interest, by the ' || restated.approach || ' approach' as valuation_method,
from restated
left join fund_types on restated.fund_type = fund_types.fund_type
left join roster
    on
        restated.valuation_date = roster.valuation_date
        and {{ name_key('restated.carrier') }} = roster.carrier_key
        and restated.contract_id = roster.contract_id
