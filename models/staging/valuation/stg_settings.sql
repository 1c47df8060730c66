{{ config(materialized='table') }}

{% set is_command = var('inputs_are_landed') %}

-- What the command was given. A setting that it was not given takes the value of its var.
with landed as (
    select json_group_object(name, value) as given
    from ({{ supplied('settings', ['name', 'value']) }}) as pairs
    where {{ is_command }}
),

given as (
    select
        coalesce(given ->> 'run_id', {{ text_literal(invocation_id) }}) as run_id,
        coalesce(given ->> 'action', 'rebuild') as command_name,
        given ->> 'product_version' as product_version,
        given ->> 'given_settings' as given_settings,
        command_name = 'add' as adds_to_loads,
        cast(coalesce(given ->> 'rows_read_elsewhere', '0') as bigint) as rows_read_elsewhere,
        -- Quotes are fitted to the book's curve, so the seed's cannot stand in for it.
        coalesce(
            cast(given ->> 'curve_can_wait' as boolean),
            {{ not is_command and not var('quotes_relation', none) }}
        ) as curve_can_wait,
        '{{ "--max-curve-age" if is_command else "max_curve_age_days" }}' as curve_age_option,
        cast({{ text_literal(var('cpi_release_day')) }} as integer) as cpi_release_day,
        cast({{ text_literal(var('max_cpi_age_months')) }} as integer) as max_cpi_age_months,
        {% for name, type in setting_types().items() %}
            cast(
                coalesce(given ->> '{{ name }}', {{ text_literal(var(name, none)) }}) as {{ type }}
            ) as {{ name }},
        {% endfor %}
    from landed
),

respelled as (
    select
        * replace (
            upper(mortality_table) as mortality_table,
            upper(statutory_table) as statutory_table,
            upper(waiver_approach) as waiver_approach,
            upper(improvement_scale) as improvement_scale,
            replace(lower(age_rule), '-', '_') as age_rule,
            replace(calibration_method, '-', '_') as calibration_method,
            replace(dollar_for_dollar, '-', '_') as dollar_for_dollar
        ),
    from given
)

select * from respelled
