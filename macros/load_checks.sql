{# The settings that a date remembers, each a var of the same name, with their types. #}
{% macro date_settings() -%}
    {{- return({
        'commutation_rate_pct': 'decimal(18, 8)',
        'carry_forward_days': 'integer',
        'preferred_value': 'varchar',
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


{# A row per contract of a checked load, or of the carrier's previous one. `was` and `now` give
   expressions by name for those two sides, whose columns get `was_` and `now_` before them; the
   narrower they are, the faster the join. A contract is left out if either load rejected it, or
   is not whole for its distributor. #}
{% macro beside_previous_load(rows, was, now, join='full') -%}
    {%- set paired = '(from ' ~ ref('income_value', 'int_checks__loads')
        ~ ' where previous_date is not null)' -%}
    with loads as (
        select
            * exclude (valuation_date, carrier, run_id, income_value),
            valuation_date as load_date,
            carrier as load_carrier,
        from {{ paired }}
    ),

    {% for side, date, columns in [('was', 'previous_date', was), ('now', 'load_date', now)] %}
    {{ side }}_side as (
        select
            load_number,
            hash(contract_id) as contract_key,
            true as {{ side }}_there,
            {%- for name, expression in columns.items() %}
            {{ expression }} as {{ side }}_{{ name }},
            {%- endfor %}
        from {{ rows }}
        inner join loads on valuation_date = {{ date }} and carrier = load_carrier
        where {{ is_on_dates(paired, 'valuation_date' if side == 'now' else date) }}
    ),
    {% endfor %}

    left_out as (
        select load_number, hash(contract_id) as contract_key
        from {{ ref('income_value', 'int_history__rejections') }}
        inner join loads on carrier = load_carrier and valuation_date in (load_date, previous_date)
        union all
        select load_number, hash(contract_id) as contract_key
        from {{ ref('income_value', 'int_history__figures') }}
        inner join loads on carrier = load_carrier and valuation_date in (load_date, previous_date)
        where
            {{ has_rows(paired, 'whole_for is not null') }}
            and coalesce(distributor, '') not in whole_for
    )

    select *
    from was_side
    {{ join }} join now_side using (load_number, contract_key)
    anti join left_out using (load_number, contract_key)
{%- endmacro %}
