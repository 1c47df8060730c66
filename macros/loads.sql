{# A load is one carrier's rows on one date: what a run publishes, and a later run replaces. #}

{# Counts by file and carrier, with the carrier whose load they join. A totals line or a torn
   row must not restate a carrier of its own, so it joins the main carrier of its file. #}
{% macro load_parts(subject, results, amount, looks_like_a_contract, is_received='false') -%}
    with parts as (
        select
            valuation_date,
            source_file,
            carrier,
            count(*) as rows_read,
            count(*) filter (where {{ is_received }}) as rows_received,
            count(*) - count(reasons) - rows_received as contracts_valued,
            count(reasons) as rows_rejected,
            coalesce(sum({{ amount }}), 0) as amount,
            carrier is not null
            and bool_or(contract_id is not null and ({{ looks_like_a_contract }})) as has_contracts,
        from {{ results }}
        group by valuation_date, source_file, carrier
    )

    select
        '{{ subject }}' as subject,
        *,
        coalesce(
            if(bool_or(has_contracts) over (partition by valuation_date, carrier), carrier, null),
            arg_max(carrier, (rows_read, carrier)) filter (where has_contracts)
            over (partition by valuation_date, source_file),
            arg_max(carrier, (rows_read, carrier)) filter (where has_contracts)
            over (partition by valuation_date),
            'unspecified'
        ) as load_carrier,
    from parts
{%- endmacro %}


{# The rejected rows of `results`, each under the carrier of its load. #}
{% macro rejected_rows(subject, results, parts, columns=[]) -%}
    select
        '{{ subject }}' as subject,
        results.valuation_date,
        parts.load_carrier as carrier,
        {%- for column in ['contract_id', 'source_file', 'source_row', 'reasons'] + columns %}
        results.{{ column }},
        {%- endfor %}
    from {{ results }} as results
    inner join {{ parts }} as parts
        on
            results.source_file is not distinct from parts.source_file
            and results.carrier is not distinct from parts.carrier
    where results.reasons is not null
{%- endmacro %}


{# A book's counts for `runs`. Its rows are counted at the input, so that a lost one shows.
   `dates` gives each basis its date, where there can be several. #}
{% macro run_counts(written, parts, dates=none) -%}
    with inputs as (
        select {{ 'dates.valuation_date,' if dates }} count(*) as rows_read
        from {{ written }} as written
        {%- if dates %}
        inner join {{ dates }} as dates on written.basis_name = dates.basis_name
        group by all
        {%- else %}
        where written.basis_name = 'book'
        {%- endif %}
    )

    select
        parts.subject,
        parts.valuation_date,
        coalesce(any_value(inputs.rows_read), 0)
        + (select rows_read_elsewhere from {{ ref('income_value', 'stg_settings') }}) as rows_read,
        cast(sum(parts.rows_received) as bigint) as rows_received,
        cast(sum(parts.contracts_valued) as bigint) as contracts_valued,
        cast(sum(parts.rows_rejected) as bigint) as rows_rejected,
    from {{ parts }} as parts
    left join inputs on {{ 'parts.valuation_date = inputs.valuation_date' if dates else 'true' }}
    group by parts.subject, parts.valuation_date
{%- endmacro %}


{# The rows of a book that join a load. #}
{% macro rows_taken() -%}
    (
        select * from {{ ref('income_value', 'int_contracts__results') }}
        where status is distinct from 'passed_over'
    )
{%- endmacro %}


{# What kind of file a row is from, which settles what it replaces. `has_only_values` is of the
   whole file, whatever its header calls it. #}
{% macro file_kind(has_only_values='false') -%}
    case
        when pov_file_type = 'PNF' then 'PNF'
        when {{ has_only_values }} then if(pov_file_type is null, 'values', 'PFF')
        when pov_file_type is null then 'book'
        when pov_file_type = 'PFF' and status = 'received' then 'PFF'
        else 'PVF'
    end
{%- endmacro %}


{# A row of another product, or of a contract that is out of force, joins no load. #}
{% macro is_never_loaded() -%}
    coalesce(pov_file_type = 'OTHER' or {{ code_key('contract_status') }} = 'OUTOFFORCE', false)
{%- endmacro %}
