"""The warehouse as a read-only site. It has no business rule: a figure is a mart's or a job's."""
