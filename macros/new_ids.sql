{# The ids that the user's events give to the contracts of `rows`, which has `carrier_key` and
   `contract_id`. Each contract that is renumbered has a row for every id of its chain, from the
   one that it was asked by, at `steps` 0. That id holds from `from_date` up to `until_date`.
   `new_carrier` is blank until the carrier changes. #}
{% macro new_ids(rows, events=none) -%}
    with recursive renumberings as (
        select * from {{ events or ref('income_value', 'stg_events') }}
        where event = 'renumbered'
    ),

    chains as (
        select distinct
            carrier_key,
            contract_id,
            cast(null as varchar) as new_carrier,
            carrier_key as new_carrier_key,
            contract_id as new_contract_id,
            date '0001-01-01' as from_date,
            cast(null as varchar) as reason,
            cast([] as varchar[][]) as former_ids,
        from {{ rows }} as asked
        where
            carrier_key in (select carrier_key from renumberings where contract_id is null)
            or (carrier_key, contract_id) in (select (carrier_key, contract_id) from renumberings)

        union all

        select
            chains.carrier_key,
            chains.contract_id,
            coalesce(whole.new_carrier, own.new_carrier, chains.new_carrier),
            coalesce(whole.new_carrier_key, own.new_carrier_key, chains.new_carrier_key),
            coalesce(if(whole.event is null, own.new_contract_id, null), chains.new_contract_id),
            coalesce(whole.event_date, own.event_date),
            if(whole.event is null, own.reason, whole.reason),
            list_append(chains.former_ids, [chains.new_carrier_key, chains.new_contract_id]),
        from chains
        left join renumberings as own
            on
                chains.new_carrier_key = own.carrier_key
                and chains.new_contract_id = own.contract_id
                and chains.from_date <= own.event_date
        left join (select * from renumberings where contract_id is null) as whole
            on
                chains.new_carrier_key = whole.carrier_key
                and chains.from_date <= whole.event_date
                and coalesce(own.event_date, 'infinity') > whole.event_date
        where
            coalesce(whole.event, own.event) is not null
            and not list_contains(
                chains.former_ids, [chains.new_carrier_key, chains.new_contract_id]
            )
    )

    select
        * exclude (former_ids),
        len(former_ids) as steps,
        lead(from_date, 1, date '9999-12-31') over (
            partition by carrier_key, contract_id order by len(former_ids)
        ) as until_date,
        list_contains(former_ids, [new_carrier_key, new_contract_id]) as is_circle,
    from chains
{%- endmacro %}


{# Each of `rows`, once under its own id and once under each new one, with the columns of
   `new_ids` that say when it holds. #}
{% macro under_every_id(rows) -%}
    select
        given.* replace (
            coalesce(ids.new_carrier, given.carrier) as carrier,
            coalesce(ids.new_carrier_key, given.carrier_key) as carrier_key,
            coalesce(ids.new_contract_id, given.contract_id) as contract_id
        ),
        coalesce(ids.steps, 0) as steps,
        coalesce(ids.from_date, date '0001-01-01') as id_from,
        coalesce(ids.until_date, date '9999-12-31') as id_until,
    from {{ rows }} as given
    left join ({{ new_ids(rows) }}) as ids
        on given.carrier_key = ids.carrier_key and given.contract_id = ids.contract_id
{%- endmacro %}


{# Each carrier whose whole book has gone to another, with every later holder of that book. #}
{% macro takeovers() -%}
    {%- set whole_books -%}
        (select * from {{ ref('income_value', 'stg_events') }} where contract_id is null)
    {%- endset -%}
    select carrier_key, new_carrier_key, from_date
    from ({{ new_ids(whole_books) }})
    where steps > 0
{%- endmacro %}


{# `true` or `false`, so that a book with no new ids pays nothing for them. #}
{% macro has_new_ids() -%}
    {{- has_rows(ref('income_value', 'stg_events'), "event = 'renumbered'") -}}
{%- endmacro %}


{# Dated `rows` of a mart, each under the last id that the files have given its contract. #}
{% macro under_latest_ids(rows, day='valuation_date') -%}
    select
        given.* replace (
            coalesce(ids.latest_carrier, given.carrier) as carrier,
            coalesce(ids.latest_contract_id, given.contract_id) as contract_id
        )
    from {{ rows }} as given
    left join {{ ref('income_value', 'int_latest_ids') }} as ids
        on
            given.carrier = ids.carrier
            and given.contract_id = ids.contract_id
            and given.{{ day }} < ids.renumbered_on
{%- endmacro %}
