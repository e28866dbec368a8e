//! Cartons, and the prices and rules under which they are used.

pub mod costs;
pub mod demand;
pub mod product;
pub mod sizes;
pub mod tariff;
pub mod units;

use crate::model::costs::Costs;
use crate::model::product::Room;
use crate::model::units::{Length, Sides, Weight};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Carton {
    /// Inner length, width and height.
    pub sides: Sides,
    /// Replaces the board cost.
    pub price: Option<f64>,
    /// Replaces the general limit.
    pub max_weight: Option<Weight>,
}

impl Carton {
    pub fn plain(sides: Sides) -> Self {
        Self { sides, price: None, max_weight: None }
    }
}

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
    pub padding: Length,
    pub max_height_to_width: Option<f64>,
    pub split: Split,
    pub loading: Loading,
    pub mix_products: bool,
}

#[derive(Clone, Debug)]
pub struct Model {
    pub costs: Costs,
    pub rules: Rules,
}

impl Model {
    /// The sides inside the padding.
    pub fn space(&self, carton: &Carton) -> Sides {
        carton.sides.map(|side| (side - 2 * self.rules.padding).max(0))
    }

    pub fn weight_limit(&self, carton: &Carton) -> Weight {
        carton.max_weight.unwrap_or(self.rules.max_weight)
    }

    /// The heaviest goods that the carrier takes in this carton; none if it refuses even an empty one.
    pub fn carrier_limit(&self, carton: &Carton) -> Option<Weight> {
        self.costs
            .freight
            .as_ref()
            .map_or(Some(Weight::MAX), |freight| freight.max_goods(self.costs.tare(carton)))
    }

    /// What the carton can take.
    pub fn room(&self, carton: &Carton) -> Room {
        match self.carrier_limit(carton) {
            Some(carried) => Room::new(self.space(carton), self.weight_limit(carton).min(carried)),
            None => Room::new([0; 3], 0),
        }
    }

    pub fn rooms(&self, cartons: &[Carton]) -> Vec<Room> {
        cartons.iter().map(|carton| self.room(carton)).collect()
    }
}
