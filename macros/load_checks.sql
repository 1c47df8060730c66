{# How many of `contracts` may do something unusual: a few by chance, and a share of them. #}
{% macro a_few_and_a_share(contracts, share_pct) -%}
    floor(
        least(check_few_contracts, greatest({{ contracts }} // 4, 1))
        + {{ contracts }} * {{ share_pct }} / 100
    )
{%- endmacro %}


{# The mistake that would make amounts `ratio` times what they should be, if a usual one would. #}
{% macro mistake_of_ratio(ratio, tolerance) -%}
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


{# Joins the rows of the previous `loads`, as `was`, to the ids that their carrier has since given
   them, as `renumbered`. #}
{% macro join_new_ids() -%}
    left join (
        select * from {{ ref('income_value', 'int_checks__events') }}
        where carrier = new_carrier and {{ has_new_ids() }}
    ) as renumbered
        on
            loads.valuation_date = renumbered.valuation_date
            and was.carrier = renumbered.carrier
            and was.contract_id = renumbered.contract_id
{%- endmacro %}
