"""The Great Expectations gate that every build must pass before it is published."""
