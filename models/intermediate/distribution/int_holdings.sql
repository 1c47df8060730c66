{{ config(materialized='table') }}

-- So that a load in doubt can be held from all that follows.
{{ waits_for('load_checks') }}

{% set sent_columns %}
    valuation_date, carrier, contract_id, distributor, advisor_id, household_id, owner_id, run_id
{% endset %}

with sent as not materialized (
    select
        {{ sent_columns }},
        income_value,
        reported_value,
        reported_value_date,
        issue_date,
        {{ income_being_paid('figures') }} as annual_income,
        own_columns,
    from {{ ref('income_value', 'int_history__figures') }} as figures
    union all by name
    select
        {{ sent_columns }},
        reasons,
        source_file,
        source_row,
    from {{ ref('income_value', 'int_history__rejections') }}
),

sourced as not materialized (
    {{ from_sources('sent', ref('income_value', 'int_sources')) }}
),

earlier as not materialized (
    select * from sourced
    where loaded_on < valuation_date
),

ids as (
    {{ new_ids('earlier') }}
),

-- A late carrier's contract must not count again under its new id, in a later file.
superseded as (
    select
        earlier.valuation_date,
        earlier.carrier,
        earlier.contract_id,
    from earlier
    inner join ids
        on earlier.carrier_key = ids.carrier_key and earlier.contract_id = ids.contract_id
    semi join sourced as later
        on
            earlier.valuation_date = later.valuation_date
            and ids.new_carrier_key = later.carrier_key
            and ids.new_contract_id = later.contract_id
            and earlier.loaded_on < later.loaded_on
    where {{ has_new_ids() }} and ids.from_date <= earlier.valuation_date
),

current_rows as (
    select sourced.* from sourced
    anti join superseded using (valuation_date, carrier, contract_id) -- noqa: ST07
),

roster as (
    select * from {{ ref('income_value', 'stg_roster') }}
    where {{ has_rows(ref('income_value', 'stg_roster'), 'true') }}
),

spellings as (
    select * from {{ ref('income_value', 'int_distributor_names') }}
),

weighed as (
    select
        *,
        reported_value is not null and (prefers_reported or income_value is null) as is_reported,
        if(is_reported, reported_value, income_value) as amount,
        case
            when amount is null then 'rejected'
            when is_counted then 'valued'
            else 'unreported'
        end as standing,
    from current_rows
    where amount is not null or is_counted
),

holdings as (
    select
        weighed.valuation_date,
        weighed.carrier,
        weighed.contract_id,
        weighed.standing,
        weighed.reasons,
        weighed.source_file,
        weighed.source_row,
        spellings.usual_spelling as distributor,
        weighed.distributor as distributor_sent,
        coalesce(roster.distributor, weighed.distributor) as distributor_given,
        {% for owner in ['advisor_id', 'household_id', 'owner_id'] %}
            coalesce(roster.{{ owner }}, weighed.{{ owner }}) as {{ owner }},
        {% endfor %}
        roster.branch,
        coalesce(roster.is_billable, true) as is_billable,
        weighed.issue_date,
        roster.contract_id is not null as is_in_roster,
        if(weighed.standing = 'valued', weighed.amount, null) as income_value,
        if(weighed.standing = 'valued', weighed.annual_income, null) as annual_income,
        if(weighed.standing = 'unreported', weighed.amount, null) as unreported_value,
        coalesce(if(weighed.is_reported, weighed.reported_value_date, null), weighed.loaded_on)
            as valued_on,
        case
            when weighed.loaded_on < weighed.valuation_date then 'carried'
            when weighed.is_reported then 'reported'
            else 'computed'
        end as value_source,
        weighed.loaded_on,
        weighed.income_value as computed_value,
        weighed.reported_value,
        case
            when roster.own_columns is null then weighed.own_columns
            else cast(
                json_merge_patch(coalesce(weighed.own_columns, '{}'), roster.own_columns) as varchar
            )
        end as own_columns,
        weighed.run_id,
    from weighed
    left join roster
        on
            weighed.valuation_date = roster.valuation_date
            and weighed.carrier_key = roster.carrier_key
            and weighed.contract_id = roster.contract_id
    left join spellings
        on
            weighed.valuation_date = spellings.valuation_date
            and coalesce(roster.distributor, weighed.distributor) = spellings.distributor
)

select * from holdings
