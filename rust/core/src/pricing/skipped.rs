//! Why an order cannot ship.

use crate::model::product::{Product, Room};
use crate::model::{Carton, Model};

/// A kind of order that cannot ship, and the first product to blame.
#[derive(Clone, Copy, Debug)]
pub struct SkippedKind {
    pub kind: usize,
    pub product: u32,
    pub cause: Cause,
}

/// Saved results hold these numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    TooLarge = 0,
    TooHeavy = 1,
    AboveLastBand = 2,
}

impl Cause {
    /// For a product that none of the cartons takes.
    ///
    /// No carton is designed for a product that is too heavy, so its size is blamed last.
    pub fn of(model: &Model, cartons: &[Carton], product: &Product) -> Self {
        let mut suspects: Vec<Room> = cartons.iter().map(|carton| model.own_room(carton)).collect();
        let fits_by_size = suspects.iter().any(|room| room.surrounds(product));
        suspects.retain(|room| !fits_by_size || room.surrounds(product));
        let snug = Carton::plain(product.sides.map(|side| model.rules.walls.around(side)));
        let limit = suspects.iter().map(|room| room.max_weight).max();
        if product.weight > limit.unwrap_or(model.own_room(&snug).max_weight) {
            Self::TooHeavy
        } else if fits_by_size || model.package(&snug).freight.charge(product.weight).is_infinite() {
            Self::AboveLastBand
        } else {
            Self::TooLarge
        }
    }
}
