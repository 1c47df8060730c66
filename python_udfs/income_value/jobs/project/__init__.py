"""A job's description, and the project file and folders that can fill it."""
