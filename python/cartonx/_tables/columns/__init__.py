"""Finds a grid's header, and which column holds which field."""
