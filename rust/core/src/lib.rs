//! The engine of cartonx. Each module uses only those declared before it.

pub mod budget;

pub mod model;

pub mod geometry;

pub mod parcels;

pub mod pricing;

pub mod lanes;

pub mod estimate;

pub mod search;

pub mod bound;

// The synthetic history is shared with the benchmarks, which know this crate by its name.
#[cfg(test)]
extern crate self as cartonx_core;
#[cfg(test)]
mod tests;
