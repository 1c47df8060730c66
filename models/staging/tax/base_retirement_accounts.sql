{{ in_group('distributions') }}

{% set names = column_names(retirement_account_columns()) %}
{% set types = {'balance_date': 'date'} %}
{% for name in names + row_notes() %}
    {% set _ = types.update({name: 'varchar'}) %}
{% endfor %}

with given as (
    {{ remembered('retirement_accounts', types, 'distributions') }}
)

-- Only plain dbt has a `balance_date`, since its one table may serve several years.
select
    cast(valuation_date as varchar) as basis_name,
    source_file,
    cast(source_row as bigint) as source_row,
    row_fault,
    record_fault,
    {% for name in names %}
        {{ cell(name) }} as {{ name }},
    {% endfor %}
from given
where {{ is_year_end() }} and coalesce(balance_date = valuation_date, true)
