"""What is asked: the prices and rules, the cartons, and the demand."""
