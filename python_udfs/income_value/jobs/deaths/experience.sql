-- Deaths, exits and expected deaths from `lives`, a row per mortality table and group of `by`.
-- A stretch runs from the start of `from_day` to the start of `until_day`.
{% set who = 'person, gender, birth_date' ~ (', carrier' if 'carrier' in by else '') %}

with spells as (
    select
        {{ who }},
        amount,
        greatest(starts_on, $first_day) as from_day,
        least(ends_on, $last_day) + 1 as until_day,
        has_died and ends_on <= $last_day as has_died,
        has_exited and ends_on <= $last_day as has_exited,
    from lives
    where from_day < until_day
),

changes as (
    select
        {{ who }},
        on_day,
        sum(direction) as contracts,
        sum(direction * amount) as amount,
        bool_or(has_died and direction < 0) as has_died,
        bool_or(has_exited and direction < 0) as has_exited,
    from (
        select *, from_day as on_day, 1 as direction from spells
        union all
        select *, until_day as on_day, -1 as direction from spells
    )
    group by all
),

-- A person counts once on each day, for the income of all the contracts then watched.
stretches as (
    select
        {{ who }},
        on_day as from_day,
        lead(on_day) over in_order as until_day,
        cast(sum(amount) over in_order as decimal(18, 2)) as amount,
        lead(has_died) over in_order as has_died,
        lead(has_exited) over in_order as has_exited,
    from changes
    window in_order as (partition by {{ who }} order by on_day)
    qualify sum(contracts) over in_order > 0
),

years as (
    select *, unnest(range(year(from_day), year(until_day - 1) + 1)) as year from stretches
),

-- Each calendar year is cut at the birthday, so that a piece has one rate.
pieces as (
    select
        {{ who }},
        amount,
        year,
        year - year(birth_date) - if(is_after_birthday, 0, 1) as age,
        cast(birth_date + to_years(year - year(birth_date)) as date) as birthday,
        make_date(year, 1, 1) as new_year,
        make_date(year + 1, 1, 1) as next_year,
        greatest(from_day, if(is_after_birthday, birthday, new_year)) as piece_from,
        least(until_day, if(is_after_birthday, next_year, birthday)) as piece_until,
        (piece_until - piece_from) / (next_year - new_year) as life_years,
        has_died and piece_until = until_day as is_death,
        has_exited and piece_until = until_day as is_exit,
    from years
    cross join (values (false), (true)) as halves (is_after_birthday)
    where piece_from < piece_until
),

bases as (
    select
        concat(mortality_table, ' ', projection_year) as basis_name,
        mortality_table,
        usual_scale as improvement_scale,
        projection_year,
    from {{ ref('income_value', 'mortality_tables') }}
    cross join range(year($first_day), year($last_day) + 1) as years (projection_year)
    where list_contains($tables, mortality_table)
),

-- The table's closing rate of 1 has no finite force, so the oldest lives take the rate before it.
forces as (
    select
        bases.mortality_table,
        bases.improvement_scale,
        bases.projection_year as year,
        rates.gender,
        unnest(range(
            if(rates.age = min(rates.age) over one_table, 0, rates.age),
            if(rates.age = max(rates.age) over one_table, 250, rates.age + 1)
        )) as age,
        -ln(1 - rates.projected_rate) as force,
    from ({{ project_mortality('bases') }}) as rates
    inner join bases using (basis_name)
    where rates.projected_rate < 1
    window one_table as (partition by rates.basis_name, rates.gender)
)

select
    {% for column in by %}
        {{ age_band('age') if column == 'age_band' else column }} as {{ column }},
    {% endfor %}
    mortality_table,
    improvement_scale,
    count(distinct person) as lives,
    fsum(life_years) as life_years,
    count(*) filter (where is_death) as deaths,
    count(*) filter (where is_exit) as exits,
    fsum(force * life_years) as expected,
    sum(if(is_death, amount, 0)) as amount_of_deaths,
    sum(if(is_exit, amount, 0)) as amount_of_exits,
    fsum(force * life_years * amount) as expected_amount,
    fsum(force * life_years * amount * amount) as amount_variance,
from pieces
inner join forces using (gender, age, year)
group by all
order by all
