models:
  - name: int_restated_books
    description: A row per subject, date and carrier whose rejections this build restates.
