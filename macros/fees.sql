{# A contract with no household stands alone: pooled, strangers would share a statement and a fee. #}
{% macro statement_household(household_id='household_id') -%}
    coalesce({{ household_id }}, concat(carrier, ' ', contract_id))
{%- endmacro %}


{# An aggregate over the `tiers` that the assets reach: a year's fee, unrounded. Each rate applies
   only to the assets within its tier. #}
{% macro tiered_fee(assets) -%}
    sum(
        cast(least({{ assets }}, tiers.to_assets) - tiers.from_assets as decimal(24, 2))
        * tiers.annual_rate_pct * 0.01
    )
{%- endmacro %}
