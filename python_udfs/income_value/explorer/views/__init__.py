"""A function for each page. It is given the site and what was asked, and returns a `Page`."""
