"""From the rows under a header to those that are data, with their cells as numbers."""
