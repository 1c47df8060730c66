"""What each command does, from files to published marts. Python callers start here too."""

PROJECT_FILE = "income_value.yml"
