"""How much one request may ask for. docs/guides/explorer.md states the same."""

LARGEST_BODY_BYTES = 1_000_000
MOST_CONTRACTS_POSTED = 1_000
USUAL_PAGE_SIZE, LARGEST_PAGE_SIZE = 25, 500
MOST_CSV_ROWS = 1_000_000
LONGEST_TEXT = 500  # of a name, an id or a search
QUERY_SECONDS = 30
WAIT_SECONDS = 45  # longer than the slowest query, or a busy machine takes to publish a million
