"""The jobs that change the warehouse's facts, or look back over them."""
