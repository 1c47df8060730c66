"""Market data: curves, Treasury rates, CPI, quotes and the tables that check them."""
