-- {% call income_value.analysis('invoices') %}
-- Fees and advisors' pay in the latest year that has been invoiced, with adjustments.
with latest_year as (
    select * from marts.fct_invoice_lines
    qualify period[:4] = max(period[:4]) over ()
)

select
    period[:4] as billing_year,
    distributor,
    advisor_id,
    sum(fee) as fees,
    sum(trail) as trails,
    sum(advisor_fee + advisor_trail) as advisors_pay,
    sum(firm_fee + firm_trail) as firms_share,
from latest_year
group by all
order by distributor asc, advisors_pay desc, advisor_id asc
-- {% endcall %}
