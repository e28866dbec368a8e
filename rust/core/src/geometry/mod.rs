//! What fits where. Nothing here knows a price.
//!
//! `loading` places units of one product. `fit` tries the methods for several, from the quickest up.

mod assembly;
pub mod blocks;
mod boxes;
pub(crate) mod budget;
pub(crate) mod fit;
pub(crate) mod layout;
pub mod loading;
mod placer;
pub(crate) mod recipe;
mod refutation;
pub(crate) mod separation;
mod spaces;
mod stacks;
mod towers;
mod zones;

pub use boxes::bounding_boxes;
