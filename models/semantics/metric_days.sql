{{ in_group('time-spine') }}

select cast(calendar.date_day as date) as date_day
from range(date '1900-01-01', date '2200-01-01', interval 1 day) as calendar (date_day)
