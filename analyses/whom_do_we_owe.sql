-- {% call income_value.analysis('invoices') %}
-- The households that are owed money: credits still to be issued, and each distributor's credit
-- notes of its latest period. The warehouse does not know which of those have been paid.
with latest as (
    select * from marts.fct_invoice_lines
    qualify period = arg_max(period, issued_at) over (partition by distributor)
),

credits as (
    select
        distributor,
        household_id,
        invoice_number as credit_note,
        -sum(fee) as we_owe,
        string_agg(distinct reason, ' ' order by reason) as why,
    from latest
    group by all
    union all by name
    select
        distributor,
        household_id,
        -sum(fee) as we_owe,
        string_agg(distinct reason, ' ' order by reason) as why,
    from marts.fct_pending_adjustments
    group by all
)

select * from credits
where we_owe > 0
order by we_owe desc, distributor asc, household_id asc
-- {% endcall %}
