{{ waits_for('int_loads') }}

select
    books.run_id,
    mortality.* exclude (basis_name), -- noqa: RF02
from {{ ref('income_value', 'int_projected_mortality') }} as mortality
inner join {{ book_runs() }} as books on mortality.basis_name = books.basis_name
