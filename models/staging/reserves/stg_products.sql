{{ in_group('reserves') }}

with chosen as (
    {{ supplied_or_seed('products', {
        'product_code': 'varchar',
        'credited_rate_pct': 'decimal(18, 8)',
        'guarantee_years': 'integer',
        'has_market_value_adjustment': 'boolean',
        'free_withdrawal_pct': 'decimal(18, 8)',
        'rollup_rate_pct': 'decimal(18, 8)',
        'rollup_years': 'integer',
        'rider_charge_pct': 'decimal(18, 8)',
        'minimum_rate_pct': 'decimal(18, 8)',
        'adds_single_premium_weight': 'boolean',
        'annuity_certain_years': 'integer',
        'guarantees_current_purchase_rates': 'boolean',
        'rollup_interest': 'varchar',
        'base_bonus_pct': 'decimal(18, 8)',
        'base_bonus_year': 'integer',
        'death_benefit_rollup_pct': 'decimal(18, 8)',
        'death_benefit_rollup_years': 'integer',
    }) }}
)

-- The audit keeps the seed's rows, which no user's table may move.
select
    'book' as basis_name,
    *,
from chosen
union all by name
select
    'ag33' as basis_name,
    *,
from {{ ref('income_value', 'products') }}
