"""What each command does, from files to published marts. Python callers start here too."""
