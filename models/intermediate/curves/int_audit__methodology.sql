{{ in_group('comparison') }}
{{ config(tags=['audit']) }}

with published as (
    select * from {{ ref('income_value', 'audit_methodology') }}
),

computed as (
    select * from {{ ref('income_value', 'int_methodology__valued') }}
),

-- The printed figures say nothing about a user's own options or scenarios.
own_tables as (
    {{ supplied('methodology_options', ['option_name']) }}
    union all
    {{ supplied('survey_premiums', ['gender']) }}
),

compared as (
    select
        'methodology' as audit,
        concat(
            published.option_name, ' ', published.gender, published.age,
            ' certain ', published.certain_years
        ) as case_id,
        {{ audit_figures(
            'published.published_value',
            'computed.income_value',
            'published.published_value * published.tolerance_pct / 100',
        ) }},
    from published
    left join computed
        on
            published.option_name = computed.option_name
            and published.gender = computed.gender
            and published.age = computed.age
            and published.certain_years = computed.certain_years
    where not exists (select 1 from own_tables)
)

select * from compared
