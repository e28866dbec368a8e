//! Which cartons may be designed, and how they are packed.

use super::Walls;
use super::units::{Length, Sides, Weight};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Split {
    Greedy,
    Cheapest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loading {
    /// All units face the same way.
    Block,
    /// Several blocks that face different ways.
    Dense,
}

#[derive(Clone, Debug)]
pub struct Rules {
    pub max_size: Sides,
    pub min_size: Sides,
    pub step: Length,
    pub max_weight: Weight,
    pub walls: Walls,
    pub max_height_to_width: Option<f64>,
    pub split: Split,
    pub loading: Loading,
    pub mix_products: bool,
}
