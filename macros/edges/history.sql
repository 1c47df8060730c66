{# False in the command's builds for `undo`, `withdraw` and their like, which only restate marts. #}
{% macro has_book() -%}
    {{- return(not var('restates_only', false)) -}}
{%- endmacro %}


{# A mart of loads as it will stand once this build is published. The command builds apart from
   the warehouse, and reads the loads that it needs through the `stored` schema. Plain dbt has
   written the mart by then, unless another model gives its `new_rows`. #}
{% macro with_history(mart, new_rows=none) -%}
    {%- if not var('inputs_are_landed') and not new_rows -%}
    select * from {{ ref('income_value', mart) }}
    {%- else -%}
    select * from {{ before_this_build(mart) }} as stored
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


{# The stored rows of a mart that stay in the loads which this build restates. #}
{% macro rows_not_replaced(mart, key=['contract_id'], kept_as=none) -%}
    select * from {{ stored_or_empty(mart) }}
    semi join (
        select * from {{ ref('income_value', 'int_kept_rows') }}
        where mart = '{{ kept_as or mart }}'
    )
        using (valuation_date, carrier, {{ key | join(', ') }})
    where {{ has_rows(ref('income_value', 'int_kept_rows'), 'true') }}
{%- endmacro %}


{# Plain dbt has no ledger to tell which carriers a change leaves alone. #}
{% macro carriers_left_alone() -%}
    {%- if var('inputs_are_landed') -%}
        {{ source('stored', 'carriers_left_alone') }}
    {%- else -%}
        (select null::date as valuation_date, '' as carrier, '' as distributor where false)
    {%- endif -%}
{%- endmacro %}


{% macro stored_or_empty(mart) -%}
    {{ source('stored', mart) if var('inputs_are_landed') else no_rows_of(mart) }}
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
   spellings of one distributor, or of one of its `per`, the nearer one holds. #}
{% macro remembered_by_distributor(name, columns, seed=none, per='null') -%}
    with chosen as ({{ remembered_or_seed(name, columns, 'statements', seed) }}),

    spellings as (
        select distinct valuation_date, distributor_key, usual_spelling
        from {{ ref('income_value', 'int_distributor_names') }}
    )

    select chosen.* replace (coalesce(spellings.usual_spelling, chosen.distributor) as distributor)
    from chosen
    left join spellings
        on
            chosen.valuation_date = spellings.valuation_date
            and {{ name_key('chosen.distributor') }} = spellings.distributor_key
    qualify 1 = rank() over (
        partition by chosen.valuation_date,
            coalesce(spellings.usual_spelling, chosen.distributor), {{ per }}
        order by chosen.distributor = spellings.usual_spelling desc, chosen.distributor
    )
{%- endmacro %}


{# `true` or `false`, settled before the query is planned. #}
{% macro has_rows(relation, condition) -%}
    {%- set query = 'select count(*) from ' ~ relation ~ ' where ' ~ condition -%}
    {{- 'false' if is_building() and run_query(query).rows[0][0] == 0 else 'true' -}}
{%- endmacro %}


{# Keeps the rows whose `day` is in a relation's `column`. The command gives the dates as values,
   which lets DuckDB skip other months, and the whole book where there are none. #}
{% macro is_on_dates(relation, column, day='valuation_date') -%}
    {%- set query = 'select distinct ' ~ column ~ ' from ' ~ relation ~ ' where ' ~ column
        ~ ' is not null' -%}
    {%- if not (is_building() and var('inputs_are_landed')) -%}
        {{ day }} in ({{ query }})
    {%- else -%}
        {%- set dates = run_query(query).rows | map('first') | join("', date '") -%}
        {{- day ~ " in (date '" ~ dates ~ "')" if dates else 'false' -}}
    {%- endif -%}
{%- endmacro %}


{% macro is_building() -%}
    {{- return(execute and flags.WHICH in ('build', 'run')) -}}
{%- endmacro %}


{# Some columns of the RMD loads' rows of a mart, as they will stand once this build is published.
   The command builds the RMD models only for an RMD book, and plain dbt may never have. #}
{% macro with_rmd_history(columns, mart, stored=none, new_rows=none) -%}
    select {{ columns | join(', ') }}
    from (
        select
            {%- for name, type in columns.items() %}
            cast(null as {{ type }}) as {{ name }}{{ "," if not loop.last }}
            {%- endfor %}
        where false
        {%- if var('inputs_are_landed') %}
            {%- set loads = ref('income_value', 'int_rmd__loads') %}
            {%- set book = ref('income_value', new_rows or mart) %}
        union all by name
        select * from {{ source('stored', stored or mart) }}
            {%- if is_in_this_build('int_rmd__loads') %}
        anti join {{ loads }} using (valuation_date, carrier)
        union all by name
        select * from {{ book }}
            {%- endif %}
        {%- elif builds('rmd') %}
            {%- set relation = ref('income_value', mart) %}
            {%- if execute and is_already_built(mart) %}
        union all by name
        select * from {{ relation }}
            {%- endif %}
        {%- endif %}
    ) as standing
{%- endmacro %}


{# Plain dbt replaces each load whole. #}
{% macro keeps_part_of_loads() -%}
    {{ var('inputs_are_landed') }}
{%- endmacro %}


{# A mart of loads as it stood before this build. #}
{% macro before_this_build(mart) -%}
    {{ source('stored', mart) if var('inputs_are_landed') else existing_rows(mart) }}
{%- endmacro %}


{# A mart of loads, for a build that adds none. #}
{% macro stored_mart(mart) -%}
    {{ source('stored', mart) if var('inputs_are_landed') else ref('income_value', mart) }}
{%- endmacro %}


{# Whether this build could restate marts without valuing a book. It then records a run of its own. #}
{% macro may_only_restate() -%}
    {{- return(
        not has_book() or (not var('inputs_are_landed') and is_in_this_build('int_loads'))
    ) -}}
{%- endmacro %}


{# The command reconciles a load as it makes it. Plain dbt may come to it in a later build, so
   there the mart is restated by date, as a group's is. #}
{% macro restated_by_date_under_dbt(group) -%}
    {%- if not var('inputs_are_landed') -%}
        {{ config(meta={'mart_group': group}) }}
    {%- endif -%}
{%- endmacro %}


{% macro is_to_be_reconciled() -%}
    {%- if var('inputs_are_landed') -%}
        {{ has_rows(ref('income_value', 'int_reported_values'), 'true') }}
        and (valuation_date, carrier) in (
            select (valuation_date, carrier) from {{ ref('income_value', 'int_loads') }}
        )
    {%- else -%}
        {{ is_restated('reconciliation') }}
    {%- endif -%}
{%- endmacro %}
