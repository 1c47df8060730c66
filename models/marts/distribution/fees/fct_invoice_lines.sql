{{ in_group('invoices') }}

{% set household = 'distributor_key, household_id' %}
{% set issuing = ['period', 'distributor', 'issued_at', 'issued_on', 'due_on', 'voids', 'reason'] %}

with issuing as (
    {{ supplied('issuing', issuing) }}
),

{% for name, rows in {
    'issued': before_this_build('fct_invoice_lines'),
    'owed': ref('income_value', 'fct_fees_owed'),
    'pending': ref('income_value', 'fct_pending_adjustments'),
}.items() %}
    {{ name }} as (
        select
            *,
            {{ name_key('distributor') }} as distributor_key,
        from {{ rows }}
    ),
{% endfor %}

-- A household has one invoice for a period, unless that is voided.
invoiced as (
    select issued.*
    from ({{ billed_under_latest_ids('issued', 'listed_on') }}) as issued
    inner join issuing on issuing.period in (issued.period, issued.corrects)
    anti join issued as voids on issued.invoice_number = voids.voids
    where issued.voids is null
),

held as (
    select held.*
    from {{ ref('income_value', 'int_fees__held') }} as held
    semi join issuing using (period) -- noqa: ST07
),

adjustments as (
    select
        pending.* replace (
            pending.sent_carrier as carrier, pending.sent_contract_id as contract_id
        ),
        'adjustment' as kind,
    from ({{ billed_under_latest_ids('pending', 'listed_on') }}) as pending
    inner join issuing
        on {{ period_end('pending.corrects') }} < {{ period_start('issuing.period') }}
),

lines_of_period as (
    select * from owed
    where period in (select issuing.period from issuing)
    union all by name
    select * from adjustments
),

due as (
    select lines.*
    from lines_of_period as lines
    inner join issuing
        on coalesce({{ name_key('issuing.distributor') }} = lines.distributor_key, true)
    anti join invoiced using ({{ household }}) -- noqa: ST07
    anti join held using ({{ household }}) -- noqa: ST07
    where issuing.voids is null
),

reversals as (
    select
        issued.* replace (
            'void' as kind,
            -{{ signed_days() }} as days,
            {% for name in invoice_amounts() %}
                -issued.{{ name }} as {{ name }},
            {% endfor %}
            issuing.voids as voids,
            issuing.reason as reason
        ),
    from issued
    inner join issuing on issued.invoice_number = issuing.voids
),

lines as (
    select
        *,
        bool_or(fee != 0) over (partition by {{ household }}) as has_invoice,
        first_value(distributor) over (partition by distributor_key order by corrects nulls first)
            as spelling,
    from (
        select * from due
        union all by name
        select * from reversals
    ) as new_lines
),

batches as (
    select
        issued.distributor_key,
        max(issued.batch) as last_batch,
    from issued
    semi join issuing using (period) -- noqa: ST07
    group by all
),

numbers as (
    select coalesce(max(cast(split_part(invoice_number, '-', 3) as bigint)), 0) as last_number
    from issued
)

select
    issuing.period,
    case
        when lines.has_invoice
            then format(
                '{}-{:06d}',
                issuing.period,
                numbers.last_number + dense_rank() over (
                    partition by lines.has_invoice
                    order by lines.distributor_key, lines.household_id
                )
            )
    end as invoice_number,
    lines.spelling as distributor,
    lines.household_id,
    cast(row_number() over (
        partition by lines.distributor_key, lines.household_id
        order by
            lines.line_number, lines.corrects, lines.for_period, lines.carrier, lines.contract_id,
            lines.advisor_id
    ) as integer) as line_number,
    {% for name in [
        'advisor_id', 'carrier', 'contract_id', 'kind', 'for_period', 'first_day', 'last_day',
        'days', 'period_days', 'billed_value', 'listed_on', 'valued_on', 'is_carried', 'is_stale',
        'is_off_standard', 'annual_rate_pct', 'tier_assets', 'other_assets', 'tiers',
    ] + invoice_amounts() + ['corrects', 'voids', 'reason'] %}
        lines.{{ name }},
    {% endfor %}
    cast(coalesce(batches.last_batch, 0) + 1 as integer) as batch,
    cast(issuing.issued_on as date) as issued_on,
    cast(issuing.due_on as date) as due_on,
    cast(issuing.issued_at as timestamp) as issued_at,
from lines
cross join issuing
cross join numbers
left join batches on lines.distributor_key = batches.distributor_key
