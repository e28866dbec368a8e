"""Calls the Rust core, here or on workers. No other folder imports `_core`."""
