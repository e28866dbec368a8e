//! What the carriers charge for a parcel: in each zone the cheapest service, and the mean over the zones.

mod cliffs;
mod curve;
mod floor;
mod measures;
mod service;

pub use cliffs::{Margin, Threshold};
pub use curve::{FreightCurve, FreightParts};
pub use measures::{Limits, Measure, Shell};
pub use service::{MOST_SURCHARGES, Service, Surcharge, WeightPrice};

use super::units::{NOISE, Weight};
use floor::Floor;
use service::Quote;

/// This many zones are priced side by side, on the stack.
const ZONES_AT_ONCE: usize = 8;

#[derive(Clone, Debug)]
pub struct Tariff {
    services: Vec<Service>,
    zone_shares: Vec<f64>,
    /// By zone, then service: the heaviest billable weight that has a price.
    heaviest: Vec<Vec<Weight>>,
    floor: Floor,
}

impl Tariff {
    /// There is at least one service, and each of its prices is listed for every zone. No share is 0.
    pub fn new(services: Vec<Service>, zone_shares: Vec<f64>) -> Self {
        let in_zone = |zone| services.iter().map(|service| service.heaviest_billable(zone)).collect();
        let heaviest = (0..zone_shares.len()).map(in_zone).collect();
        Self { floor: Floor::new(&services, &zone_shares), services, zone_shares, heaviest }
    }

    pub fn services(&self) -> &[Service] {
        &self.services
    }

    /// Whether only the last weight band can refuse a parcel.
    pub fn is_plain(&self) -> bool {
        matches!(&self.services[..], [only] if only.limits == Limits::default() && only.surcharges.is_empty())
    }

    /// Gross weights between two neighbouring multiples of this cost the same.
    pub fn weight_grain(&self) -> Weight {
        // An ounce is no whole number of micrograms, so multiples are taken to within one.
        let common = |mut a: f64, mut b: f64| {
            while (a - (a / b).round() * b).abs() > 1.0 {
                (a, b) = (b, (a - (a / b).round() * b).abs());
            }
            b
        };
        self.services
            .iter()
            .flat_map(Service::weight_breaks)
            .reduce(common)
            .map_or(1, |grain| (grain + NOISE) as Weight)
            .max(1)
    }

    /// A charge below that of any parcels that hold goods of this weight and volume.
    pub fn lowest_total(&self, weight: f64, goods_m3: f64) -> f64 {
        self.floor.at(weight, goods_m3)
    }

    /// The charge for one parcel; infinite if it is not allowed. A curve is quicker for many weights.
    pub fn charge(&self, shell: &Shell, goods: Weight) -> f64 {
        self.mean_charge(self.quotes(shell), goods)
    }

    /// One for each service that takes a parcel of this size.
    fn quotes(&self, shell: &Shell) -> impl Iterator<Item = Quote> + Clone {
        self.services.iter().enumerate().filter_map(|(index, service)| service.quote(index, shell))
    }

    fn mean_charge(&self, quotes: impl Iterator<Item = Quote> + Clone, goods: Weight) -> f64 {
        let mut mean = 0.0;
        for (batch, shares) in self.zone_shares.chunks(ZONES_AT_ONCE).enumerate() {
            let mut lowest = [f64::INFINITY; ZONES_AT_ONCE];
            for quote in quotes.clone() {
                let Some(weighed) = self.services[quote.service].weigh(&quote, goods) else { continue };
                for (zone, lowest) in (batch * ZONES_AT_ONCE..).zip(&mut lowest[..shares.len()]) {
                    *lowest = weighed.charge(zone).min(*lowest);
                }
            }
            mean += shares.iter().zip(lowest).map(|(share, charge)| share * charge).sum::<f64>();
        }
        mean
    }
}
