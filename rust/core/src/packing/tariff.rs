//! One price list, and the least that goods can cost under it.

use super::layout::{LEEWAY, bulk, weight_of};
use super::packer::{Load, LotId, Packer};
use crate::units::Weight;

/// A carton that takes some unit of the order.
pub struct Offer {
    pub carton: usize,
    /// The price with no goods, and so the least.
    pub base: f64,
    volume: f64,
    max_weight: f64,
}

pub struct Tariff<'a> {
    price: &'a dyn Fn(usize, Weight) -> f64,
    /// Cheapest first.
    pub offers: Vec<Offer>,
    /// For each item, the least price of a parcel with a unit of it.
    entry_prices: Vec<f64>,
    /// For each item, about what a unit costs in full parcels of its own.
    unit_prices: Vec<f64>,
    per_volume: f64,
    per_weight: f64,
}

impl<'a> Tariff<'a> {
    pub fn new(packer: &Packer, price: &'a dyn Fn(usize, Weight) -> f64) -> Self {
        let items = 0..packer.items.len();
        let offer = |carton: usize| {
            let room = packer.rooms[carton];
            Offer {
                carton,
                base: price(carton, 0),
                volume: bulk(room.sides),
                max_weight: room.max_weight as f64,
            }
        };
        let is_useful = |&carton: &usize| items.clone().any(|item| packer.block_load(item, carton) > 0);
        let mut offers: Vec<Offer> = (0..packer.rooms.len()).filter(is_useful).map(offer).collect();
        offers.sort_by(|a, b| a.base.total_cmp(&b.base).then(a.volume.total_cmp(&b.volume)));
        let least_for_each_item = |cost: &dyn Fn(&Offer, usize, u64) -> f64| -> Vec<f64> {
            let cheapest = |item| {
                let loads = offers.iter().map(|offer| (offer, packer.block_load(item, offer.carton)));
                least(loads.filter(|&(_, load)| load > 0).map(|(offer, load)| cost(offer, item, load)))
            };
            items.clone().map(cheapest).collect()
        };
        Self {
            price,
            entry_prices: least_for_each_item(&|offer, _, _| offer.base),
            unit_prices: least_for_each_item(&|offer, item, load| {
                price(offer.carton, weight_of(&packer.items[item].product, load)) / load as f64
            }),
            per_volume: least(offers.iter().map(|offer| offer.base / offer.volume)),
            per_weight: least(offers.iter().map(|offer| offer.base / offer.max_weight.max(1.0))),
            offers,
        }
    }

    pub fn price(&self, packer: &Packer, carton: usize, lot: LotId) -> f64 {
        (self.price)(carton, packer.lot(lot).weight)
    }

    pub fn cost(&self, packer: &Packer, loads: &[Load]) -> f64 {
        loads.iter().map(|load| self.price(packer, load.carton, load.lot) * load.repeat as f64).sum()
    }

    /// A parcel's price over what its goods would cost in full parcels. Lower is better.
    pub fn dearness(&self, packer: &Packer, load: &Load) -> f64 {
        let lot = packer.lot(load.lot);
        let worth: f64 = lot.items().map(|item| lot.units[item] as f64 * self.unit_prices[item]).sum();
        self.price(packer, load.carton, load.lot) / worth.max(f64::MIN_POSITIVE)
    }

    /// No way to ship the lot costs less.
    pub fn floor(&self, packer: &Packer, lot: LotId) -> f64 {
        let whole = self.offers.iter().filter(|offer| packer.may_hold(offer.carton, lot));
        least(whole.map(|offer| self.price(packer, offer.carton, lot))).min(self.split_floor(packer, lot))
    }

    /// No way to ship the lot in two or more parcels costs less.
    pub fn split_floor(&self, packer: &Packer, lot: LotId) -> f64 {
        least(self.openers(packer, lot).map(|offer| self.split_floor_with(packer, lot, offer)))
    }

    /// The cartons that take a unit of the lot's first item.
    pub fn openers(&self, packer: &Packer, lot: LotId) -> impl Iterator<Item = &Offer> {
        let first = packer.lot(lot).first_item();
        self.offers.iter().filter(move |offer| packer.block_load(first, offer.carton) > 0)
    }

    /// As `split_floor`, when one of the parcels is of this carton.
    pub fn split_floor_with(&self, packer: &Packer, lot: LotId, opener: &Offer) -> f64 {
        let lot = packer.lot(lot);
        let (mut cheapest_entry, mut left_out) = (f64::INFINITY, 0.0_f64);
        for item in lot.items() {
            cheapest_entry = cheapest_entry.min(self.entry_prices[item]);
            if packer.block_load(item, opener.carton) == 0 {
                left_out = left_out.max(self.entry_prices[item]);
            }
        }
        let beyond = |offer: &Offer| {
            let volume = lot.volume / LEEWAY - opener.volume - offer.volume;
            let weight = lot.weight as f64 / LEEWAY - opener.max_weight - offer.max_weight;
            if volume <= 0.0 && weight <= 0.0 {
                return 0.0;
            }
            cheapest_entry.max(volume * self.per_volume).max(weight * self.per_weight)
        };
        let seconds = self.offers.iter().filter(|offer| offer.base >= cheapest_entry);
        opener.base + least(seconds.map(|offer| offer.base + beyond(offer))).max(left_out)
    }

    /// A weight below `full` at which a parcel costs least for each kilogram, as at the top of a band.
    pub fn thrifty_weight(&self, carton: usize, full: Weight) -> Option<Weight> {
        let rate = |weight: Weight| (self.price)(carton, weight) / weight as f64;
        let samples = (1..8).map(|eighths| full / 8 * eighths).filter(|&weight| weight > 0);
        let mut low =
            samples.min_by(|&a, &b| rate(a).total_cmp(&rate(b))).filter(|&low| rate(low) < rate(full))?;
        let (band, mut high) = ((self.price)(carton, low), full);
        while high - low > 1 {
            let middle = low.midpoint(high);
            if (self.price)(carton, middle) <= band { low = middle } else { high = middle }
        }
        Some(low)
    }
}

fn least(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::INFINITY, f64::min)
}
