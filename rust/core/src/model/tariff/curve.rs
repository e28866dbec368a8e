//! The freight of one package, by the weight of its goods.

use std::hash::{DefaultHasher, Hash, Hasher};

use crate::model::units::Weight;

use super::Tariff;
use super::measures::Shell;
use super::service::Quote;

/// It never falls, and may end at infinity. The curves of two packages may cross.
#[derive(Clone, Debug, Default)]
pub struct FreightCurve<'m> {
    tariff: Option<&'m Tariff>,
    quotes: Vec<Quote>,
}

/// What one service earns from some parcels.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct FreightParts {
    /// A parcel counts by the shares of the zones in which it goes by this service.
    pub parcels: f64,
    pub base: f64,
    pub surcharges: f64,
    pub fuel: f64,
    /// How much less they would pay, by the cheapest service again, if none billed dimensional weight.
    pub air: f64,
}

impl<'m> FreightCurve<'m> {
    pub fn new(tariff: &'m Tariff, shell: &Shell) -> Self {
        Self { tariff: Some(tariff), quotes: tariff.quotes(shell).collect() }
    }

    #[inline]
    pub fn charge(&self, goods: Weight) -> f64 {
        self.tariff.map_or(0.0, |tariff| tariff.mean_charge(self.quotes.iter().copied(), goods))
    }

    /// The empty package's weight, as the first service that takes it has it.
    pub fn tare(&self) -> Weight {
        self.quotes.first().map_or(0, |quote| quote.tare)
    }

    /// A hash. Curves of one class charge the same for the same gross weight.
    pub fn class(&self) -> u64 {
        // The quicker FxHasher passes over leading zeros, and so over the whole of a first service.
        let (Some(tariff), mut hasher) = (self.tariff, DefaultHasher::new()) else { return 0 };
        for quote in &self.quotes {
            let dimensional = tariff.services[quote.service].step_above(quote.dimensional);
            Quote { dimensional, tare: quote.tare - self.tare(), ..*quote }.hash(&mut hasher);
        }
        hasher.finish()
    }

    /// The heaviest goods that can go to every zone; none if even the empty package cannot.
    #[inline]
    pub fn max_goods(&self) -> Option<Weight> {
        let Some(tariff) = self.tariff else { return Some(Weight::MAX) };
        let in_zone = |heaviest: &Vec<Weight>| {
            let by = |quote: &Quote| tariff.services[quote.service].max_goods(quote, heaviest[quote.service]);
            self.quotes.iter().filter_map(by).max()
        };
        tariff.heaviest.iter().map(in_zone).min().flatten()
    }

    /// Adds these parcels to the parts of each service. A tie goes to the service listed first.
    pub fn add_parts(&self, goods: Weight, parcels: f64, by_service: &mut [FreightParts]) {
        let Some(tariff) = self.tariff else { return };
        for (zone, share) in tariff.zone_shares.iter().enumerate() {
            let weigh = |quote: &Quote| tariff.services[quote.service].weigh(quote, goods);
            let offers = self.quotes.iter().filter_map(|quote| Some((quote, weigh(quote)?)));
            let Some((quote, weighed)) = offers.min_by(|a, b| a.1.charge(zone).total_cmp(&b.1.charge(zone)))
            else {
                continue;
            };
            let (base, fees) = (weighed.base(zone), weighed.fees(zone));
            let by_scale = self.quotes.iter().filter_map(|quote| weigh(&quote.without_dimensional()));
            let by_scale = by_scale.map(|weighed| weighed.charge(zone)).fold(f64::INFINITY, f64::min);
            let (parts, parcels) = (&mut by_service[quote.service], parcels * share);
            parts.parcels += parcels;
            parts.base += parcels * base;
            parts.surcharges += parcels * fees;
            parts.fuel += parcels * (weighed.charge(zone) - (base + fees));
            parts.air += parcels * (weighed.charge(zone) - by_scale);
        }
    }
}
