//! What the carrier charges for a parcel.

use crate::model::units::{KG, Length, Sides, Weight, cubic_metres, kilograms, whole_below};

#[derive(Clone, Debug)]
pub enum WeightPrice {
    PerKg(f64),
    /// Each band's upper weight and its price, lightest first.
    Bands(Vec<(Weight, f64)>),
}

#[derive(Clone, Debug)]
pub struct Freight {
    pub tariff: WeightPrice,
    pub divisor_cm3_per_kg: f64,
    /// At least 1.
    pub weight_step: Weight,
    pub board_thickness: Length,
    pub board_kg_per_m2: f64,
}

/// What an empty carton brings to the billable weight.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tare {
    pub board: Weight,
    pub dimensional: Weight,
}

impl Freight {
    pub fn tare(&self, [length, width, height]: Sides, board_m2: f64) -> Tare {
        let wall = self.board_thickness;
        let outer_cm3 = cubic_metres([length + 2 * wall, width + 2 * wall, height + 4 * wall]) * 1e6;
        Tare {
            board: whole_below(board_m2 * self.board_kg_per_m2, KG),
            dimensional: whole_below(outer_cm3 / self.divisor_cm3_per_kg, KG),
        }
    }

    pub fn charge(&self, tare: Tare, goods: Weight) -> f64 {
        let weight = goods.saturating_add(tare.board).max(tare.dimensional) as u64;
        let step = self.weight_step as u64;
        self.price_of((weight.div_ceil(step) * step) as Weight)
    }

    /// The price of a billable weight; infinite above the last band.
    pub fn price_of(&self, billable: Weight) -> f64 {
        match &self.tariff {
            WeightPrice::PerKg(price) => price * kilograms(billable),
            WeightPrice::Bands(bands) => {
                let band = bands.partition_point(|&(up_to, _)| up_to < billable);
                bands.get(band).map_or(f64::INFINITY, |&(_, price)| price)
            }
        }
    }

    /// A charge below that of any parcels that hold goods of this weight and volume.
    pub fn lowest_total(&self, weight: f64, goods_m3: f64) -> f64 {
        let billable_kg = (weight / KG as f64).max(goods_m3 * 1e6 / self.divisor_cm3_per_kg);
        let best_per_kg = match &self.tariff {
            WeightPrice::PerKg(price) => *price,
            WeightPrice::Bands(bands) => {
                bands.iter().map(|&(up_to, price)| price / kilograms(up_to)).fold(f64::INFINITY, f64::min)
            }
        };
        (billable_kg * best_per_kg).max(self.price_of(self.weight_step))
    }

    /// The heaviest billable weight that the carrier takes.
    pub fn max_billable(&self) -> Weight {
        match &self.tariff {
            WeightPrice::PerKg(_) => Weight::MAX,
            WeightPrice::Bands(bands) => {
                bands.last().map_or(0, |&(up_to, _)| up_to - up_to % self.weight_step)
            }
        }
    }

    /// The heaviest goods that stay within the last band, if the empty carton does.
    pub fn max_goods(&self, tare: Tare) -> Option<Weight> {
        let limit = self.max_billable();
        (tare.dimensional.max(tare.board) <= limit).then(|| limit - tare.board)
    }
}
