{{ in_group('fees') }}

select
    period,
    distributor,
    household_id,
    concat(
        'Contract ', contract_id, ' of ', carrier,
        ' is not billed from ', min(first_day), ', since ',
        if(
            distributor = 'unassigned',
            'neither its file nor the roster names its distributor.',
            'no fee schedule covers it.'
        )
    ) as reason,
from {{ ref('income_value', 'int_fees__lines') }}
where yearly_rate is null and carrier is not null and period = for_period
group by period, distributor, household_id, carrier, contract_id
