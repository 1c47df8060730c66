"""Actual against expected deaths, over the loads that stand in the warehouse."""

# Here so that the command's help needs no heavy import.
GROUPINGS = ("age-band", "age", "gender", "carrier", "year")
USUAL_TABLES = ("A2000", "IAM2012")
