"""What was found, as plain data: its figures, its plans, and the saved format."""
