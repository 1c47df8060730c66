{# The name of a stream that `carvm_reserve` gives by number. #}
{% macro stream_name(stream) -%}
    [
        'surrender', 'income_for_life', 'income_then_surrender', 'income_then_partial_surrender',
        'annuitization', 'income_then_annuitization', 'annuitization_now', 'current_purchase_rates'
    ][{{ stream }} + 1]
{%- endmacro %}


{# Of a list of rates for the four bands of guarantee duration, that for so many years. #}
{% macro rate_for_duration(rates, years) -%}
    {{ rates }}[
        case when {{ years }} > 20 then 4 when {{ years }} > 10 then 3 when {{ years }} > 5 then 2
        else 1 end
    ]
{%- endmacro %}
