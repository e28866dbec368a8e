//! Cartons, and the prices and rules under which they are used.

use crate::costs::Costs;
use crate::goods::Room;
use crate::loading::Loading;
use crate::units::{Length, Sides, Weight};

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
    /// What the carton can take. One that the carrier refuses even when empty takes nothing.
    pub fn room(&self, carton: &Carton) -> Room {
        let limit = carton.max_weight.unwrap_or(self.rules.max_weight);
        let carried = match &self.costs.freight {
            Some(freight) => freight.max_goods(self.costs.tare(carton)),
            None => Some(limit),
        };
        match carried {
            Some(carried) => Room {
                sides: carton.sides.map(|side| (side - 2 * self.rules.padding).max(0)),
                max_weight: limit.min(carried),
            },
            None => Room { sides: [0; 3], max_weight: 0 },
        }
    }

    pub fn rooms(&self, cartons: &[Carton]) -> Vec<Room> {
        cartons.iter().map(|carton| self.room(carton)).collect()
    }
}
