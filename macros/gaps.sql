{# A contract's exit becomes a gap once a later file has it again, so a change on one date can
   reach the events of another, however far off. These are those other dates.

   `events` are the stored ones, `restated` lists the dates whose events are built anyway, and
   `sent` has the `valuation_date`, `carrier` and `contract_id` of each row of the new loads. #}
{% macro dates_of_gaps(events, restated, sent) -%}
    {%- set columns = 'valuation_date, carrier, contract_id, ' ~ name_key('carrier')
        ~ ' as carrier_key' -%}
    with stored_exits as (
        select {{ columns }} from {{ events }} where event in ('vanished', 'dropped')
    ),

    stored_arrivals as (
        select {{ columns }} from {{ events }}
        where event = 'issued'
            and valuation_date >= (select min(valuation_date) from {{ restated }})
    ),

    exits as (
        select * from stored_exits
        union all
        select {{ columns }} from {{ sent }}
        where valuation_date < (select max(valuation_date) from stored_arrivals)
    ),

    ids_of_exits as ({{ under_every_id('exits') }}),

    arrivals as (
        select * from stored_arrivals
        union all
        select {{ columns }} from {{ sent }}
        where contract_id in (select contract_id from ids_of_exits)
    ),

    gaps as (
        select ids_of_exits.valuation_date as missing_from, arrivals.valuation_date
        from ids_of_exits
        inner join arrivals using (carrier_key, contract_id)
        where arrivals.valuation_date >= greatest(ids_of_exits.valuation_date + 1, id_from)
        union all
        select missing_from, valuation_date
        from {{ events }} as returned
        where event = 'returned' and exists (
            select 1 from {{ restated }} as dates
            where dates.valuation_date between returned.missing_from and returned.valuation_date
        )
    )

    select distinct unnest([missing_from, valuation_date]) as valuation_date from gaps
{%- endmacro %}
