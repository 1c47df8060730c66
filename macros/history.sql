{# False in the command's builds for `undo`, `withdraw` and their like, which only restate marts. #}
{% macro has_book() -%}
    {{- return(not var('restates_only', false)) -}}
{%- endmacro %}


{# A mart of loads as it will stand once this build is published. The command builds apart from
   the warehouse, and copies the loads that it needs into the `stored` schema. #}
{% macro with_history(mart, new_rows=none) -%}
    {%- if not var('inputs_are_landed') -%}
    select * from {{ ref('income_value', mart) }}
    {%- else -%}
    select * from {{ source('stored', mart) }} as stored
        {%- if has_book() %}
    anti join {{ ref('income_value', 'int_loads') }} as loads
        on stored.valuation_date = loads.valuation_date and stored.carrier = loads.carrier
    union all by name
    select * from {{ ref('income_value', new_rows or mart) }}
        {%- endif %}
    {%- endif %}
{%- endmacro %}


{# Likewise for a mart to which runs only add. #}
{% macro with_earlier_runs(mart) -%}
    {%- set parts = [ref('income_value', mart)] if has_book() else [] -%}
    {%- for part in parts + ([source('stored', mart)] if var('inputs_are_landed') else []) %}
    select * from {{ part }} {{ 'union all by name' if not loop.last }}
    {%- endfor %}
{%- endmacro %}


{# The stored rows that a load may keep. Plain dbt replaces each load whole, and gets none. #}
{% macro stored_rows(mart) -%}
    {%- if var('inputs_are_landed') -%}
        {{ source('stored', mart) }}
    {%- else -%}
        (
            select
                *,
                cast(null as varchar) as file_kind,
                cast(null as varchar) as run_id
            from {{ ref('income_value', 'int_contracts__results') }}
            where false
        )
    {%- endif -%}
{%- endmacro %}


{# Keeps the rows of this build's dates that have loads already. For the command, that is settled
   before the query is planned. #}
{% macro is_restating() -%}
    {%- set is_of_this_build = 'valuation_date in (select x.valuation_date from ' ~ book_runs()
        ~ ' as x)' -%}
    {%- if var('inputs_are_landed') -%}
        {{ has_rows(source('stored', 'carrier_loads'), is_of_this_build) }}
    {%- else -%}
        {{ is_of_this_build }}
    {%- endif -%}
{%- endmacro %}


{# Follows a model's own rows with the stored ones that stay in their load. #}
{% macro and_those_kept(mart, key=['contract_id'], kept_as=none) -%}
    {%- if var('inputs_are_landed') %}
    union all by name
    select * from {{ source('stored', mart) }}
    semi join (
        select * from {{ ref('income_value', 'int_kept_rows') }}
        where mart = '{{ kept_as or mart }}'
    )
        using (valuation_date, carrier, {{ key | join(', ') }})
    where {{ has_rows(ref('income_value', 'int_kept_rows'), 'true') }}
    {%- endif %}
{%- endmacro %}


{# The dates on which this build restates a group of marts, with their settings. `holdings` stands
   for all the groups that read positions. #}
{% macro restated_dates(group) -%}
    select * exclude (mart_group, is_built, run_ids)
    from {{ ref('income_value', 'int_restated_dates') }}
    where is_built and mart_group = '{{ group }}'
{%- endmacro %}


{% macro is_restated(group) -%}
    valuation_date in (select dates.valuation_date from ({{ restated_dates(group) }}) as dates)
{%- endmacro %}


{# A reference table on each date that a group restates. Under the command each date has its own.
   `columns` gives their types. #}
{% macro remembered(name, columns, group) -%}
    select
        valuation_date,
        {%- for column, type in columns.items() %}
        cast({{ column }} as {{ type }}) as {{ column }},
        {%- endfor %}
    from (
        select dates.valuation_date, given.*
        from ({{ supplied(name, columns | list) }}) as given
        {%- if var('inputs_are_landed') %}
        cross join {{ ref('income_value', 'stg_settings') }} as dates
        union all by name
        select * from {{ source('stored', name) }}
        {%- else %}
        cross join ({{ restated_dates(group) }}) as dates
        {%- endif %}
    )
{%- endmacro %}


{# Likewise, with a seed's rows on the dates that have none. #}
{% macro remembered_or_seed(name, columns, group, seed) -%}
    with given as ({{ remembered(name, columns, group) }})

    select * from given
    {%- if seed %}
    union all by name
    select dates.valuation_date, seeded.*
    from ({{ restated_dates(group) }}) as dates
    cross join {{ ref('income_value', seed) }} as seeded
    where dates.valuation_date not in (select given.valuation_date from given)
    {%- endif %}
{%- endmacro %}


{# Such a table of distributors, with each name as the date's positions spell it. Where it has two
   spellings of one firm, or of one of its `per`, the nearer one holds. #}
{% macro remembered_by_firm(name, columns, seed=none, per='null') -%}
    with chosen as ({{ remembered_or_seed(name, columns, 'statements', seed) }}),

    firms as (
        select distinct valuation_date, firm_key, firm
        from {{ ref('income_value', 'int_firm_names') }}
    )

    select chosen.* replace (coalesce(firms.firm, chosen.distributor) as distributor)
    from chosen
    left join firms
        on
            chosen.valuation_date = firms.valuation_date
            and {{ name_key('chosen.distributor') }} = firms.firm_key
    qualify 1 = rank() over (
        partition by chosen.valuation_date, coalesce(firms.firm, chosen.distributor), {{ per }}
        order by chosen.distributor = firms.firm desc, chosen.distributor
    )
{%- endmacro %}


{# The basis of each run that a group's restated dates stand on. #}
{% macro handles_for(group) -%}
    select
        run_id,
        valuation_basis(valuation_date, monthly_forward_rates, male_mortality, female_mortality)
            as basis_handle,
    from {{ ref('income_value', 'int_history__bases') }}
    where valuation_date in (
        select loaded_on from {{ ref('income_value', 'int_sources') }}
        where {{ is_restated(group) }}
    )
{%- endmacro %}


{# `true` or `false`, settled before the query is planned. #}
{% macro has_rows(relation, condition) -%}
    {%- set query = 'select count(*) from ' ~ relation ~ ' where ' ~ condition -%}
    {{- 'false' if is_building() and run_query(query).rows[0][0] == 0 else 'true' -}}
{%- endmacro %}


{# Keeps the rows whose `valuation_date` is in a relation's `column`. The command gives them as values,
   which lets DuckDB skip other months, and the whole book where there are none. #}
{% macro is_on_dates(relation, column) -%}
    {%- set query = 'select distinct ' ~ column ~ ' from ' ~ relation ~ ' where ' ~ column
        ~ ' is not null' -%}
    {%- if not (is_building() and var('inputs_are_landed')) -%}
        valuation_date in ({{ query }})
    {%- else -%}
        {%- set dates = run_query(query).rows | map('first') | join("', date '") -%}
        {{- "valuation_date in (date '" ~ dates ~ "')" if dates else 'false' -}}
    {%- endif -%}
{%- endmacro %}


{% macro is_building() -%}
    {{- return(execute and flags.WHICH in ('build', 'run')) -}}
{%- endmacro %}
