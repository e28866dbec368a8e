//! Tests that span several modules. They live in the library, so that testing compiles it once and not twice.

mod accounts;
mod estimate;
mod packing;
mod placement;
mod synthetic;
mod tariff;
