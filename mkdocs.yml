site_name: INCOME VALUE
use_directory_urls: false  # so that it can be read straight from the disk
theme:
  name: material
  font: false
  features: [content.code.copy, navigation.footer, navigation.tabs]
hooks: [tools/linked_files.py]
markdown_extensions:
  - toc: {permalink: true, toc_depth: 3}
  - pymdownx.superfences:
      custom_fences:
        - name: mermaid
          class: mermaid
          format: !!python/name:pymdownx.superfences.fence_code_format
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
nav:
  - index.md
  - Getting started:
      - start/installing.md
      - start/first-month.md
      - start/practice.md
  - Guides:
      - When something happens:
          - guides/late-file.md
          - guides/wrong-cell.md
          - guides/death.md
          - guides/free-look.md
          - guides/takeover.md
          - guides/fee-change.md
          - guides/restatement.md
      - Taking in data:
          - guides/mappings.md
          - guides/curves.md
          - guides/reconciliation.md
      - Sending results:
          - guides/statements.md
          - guides/invoices.md
          - guides/report.md
          - guides/exports.md
          - guides/illustrations.md
      - Looking into figures:
          - guides/explorer.md
          - guides/explain.md
          - guides/quote.md
          - guides/query.md
          - guides/deaths.md
          - guides/market-size.md
      - Other tools:
          - guides/scheduling.md
          - guides/python.md
          - guides/dbt.md
          - guides/bi.md
          - guides/snapshots.md
          - guides/databases.md
          - guides/spark.md
      - Maintaining:
          - guides/upgrading.md
          - guides/contributing.md
  - Concepts:
      - concepts/method.md
      - concepts/gate.md
      - concepts/positions.md
      - concepts/movements.md
      - concepts/events.md
      - concepts/corrections.md
      - concepts/history.md
      - concepts/market.md
      - concepts/rmd.md
      - concepts/distributions.md
      - concepts/reserves.md
      - concepts/adequacy.md
      - concepts/lineage.md
      - concepts/architecture.md
  - Reference:
      - reference/commands.md
      - reference/project.md
      - reference/input.md
      - reference/formats.md
      - reference/pov.md
      - reference/checks.md
      - reference/marts.md
      - reference/mart-columns.md
      - reference/performance.md
      - reference/glossary.md
