//! The prices as the user gives them. `package` turns them into the price of a parcel.

use super::tariff::Tariff;
use super::tiers::Tiers;
use super::units::{Length, Sides};

#[derive(Clone, Debug, Default)]
pub struct Costs {
    pub tiers: Tiers,
    pub board_per_carton: f64,
    pub glue_flap: Length,
    /// The paper's formula: flaps meet across the second side, even if it is the longer.
    pub opening_as_typed: bool,
    pub tape_per_m: f64,
    pub tape_overlap: Length,
    pub fill_per_m3: f64,
    pub fill_factor: f64,
    pub per_parcel: f64,
    pub per_cut: f64,
    pub per_size: f64,
    pub custom_carton: Option<f64>,
    pub custom_pays_freight: bool,
    pub freight: Option<Tariff>,
}

impl Costs {
    /// A carton's opening: the side along which the tape runs, and the side across which the flaps meet.
    #[inline]
    pub fn opening(&self, [length, width, _]: Sides) -> [Length; 2] {
        if self.opening_as_typed { [length, width] } else { [length.max(width), length.min(width)] }
    }

    pub fn fill(&self, empty_m3: f64) -> f64 {
        empty_m3 * self.fill_factor * self.fill_per_m3
    }

    /// The flat price of a hand-boxed order, on the scale of a `Rate`: its goods earn no fill credit.
    pub fn custom_rate(&self, goods_m3: f64) -> Option<f64> {
        self.custom_carton.map(|price| price + self.fill(goods_m3))
    }

    /// The costs that a share of the period's orders meet. Scaling these, and not the counts, keeps those whole.
    pub fn for_share(self, share: f64) -> Self {
        Self { tiers: self.tiers.scaled(share), per_size: self.per_size * share, ..self }
    }
}
