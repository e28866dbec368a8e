"""What every other folder may use: errors, limits, messages, arrays and safe writing."""
