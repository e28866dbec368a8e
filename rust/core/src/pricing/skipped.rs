//! Why an order cannot ship.

use crate::geometry::loading::block_load;
use crate::model::product::Product;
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
        let large_enough = |carton: &&Carton| block_load(product, model.space(carton)) > 0;
        let mut suspects: Vec<&Carton> = cartons.iter().filter(large_enough).collect();
        let fits_by_size = !suspects.is_empty();
        if !fits_by_size {
            suspects.extend(cartons);
        }
        let limit = suspects.into_iter().map(|carton| model.weight_limit(carton)).max();
        let snug = Carton::plain(product.sides.map(|side| side + 2 * model.rules.padding));
        if product.weight > limit.unwrap_or(model.rules.max_weight) {
            Self::TooHeavy
        } else if fits_by_size || model.carrier_limit(&snug).is_none_or(|carried| carried < product.weight) {
            Self::AboveLastBand
        } else {
            Self::TooLarge
        }
    }
}
