-- One row of what the study leaves out. Its deaths and exits are those from day $1 to day $2.
with
terms as not materialized (
    {{ under_latest_ids(ref('income_value', 'fct_contract_terms')) }}
),

in_period as (
    select * from lives
    where starts_on <= ends_on and ends_on between $1 and $2
),

late_deaths as (
    select min(reported_on - ends_on) as delay_days
    from in_period
    where has_died and reported_on is not null
    group by person
    having bool_and(thought_alive_on >= ends_on)
)

select
    (
        select count(distinct (carrier, contract_id)) from terms
        anti join (from terms where primary_birth_date is not null) using (carrier, contract_id)
    ) as contracts_without_lives,
    (
        select count(distinct (carrier, contract_id))
        from ({{ under_latest_ids(ref('income_value', 'fct_reported_values')) }})
        anti join terms using (carrier, contract_id)
    ) as contracts_without_terms,
    (
        select count(*) from (
            select person from lives
            group by person
            having bool_or(has_died) and bool_and(ends_on < starts_on)
        )
    ) as dead_when_first_sent,
    (
        select count(distinct person) from lives
        where is_out_of_sight and ends_on < $2
    ) as lives_out_of_sight,
    (select count(*) from late_deaths) as deaths_reported_late,
    (select max(delay_days) from late_deaths) as longest_delay_days,
    array(
        select carrier from in_period
        group by carrier
        having bool_or(has_exited) and not bool_or(has_died and reported_on is not null)
        order by carrier
    ) as carriers_with_exits_but_no_deaths,
