-- Each contract on each of a bill's dates, with the day on which it ended if its terms tell.
select
    listed.valuation_date,
    {{ name_key('listed.distributor') }} as distributor_key,
    listed.distributor,
    listed.household_id,
    listed.advisor_id,
    listed.carrier,
    listed.contract_id,
    listed.standing,
    listed.income_value,
    listed.loaded_on,
    valued.issue_date,
    case
        when valued.payout_option = 'PC' then terms.period_end_date - 1
        when valued.primary_age is null and valued.secondary_age is null
            then greatest(
                terms.primary_death_date,
                terms.secondary_death_date,
                if(valued.payout_option = 'LC', terms.period_end_date - 1, null)
            )
        when valued.payout_option = 'TI' then terms.period_end_date - 1
    end as ended_on,
from marts.fct_statement_contracts as listed
{% for alias, mart in [('valued', 'fct_income_values'), ('terms', 'fct_contract_terms')] %}
left join marts.{{ mart }} as {{ alias }}
    on
        listed.loaded_on = {{ alias }}.valuation_date
        and listed.carrier = {{ alias }}.carrier
        and listed.contract_id = {{ alias }}.contract_id
{% endfor %}
where listed.valuation_date in (select unnest($dates))
order by listed.carrier, listed.contract_id, listed.valuation_date
