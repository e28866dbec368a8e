"""Design the carton sizes that make packaging cheapest."""
