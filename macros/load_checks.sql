{# The settings that a date remembers, each a var of the same name, with their types. #}
{% macro date_settings() -%}
    {{- return({
        'commutation_rate_pct': 'decimal(18, 8)',
        'check_few_contracts': 'integer',
        'check_changed_pct': 'double',
        'check_exit_multiple': 'double',
        'check_exits_pct': 'double',
        'check_arrivals_pct': 'double',
        'check_value_pct': 'double',
        'check_premium_multiple': 'double',
        'check_typical_income': 'double',
        'check_skip': 'varchar',
    }) -}}
{%- endmacro %}


{# One check of a load. It passes while `observed` is within `allowed`. `finding` is a list of the
   pieces of a sentence that gives the figures, and `cause` is added if it fails. #}
{% macro load_check(name, observed, allowed, finding, cause) -%}
    select
        valuation_date,
        carrier,
        '{{ name }}' as check_name,
        cast({{ observed }} as double) as observed,
        cast({{ allowed }} as double) as allowed,
        concat(
            {{ finding | join(', ') }}, if(observed <= allowed, '.', concat(': ', {{ cause }}))
        ) as message,
{%- endmacro %}


{# How many of `contracts` may do something unusual: a few by chance, and a share of them. #}
{% macro a_few_of(contracts, share_pct='check_changed_pct') -%}
    floor(
        least(check_few_contracts, greatest({{ contracts }} // 4, 1))
        + {{ contracts }} * {{ share_pct }} / 100
    )
{%- endmacro %}


{# The mistake that would make amounts `ratio` times what they should be. #}
{% macro cause_of_ratio(ratio, otherwise, tolerance=0.05) -%}
    case
        {%- for usual, cause in [
            (100, 'cents?'),
            (0.01, 'were the other amounts in cents?'),
            (12, 'yearly amounts marked monthly?'),
            (1 / 12, 'monthly amounts marked yearly?'),
            (3, 'quarterly amounts marked monthly?'),
            (1000, 'is a decimal mark lost?'),
            (0.001, 'amounts in thousands?'),
        ] %}
        when abs({{ ratio }} / {{ usual }} - 1) < {{ tolerance }} then '{{ cause }}'
        {%- endfor %}
        else '{{ otherwise }}'
    end
{%- endmacro %}


{% macro counted(number) -%}
    format('{:,}', cast({{ number }} as bigint))
{%- endmacro %}


{% macro dollars(amount) -%}
    concat('$', {{ counted(amount) }})
{%- endmacro %}


{% macro times(ratio) -%}
    concat(if({{ ratio }} < 100, format('{:.3g}', {{ ratio }}), {{ counted(ratio) }}), ' times')
{%- endmacro %}


{# Each checked load's rows of a mart beside those of the carrier's previous load, as the structs
   `was` and `is_now`. A contract that was rejected on either date is on neither side. #}
{% macro beside_previous_load(rows, columns) -%}
    with loads as (
        select * from {{ ref('int_checks__loads') }}
        where previous_date is not null
    ),

    -- With no previous load there is nothing to pair, and so no need to read the book.
    contracts as not materialized (
        select * from {{ rows }}
        where {{ has_rows(ref('int_checks__loads'), 'previous_date is not null') }}
    ),

    {% for side, date in [('was', 'previous_date'), ('is_now', 'valuation_date')] %}
    {{ side }}_side as (
        select
            loads.load_number,
            contracts.contract_id,
            struct_pack(contracts.{{ columns | join(', contracts.') }}) as {{ side }},
        from contracts
        inner join loads
            on contracts.valuation_date = loads.{{ date }} and contracts.carrier = loads.carrier
    ),
    {% endfor %}

    rejected as (
        select loads.load_number, rejections.contract_id
        from {{ ref('int_history__rejections') }} as rejections
        inner join loads
            on
                rejections.carrier = loads.carrier
                and rejections.valuation_date in (loads.valuation_date, loads.previous_date)
    )

    select *
    from was_side
    full join is_now_side using (load_number, contract_id)
    anti join rejected using (load_number, contract_id)
{%- endmacro %}
