"""The tables that the models read beside the reference tables, each with its help."""

# The command lands these in `raw`. Under plain dbt, a `_relation` var names each.
SUPPLIED_TABLES = {
    "contracts": "A row per row of the books, in the columns of docs/reference/input.md.",
    "yield_curves": "The curves, a row per date and tenor.",
    "cpi_index": "The CPI-U index, a row per month.",
    "audit_valuations": "The audit table that came with the curve.",
    "mortality_tables": "Your own rows, beside the seed of this name.",
    "mortality_rates": "Your own rows, beside the seed of this name.",
    "improvement_scales": "Your own rows, beside the seed of this name.",
    "improvement_strengths": "Your own rows, beside the seed of this name.",
    "gone_carriers": "The carriers that are no longer expected: carrier and gone_from.",
    "bills": "The periods whose fees to work out, in the columns of docs/guides/invoices.md.",
    "quotes": "The quotes to calibrate to, a row per carrier and scenario.",
    "annuity_sales": "For `size-market`, the industry's premiums by year and product.",
    "sales_mix": "For `size-market`, the forms that were sold, in place of the survey's.",
    "account_balances": "The accounts to illustrate.",
    "unisex_mortality": "The section 417(e) table for the illustrations, a row per age.",
    "rmd_benefits": "A row per row of the RMD books, in the columns of docs/concepts/rmd.md.",
    "rmd_mortality": "A mortality table for RMD values, in place of the seed of this name.",
    "deferred_annuities": "The reserve books, in the columns of docs/concepts/reserves.md.",
}
# Only the command has these.
LANDED_TABLES = {
    "settings": "The settings given with the run, as names and values.",
    "input_files": "Each file and seed that the run read, with its hash.",
    "valued_elsewhere": "Rows of `int_contracts__valued` that the `spark` command computed.",
    "revalued_days": "For `revalue`, each day with the loads whose terms stand on it.",
    "doubted_loads": "For `invoices`, the loads whose doubts have not been accepted.",
    "awaited_contracts": "For `invoices`, the roster's contracts of silent carriers.",
    "issuing": "For `invoices`, the period to bill or the invoice to void, and its dates.",
    "ten_year_rates": "Treasury's 10-year rate by day, for the illustrations.",
}
