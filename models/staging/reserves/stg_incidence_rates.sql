{{ config(enabled=builds('reserves')) }}

{# The stand-in serves the book only where the book is the sample. #}
{% set is_sample = not var('deferred_annuities_relation', none) %}

with given as (
    {{ supplied(
        'incidence_rates', ['gender', 'age', 'incidence_rate'], is_sample and 'stand_in_incidence'
    ) }}
),

typed as (
    select
        gender,
        cast(age as integer) as age,
        cast(incidence_rate as double) as incidence_rate,
    from given
)

{{ beside_the_audits('typed', ref('income_value', 'stand_in_incidence')) }}
