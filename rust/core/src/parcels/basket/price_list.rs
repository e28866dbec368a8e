//! One price list, and the least that goods can cost under it.

use super::packer::{Load, LotId, Packer};
use crate::geometry::layout::{LEEWAY, bulk, weight_of};
use crate::model::units::Weight;

/// A carton that takes some unit of the order.
pub struct PricedCarton {
    pub carton: usize,
    /// The price with no goods, and so the least.
    pub base: f64,
    volume: f64,
    max_weight: f64,
}

pub struct PriceList<'a> {
    price: &'a dyn Fn(usize, Weight) -> f64,
    /// Cheapest first.
    pub offers: Vec<PricedCarton>,
    /// For each item, the least price of a parcel with a unit of it.
    entry_prices: Vec<f64>,
    /// For each item, about what a unit costs in full parcels of its own.
    unit_prices: Vec<f64>,
    per_volume: f64,
    per_weight: f64,
}

impl<'a> PriceList<'a> {
    pub fn new(packer: &Packer, price: &'a dyn Fn(usize, Weight) -> f64) -> Self {
        let items = 0..packer.items.len();
        let offer = |carton: usize| {
            let room = packer.rooms[carton];
            PricedCarton {
                carton,
                base: price(carton, 0),
                volume: bulk(room.sides),
                max_weight: room.max_weight as f64,
            }
        };
        let is_useful = |&carton: &usize| items.clone().any(|item| packer.block_load(item, carton) > 0);
        let mut offers: Vec<PricedCarton> = (0..packer.rooms.len()).filter(is_useful).map(offer).collect();
        offers.sort_by(|a, b| a.base.total_cmp(&b.base).then(a.volume.total_cmp(&b.volume)));
        let entry_price = |item| {
            least(
                offers
                    .iter()
                    .filter(|offer| packer.block_load(item, offer.carton) > 0)
                    .map(|offer| offer.base),
            )
        };
        let bulk_price =
            |item| least(offers.iter().filter_map(|offer| unit_price(packer, price, item, offer.carton)));
        packer.budget.spend(4 * items.len() * offers.len());
        Self {
            price,
            entry_prices: items.clone().map(entry_price).collect(),
            unit_prices: items.map(bulk_price).collect(),
            per_volume: least(offers.iter().map(|offer| offer.base / offer.volume)),
            per_weight: least(offers.iter().map(|offer| offer.base / offer.max_weight.max(1.0))),
            offers,
        }
    }

    pub fn price(&self, packer: &Packer, carton: usize, lot: LotId) -> f64 {
        packer.budget.spend(3);
        (self.price)(carton, packer.lot(lot).weight)
    }

    pub fn cost(&self, packer: &Packer, loads: &[Load]) -> f64 {
        loads.iter().map(|load| self.price(packer, load.carton, load.lot) * load.repeat as f64).sum()
    }

    /// A parcel's price over what its goods would cost in full parcels. Lower is better.
    pub fn dearness(&self, packer: &Packer, load: &Load) -> f64 {
        let lot = packer.lot(load.lot);
        let worth: f64 =
            lot.portions.iter().map(|portion| portion.units as f64 * self.unit_prices[portion.item]).sum();
        self.price(packer, load.carton, load.lot) / worth.max(f64::MIN_POSITIVE)
    }

    /// The carton in which full parcels of the item cost least for each unit.
    pub fn bulk_carton(&self, packer: &Packer, item: usize) -> usize {
        let cartons = self.offers.iter().map(|offer| offer.carton);
        let priced =
            cartons.filter_map(|carton| Some((unit_price(packer, self.price, item, carton)?, carton)));
        priced.min_by(|a, b| a.0.total_cmp(&b.0)).expect("some carton takes each item").1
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
    pub fn openers(&self, packer: &Packer, lot: LotId) -> impl Iterator<Item = &PricedCarton> {
        let first = packer.lot(lot).first_item();
        self.offers.iter().filter(move |offer| packer.block_load(first, offer.carton) > 0)
    }

    /// As `split_floor`, when one of the parcels is of this carton.
    pub fn split_floor_with(&self, packer: &Packer, lot: LotId, opener: &PricedCarton) -> f64 {
        let lot = packer.lot(lot);
        packer.budget.spend(lot.portions.len() + self.offers.len());
        let (mut cheapest_entry, mut left_out) = (f64::INFINITY, 0.0_f64);
        for item in lot.items() {
            cheapest_entry = cheapest_entry.min(self.entry_prices[item]);
            if packer.block_load(item, opener.carton) == 0 {
                left_out = left_out.max(self.entry_prices[item]);
            }
        }
        let beyond = |offer: &PricedCarton| {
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

/// What a unit costs in a full block of its own, if the carton takes it.
fn unit_price(
    packer: &Packer,
    price: &dyn Fn(usize, Weight) -> f64,
    item: usize,
    carton: usize,
) -> Option<f64> {
    let load = packer.block_load(item, carton);
    (load > 0).then(|| price(carton, weight_of(&packer.items[item].product, load)) / load as f64)
}

fn least(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::INFINITY, f64::min)
}
