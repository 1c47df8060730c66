"""The warehouse as a system of record: its facts, how they changed, and what follows from them."""
