//! Which cartons may be designed, and how they are packed.

use super::Walls;
use super::caps::FillLimit;
use super::demand::Line;
use super::product::Room;
use super::units::{Length, Sides, Weight};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Split {
    Greedy,
    #[default]
    Cheapest,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Loading {
    /// All units face the same way.
    #[default]
    Block,
    /// Several blocks that face different ways.
    Dense,
}

#[derive(Clone, Debug, Default)]
pub struct Rules {
    pub max_size: Sides,
    pub min_size: Sides,
    pub step: Length,
    pub max_weight: Weight,
    pub walls: Walls,
    pub max_height_to_width: Option<f64>,
    /// The most scored lines on a designed carton.
    pub most_scores: usize,
    pub split: Split,
    pub loading: Loading,
    pub mix_products: bool,
    /// How much longer than ordered a carrier may find each side of a carton.
    pub carton_excess: Length,
    /// As in [`Room`].
    pub min_support: u32,
    /// Whether weight limits count the empty package.
    pub weigh_carton: bool,
    /// The share of a carton's inner volume that a parcel of several products may take.
    pub max_fill: Option<f64>,
    /// The tolerance in the demand's products, which that share leaves out.
    pub product_excess: Length,
}

impl Rules {
    /// Whether an order's lines are packed together. Otherwise each ships by itself.
    pub fn is_basket(&self, order: &[Line]) -> bool {
        self.mix_products && order.len() > 1
    }

    pub fn room(&self, sides: Sides, max_weight: Weight) -> Room {
        Room { min_support: self.min_support, ..Room::new(sides, max_weight) }
    }

    #[inline]
    pub fn fill_limit(&self, inner_sides: Sides) -> FillLimit {
        self.max_fill.map_or(FillLimit::NONE, |share| FillLimit::new(share, inner_sides, self.product_excess))
    }

    /// The heaviest goods in a package that may have a limit of its own. Negative if it is too heavy itself.
    #[inline]
    pub fn goods_limit(&self, own_limit: Option<Weight>, tare: impl FnOnce() -> Weight) -> Weight {
        own_limit.unwrap_or(self.max_weight) - if self.weigh_carton { tare() } else { 0 }
    }
}
