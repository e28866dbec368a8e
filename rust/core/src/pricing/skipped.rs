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
        let fitting = cartons.iter().filter(|carton| model.own_room(carton).surrounds(product));
        let fitting: Vec<Carton> = fitting.copied().collect();
        let snug = Carton::plain(product.sides.map(|side| model.rules.walls.around(side)));
        let suspects =
            [&fitting[..], cartons, &[snug]].into_iter().find(|some| !some.is_empty()).map(<[_]>::to_vec);
        let is_strong = |carton: &Carton| product.weight <= model.own_room(carton).max_weight;
        if !suspects.iter().flatten().any(is_strong) {
            return Self::TooHeavy;
        }
        let mut shells: Vec<Shell> =
            fitting.iter().filter(|carton| is_strong(carton)).map(|carton| model.shell(carton)).collect();
        if fitting.is_empty() {
            shells.push(model.shell(&snug));
            if model.freight_of(&shells[0], product.weight).is_finite() {
                return Self::TooLarge;
            }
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
