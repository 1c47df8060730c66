"""The one reader behind every command that takes a table.

A source (delimited text, a workbook, Parquet, a database, a frame) gives batches of text cells
under our column names. The reader then respells dates and numbers in one plain form.
"""
