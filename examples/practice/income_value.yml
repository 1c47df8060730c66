# The firm that the manual's guides practise on. Its contracts and rates are made up.
carriers:
  Alder Life:
    files: books/{date}/alder*
  Birch Life:
    files: books/{date}/birch*
treasury: treasury.csv
spreads_pct: 0.55
carry_forward_days: 45
fee_schedules: fees.csv
marts: [aum, movements, statements]
