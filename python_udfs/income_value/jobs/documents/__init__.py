"""Statements and invoices: a document for each household, from the published marts."""
