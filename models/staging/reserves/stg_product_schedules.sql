{{ config(enabled=builds('reserves')) }}

with chosen as (
    {{ supplied_or_seed('product_schedules', {
        'product_code': 'varchar',
        'schedule': 'varchar',
        'from_year_or_age': 'integer',
        'rate_pct': 'decimal(18, 8)',
    }) }}
)

{{ beside_the_audits('chosen', ref('income_value', 'product_schedules')) }}
