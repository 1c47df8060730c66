{# A book from text to typed columns. `columns` sorts its columns into `text`, `date`, `number`
   and `code`; the last gives each one's code list. #}

{% macro column_names(columns, kinds=['text', 'date', 'number', 'code']) -%}
    {%- set names = [] -%}
    {%- for kind in kinds %}{% set _ = names.extend(columns[kind]) %}{% endfor -%}
    {{- return(names) -}}
{%- endmacro %}


{# What the file reader says of a row, beside its cells. #}
{% macro row_notes() -%}
    {{- return(['source_file', 'source_row', 'row_fault', 'record_fault']) -}}
{%- endmacro %}


{% macro supplied_book(name, columns, default_seed=none) -%}
    (
        select 'book' as basis_name, *
        from ({{ supplied(name, column_names(columns) + row_notes(), default_seed) }}) as book
    )
{%- endmacro %}


{# Whether a row is the user's. Where plain dbt values several dates, each has a basis. #}
{% macro is_of_book(basis_name='basis_name') -%}
    starts_with({{ basis_name }}, 'book')
{%- endmacro %}


{# The user's book and the `audit_rows` as one table of trimmed text, so that the audit meets
   every rule that the book does. `basis_name` tells them apart. #}
{% macro book_and_audit(book, columns, audit_rows) -%}
    select
        basis_name,
        source_file,
        cast(source_row as bigint) as source_row,
        row_fault,
        record_fault,
        {%- for column in column_names(columns) %}
        {{ cell(column) }} as {{ column }},
        {%- endfor %}
    from (
        select * from {{ book }}
        union all by name
        select * from {{ audit_rows }}
    ) as both_sets
{%- endmacro %}


{# Every accepted spelling of each code of a seed. #}
{% macro code_spellings(codes) -%}
    select distinct code_list, {{ code_key('spelling') }} as code_key, code
    from (
        select
            code_list,
            code,
            unnest(string_split(concat_ws('|', code, name, other_names), '|')) as spelling,
        from {{ codes }}
    ) as spellings
{%- endmacro %}


{# A cell that was written but cannot be read keeps its fault beside it. Whether that rejects
   the row depends on whether the contract needs the column. The file reader lands a cell that
   it found ambiguous as character 21 followed by the cause. `digits` gives expressions for
   numbers that may be written with a unit. #}
{% macro typed_book(written, codes, columns, digits={}) -%}
    with parsed as (
        select
            written.*,
            {%- for column in columns['date'] %}
            {{ parse_date('written.' ~ column) }} as {{ column }}_value,
            {%- endfor %}
            {%- for column in columns['number'] %}
                {%- set text = "written." ~ column %}
                {%- set text = "rtrim(" ~ text ~ ", '%')" if column.endswith('_pct') else text %}
            {{ parse_number(digits.get(column, text)) }} as {{ column }}_value,
            {%- endfor %}
            {%- for column in columns['code'] %}
            {{ column }}_codes.code as {{ column }}_value,
            {%- endfor %}
        from {{ written }} as written
        {%- for column, code_list in columns['code'].items() %}
        left join {{ codes }} as {{ column }}_codes
            on
                {{ column }}_codes.code_list = '{{ code_list }}'
                and {{ column }}_codes.code_key = {{ code_key('written.' ~ column) }}
        {%- endfor %}
    )

    select
        basis_name,
        source_file,
        source_row,
        row_fault,
        record_fault,
        {%- set owners = ['distributor', 'advisor_id', 'household_id', 'owner_id']
            | select('in', columns['text']) | list %}
        {%- for column in columns['text'] %}
            {%- set cell = column if column == 'owner_id' else owner(column) %}
            {%- if column in owners %}
        if({{ spoilt_id(column) }} is null, {{ cell }}, null) as {{ column }},
            {%- else %}
        {{ cell if column == 'carrier' else column }} as {{ column }},
            {%- endif %}
        {%- endfor %}
        {{ spoilt_id('carrier') if 'carrier' in columns['text'] else 'null' }} as spoilt_carrier,
        nullif(
            concat_ws(
                '; '
                {%- for column in owners %}, {{ spoilt_id(column) }} || ', and is left blank'
                {%- endfor %}
            ),
            ''
        ) as spoilt_owners,
        {%- for kind, expected in [
            ('date', 'a date between 1850 and 2299'),
            ('number', 'a usable number'),
            ('code', 'a known code'),
        ] %}
            {%- for column in columns[kind] %}
        parsed.{{ column }}_value as {{ column }},
        case
            when parsed.{{ column }} is null then null
            when parsed.{{ column }}_value is not null then null
            {%- if kind == 'date' %}
            when parsed.{{ column }} like '9999-12-31%' then null -- "no date"
            {%- elif kind == 'code' %}
            when parsed.{{ column }} = 'None' then null -- Python's blank, unless it is a code
            {%- endif %}
            when starts_with(parsed.{{ column }}, chr(21))
                then concat('{{ column }} ', parsed.{{ column }}[2:])
            else concat(
                '{{ column }} "', left(parsed.{{ column }}, 40), '" is not {{ expected }}'
            )
        end as {{ column }}_fault,
            {%- endfor %}
        {%- endfor %}
    from parsed
{%- endmacro %}


{# A row that could not be split into columns has no owners that can be trusted. #}
{% macro owner(column) -%}
    if(
        row_fault is null,
        {{ "coalesce(carrier, 'unspecified')" if column == 'carrier' else column }},
        null
    )
{%- endmacro %}


{# A typed book, with the number of `copies` of any key that its text has more than once, and
   how many of them are of each `kind`. #}
{% macro with_copies(typed, written, kind="'row'") -%}
    {%- set key = ['basis_name', 'carrier', 'contract_id'] -%}
    {%- set keys -%}
        (
            select basis_name, {{ owner('carrier') }} as carrier, contract_id, {{ kind }} as kind
            from {{ written }}
        )
    {%- endset -%}
    select typed.*, repeated.copies, repeated.copies_by_kind
    from {{ typed }} as typed
    left join ({{ repeated_keys(keys, key, 'histogram(kind) as copies_by_kind') }}) as repeated
        using ({{ key | join(', ') }})
{%- endmacro %}


{# Grouping by hashes is several times as fast as by text, and usually leaves nothing to group. #}
{% macro repeated_keys(rows, columns, more='') -%}
    {%- set key = columns | join(', ') -%}
    select {{ key }}, count(*) as copies, {{ more }}
    from {{ rows }}
    where hash({{ key }}) in (select hash({{ key }}) from {{ rows }} group by all having count(*) > 1)
    group by all
    having count(*) > 1
{%- endmacro %}


{# What a row brings, from its text or, with `is_typed`, its typed columns. Only rows that bring
   the same can be duplicates of one another. #}
{% macro row_content(is_typed=false) -%}
    {%- set blank = '({0} is null and {0}_fault is null)' if is_typed else '{0} is null' -%}
    case
        when pov_file_type = 'OTHER' then 'other_product'
        when
            not {{ blank.format('reported_value') }}
            and {{ blank.format('payment_start_date') }}
            and {{ blank.format('primary_birth_date') }}
            and (
                {{ blank.format('payment_amount') }} and {{ blank.format('yearly_payment_amount') }}
                or {{ blank.format('payout_option') }}
            )
            then 'value'
        when pov_file_type = 'PNF' then 'new_terms'
        else 'terms'
    end
{%- endmacro %}


{# Of a row of the seed of frequencies. A single payment has none. #}
{% macro payments_a_year(frequency) -%}
    case
        when {{ frequency }}.days_per_payment > 0 then 365 // {{ frequency }}.days_per_payment
        when {{ frequency }}.months_per_payment > 0 then 12 // {{ frequency }}.months_per_payment
        else 0
    end
{%- endmacro %}
