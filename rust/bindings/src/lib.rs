//! Converts between Python and the core, and does nothing else.
