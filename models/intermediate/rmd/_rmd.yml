models:
  - name: int_rmd__bases
    description: >
      The mortality and divisors of the book and of each published example, as lists by age.

  - name: int_rmd__joint_divisors
    description: The joint table as lists by the owner's age, for each gap to a younger spouse.

  - name: int_rmd__benefits
    description: Each input row with its own reasons to be rejected, and its rider's terms.

  - name: int_rmd__contracts
    description: Each contract with its riders, projected unless one of its rows is unusable.

  - name: int_rmd__rows
    description: The book's rows, each valued or with its reasons.

  - name: int_rmd__load_parts
    description: The book's counts by file and carrier.

  - name: int_rmd__loads
    description: A row per date and carrier that this build restates.

  - name: int_rejections__rmd
    description: The book's rejected rows, for `rejected_contracts`.

  - name: int_run__rmd
    description: The book's counts, for `runs`.

  - name: int_rmd__grouped
    description: Each valued contract with its group for the factor approach.

  - name: int_rmd__interests
    description: >
      Each valued contract with its APV by both approaches, its exclusion and its entire interest.

  - name: int_audit__rmd
    description: The published examples, printed and computed.
    data_tests: [matches_published_figures]
