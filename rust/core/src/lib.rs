//! The engine of cartonx: what a carton holds, what a suite costs, and the search for the cheapest.

pub mod costs;
pub mod demand;
pub mod estimate;
pub mod freight;
pub mod goods;
pub mod loading;
pub mod made_to_measure;
pub mod model;
pub mod packing;
pub mod pricing;
pub mod search;
pub mod sizes;
pub mod split;
pub mod units;
pub mod watch;
