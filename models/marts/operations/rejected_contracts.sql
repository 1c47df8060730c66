-- depends_on: {{ ref('income_value', 'int_restated_books') }}

-- The rejected rows of each kind of book that this build has read.
select * from {{ no_rows_of('rejected_contracts') }}
{{ union_each_subject('rejected_contracts') }}
