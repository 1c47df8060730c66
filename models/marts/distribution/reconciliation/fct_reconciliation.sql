{{ in_group('reconciliation') }}
{{ restated_by_date_under_dbt('reconciliation') }}

-- depends_on: {{ ref('income_value', 'int_loads') }}
{{ waits_for('int_restated_dates') }}

with differences as (
    select * from {{ ref('income_value', 'int_reconciliation__differences') }}
),

matches as (
    select
        *,
        coalesce(nullif(array_to_string(causes, '+'), ''), 'rounding') as cause,
    from {{ ref('income_value', 'int_reconciliation__matches') }}
),

-- Half of all lives are the same age at their last birthday and their nearest, so the rest of the
-- carrier's book decides.
votes as (
    select
        valuation_date,
        carrier,
        cause,
        count(distinct contract_id) as votes,
    from matches
    group by all
),

best as (
    select distinct on (matches.valuation_date, matches.carrier, matches.contract_id) matches.*
    from matches
    inner join votes
        on
            matches.valuation_date = votes.valuation_date
            and matches.carrier = votes.carrier
            and matches.cause = votes.cause
    order by len(matches.causes) asc, votes.votes desc, matches.cause asc, matches.basis_number asc
),

reconciled as (
    select
        differences.valuation_date,
        differences.carrier,
        differences.contract_id,
        differences.income_value,
        differences.reported_value,
        cast(differences.reported_value - differences.income_value as decimal(18, 2)) as difference,
        case
            when not differences.is_different then 'agrees'
            when best.cause is not null then best.cause
            when abs(differences.reported_value - 100 * differences.income_value) <= 1
                then 'in_cents'
            when differences.reported_value = differences.premium then 'premium'
            else 'unexplained'
        end as likely_cause,
        best.as_of as reproduced_on,
        coalesce(books.run_id, differences.run_id) as run_id,
    from differences
    left join best
        on
            differences.valuation_date = best.valuation_date
            and differences.carrier = best.carrier
            and differences.contract_id = best.contract_id
    left join {{ book_runs() }} as books on differences.valuation_date = books.valuation_date
)

select * from reconciled
