with codes as (
    select * from {{ ref('pov_codes') }}
),

spellings as (
    select
        code_list,
        code,
        unnest(string_split(concat_ws('|', code, name, other_names), '|')) as spelling,
    from codes
),

keyed as (
    select distinct
        code_list,
        {{ code_key('spelling') }} as code_key,
        code,
    from spellings
)

select * from keyed
