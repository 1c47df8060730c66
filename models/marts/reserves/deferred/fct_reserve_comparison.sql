{{ config(enabled=builds('reserves'), tags=['reserve-comparison']) }}

-- depends_on: {{ ref('income_value', 'int_reserves__loads') }}

with contracts as (
    select * from {{ ref('income_value', 'int_reserves__valuable') }}
    where basis_name = 'book'
),

settings as (
    select * from {{ ref('income_value', 'stg_settings') }}
),

-- Approach D has no meaning without a cut-off.
readings as (
    select
        interpretations.interpretation,
        waivers.waiver_approach,
    from unnest([1, 2, 3, 4]) as interpretations (interpretation)
    cross join unnest(['A', 'B', 'C', 'D', 'E']) as waivers (waiver_approach)
    cross join settings
    where waivers.waiver_approach != 'D' or settings.waiver_cutoff_year is not null
),

valued as (
    select
        contracts.valuation_date,
        contracts.carrier,
        contracts.product_code,
        readings.*,
        carvm_reserve(
            contracts.basis_handle,
            struct_update(
                contracts.all_terms,
                interpretation := readings.interpretation,
                waiver_approach := readings.waiver_approach
            )
        ) as carvm,
    from contracts
    cross join readings
),

totals as (
    select
        * exclude (carvm),
        count(*) as contracts_valued,
        {% for name, amount in [
            ('reserve', 'greatest(carvm.present_value, carvm.cash_value)'),
            ('cash_value', 'carvm.cash_value'),
        ] %}
            cast(sum(cast({{ amount }} as decimal(18, 2))) as decimal(18, 2)) as {{ name }},
        {% endfor %}
    from valued
    group by all
)

select * from totals
