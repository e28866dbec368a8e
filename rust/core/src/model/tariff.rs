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

/// The freight of one package, by the weight of its goods. It never falls, and may end at infinity.
#[derive(Clone, Debug)]
pub struct FreightCurve<'m> {
    tariff: Option<&'m Freight>,
    tare: Weight,
    dimensional: Weight,
}

impl<'m> FreightCurve<'m> {
    pub fn new(tariff: Option<&'m Freight>, [length, width, height]: Sides, board_m2: f64) -> Self {
        let Some(freight) = tariff else { return Self { tariff, tare: 0, dimensional: 0 } };
        let wall = freight.board_thickness;
        let outer_cm3 = cubic_metres([length + 2 * wall, width + 2 * wall, height + 4 * wall]) * 1e6;
        Self {
            tariff,
            tare: whole_below(board_m2 * freight.board_kg_per_m2, KG),
            dimensional: whole_below(outer_cm3 / freight.divisor_cm3_per_kg, KG),
        }
    }

    pub fn charge(&self, goods: Weight) -> f64 {
        let Some(tariff) = self.tariff else { return 0.0 };
        let weight = goods.saturating_add(self.tare).max(self.dimensional) as u64;
        let step = tariff.weight_step as u64;
        tariff.price_of((weight.div_ceil(step) * step) as Weight)
    }

    /// The empty package's weight. The curve rises only where this and the goods pass a weight step.
    pub fn tare(&self) -> Weight {
        self.tare
    }

    /// The heaviest goods that the carrier takes; none if it refuses even the empty package.
    pub fn max_goods(&self) -> Option<Weight> {
        let limit = self.tariff.map_or(Weight::MAX, Freight::max_billable);
        (self.dimensional.max(self.tare) <= limit).then(|| limit - self.tare)
    }
}

impl Freight {
    /// Gross weights between two neighbouring multiples of this cost the same.
    pub fn weight_grain(&self) -> Weight {
        self.weight_step
    }

    /// The price of a billable weight; infinite above the last band.
    fn price_of(&self, billable: Weight) -> f64 {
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
    fn max_billable(&self) -> Weight {
        match &self.tariff {
            WeightPrice::PerKg(_) => Weight::MAX,
            WeightPrice::Bands(bands) => {
                bands.last().map_or(0, |&(up_to, _)| up_to - up_to % self.weight_step)
            }
        }
    }
}
