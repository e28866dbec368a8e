//! The least that goods can cost to send, however they are divided into parcels.

use crate::model::units::{KG, kilograms};

use super::service::{Service, WeightPrice};

/// For each zone: its share, and the lowest price of a parcel, of a kilogram and of a cubic metre.
#[derive(Clone, Debug)]
pub struct Floor(Vec<(f64, [f64; 3])>);

impl Floor {
    pub fn new(services: &[Service], zone_shares: &[f64]) -> Self {
        let least = |a: [f64; 3], b: [f64; 3]| [0, 1, 2].map(|rate| a[rate].min(b[rate]));
        let in_zone = |(zone, &share)| {
            (
                share,
                services.iter().map(|service| lowest_rates(service, zone)).fold([f64::INFINITY; 3], least),
            )
        };
        Self(zone_shares.iter().enumerate().map(in_zone).collect())
    }

    pub fn at(&self, weight: f64, goods_m3: f64) -> f64 {
        let in_zone = |&(share, [per_parcel, per_kg, per_m3]): &(f64, [f64; 3])| {
            share * per_parcel.max(per_kg * weight / KG as f64).max(per_m3 * goods_m3)
        };
        self.0.iter().map(in_zone).sum()
    }
}

fn lowest_rates(service: &Service, zone: usize) -> [f64; 3] {
    let (per_parcel, per_kg) = match &service.price {
        WeightPrice::PerKg(price) => {
            // With no dimensional weight, goods of unknown weight in a bag are billed at nothing.
            let has_weight = service.divisor_cm3_per_kg.is_finite() && service.dimensional_above_cm3 == 0.0;
            (if has_weight { price * service.weight_step / KG as f64 } else { 0.0 }, *price)
        }
        WeightPrice::Bands(bands) => {
            let rates = bands.iter().map(|(up_to, prices)| prices[zone] / kilograms(*up_to));
            (bands[0].1[zone], rates.fold(f64::INFINITY, f64::min))
        }
    };
    if per_parcel.is_infinite() {
        return [f64::INFINITY; 3];
    }
    // A parcel pays for its dimensional weight, unless it is small enough to escape that.
    let when_small = |cm3: f64| if cm3 > 0.0 { per_parcel / cm3 } else { f64::INFINITY };
    let by_weight = (per_kg / service.divisor_cm3_per_kg).min(when_small(service.dimensional_above_cm3));
    let per_cm3 = by_weight.max(when_small(service.limits.largest_cm3()));
    [per_parcel, per_kg, per_cm3 * 1e6].map(|rate| rate * (1.0 + service.fuel))
}
