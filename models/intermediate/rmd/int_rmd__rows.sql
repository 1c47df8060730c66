{{ in_group('rmd') }}

with benefits as (
    select * from {{ ref('income_value', 'int_rmd__benefits') }}
    where basis_name = 'book'
),

rejected_contracts as (
    select * from {{ ref('income_value', 'int_rmd__contracts') }}
    where basis_name = 'book' and projected is null
),

-- A contract is valued whole or not at all: without one benefit, its value would be too low.
judged as (
    select
        benefits.* exclude (rider), -- noqa: RF02
        case
            when rejected_contracts.basis_name is null then null
            when benefits.row_fault is not null then benefits.row_fault
            else coalesce(
                nullif(concat_ws('; ', rejected_contracts.shared_reason, benefits.own_reasons), ''),
                'another row of this contract is rejected'
            )
        end as reasons,
    from benefits
    left join rejected_contracts
        on
            benefits.carrier is not distinct from rejected_contracts.carrier
            and benefits.contract_id is not distinct from rejected_contracts.contract_id
)

select * from judged
