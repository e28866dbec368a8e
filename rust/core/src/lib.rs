//! The engine of cartonx: what a carton holds, what a suite costs, and the search for the cheapest.

pub mod goods;
pub mod loading;
pub mod packing;
pub mod units;
