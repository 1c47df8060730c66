{{ in_group('reserves') }}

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

-- The audit keeps the seed's rows, which no user's table may move.
select
    'book' as basis_name,
    *,
from typed
union all by name
select
    'ag33' as basis_name,
    *,
from {{ ref('income_value', 'stand_in_incidence') }}
