with rejected as (
    {{ with_history('rejected_contracts', new_rows='int_rejections__valuation') }}
)

select * from rejected
where subject = 'income_value'
