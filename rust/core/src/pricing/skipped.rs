//! Why an order cannot ship.

use crate::model::product::Product;
use crate::model::tariff::{Shell, Tariff};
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
    /// Under a tariff that has no other limit, by its real or its dimensional weight.
    AboveLastBand = 2,
    TooLargeToSend = 3,
    TooHeavyToSend = 4,
}

impl Cause {
    /// For a product that none of the cartons takes.
    ///
    /// No carton is designed for a product that is too heavy, so its size is blamed last.
    pub fn of(model: &Model, cartons: &[Carton], product: &Product) -> Self {
        let fits = |carton: &Carton| model.own_room(carton).surrounds(product);
        let snug = Carton::plain(product.sides.map(|side| model.rules.walls.around(side)));
        let mut suspects: Vec<Carton> = cartons.iter().copied().filter(fits).collect();
        let fits_none = suspects.is_empty();
        if fits_none {
            suspects.extend(cartons.iter().map(|carton| Carton { max_weight: carton.max_weight, ..snug }));
            suspects.extend(cartons.is_empty().then_some(snug));
        }
        suspects.retain(|carton| product.weight <= model.own_room(carton).max_weight);
        let shells: Vec<Shell> = suspects.iter().map(|carton| model.shell(carton)).collect();
        if shells.is_empty() {
            return Self::TooHeavy;
        } else if fits_none && model.freight_of(&shells[0], product.weight).is_finite() {
            return Self::TooLarge;
        }
        if model.costs.freight.as_ref().is_some_and(Tariff::is_plain) {
            Self::AboveLastBand
        } else {
            Self::of_refusal(model, &shells)
        }
    }

    /// For a unit that no service takes in any of these shells.
    pub fn of_refusal(model: &Model, shells: &[Shell]) -> Self {
        let is_taken_empty = shells.iter().any(|shell| model.freight_of(shell, 0).is_finite());
        if is_taken_empty { Self::TooHeavyToSend } else { Self::TooLargeToSend }
    }
}
