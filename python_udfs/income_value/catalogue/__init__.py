"""The one declaration of each input column, table, option, group of marts and check.

Flags, project keys, a new project's file and what a date remembers are read from here. dbt's lists
and the manual's tables are written from here by `make generate`. `--help` imports it, so it must
import nothing slow.
"""
