"""Load, build, publish."""
