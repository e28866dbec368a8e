//! The estimate, a carton at a time. A carton with scored lines has a slot for each depth, and they count as one.

use crate::estimate::{Counts, Estimate};
use crate::model::package::{Package, price_when_cut};
use crate::model::product::{Product, Room};
use crate::model::{Carton, Model};

pub struct CartonEstimate<'a> {
    model: &'a Model,
    estimate: Estimate<'a>,
    /// The slots of each carton: its whole height, its cuts, and then some that hold nothing.
    depths: usize,
    slots: Vec<Depth<'a>>,
    /// The slots that a trial has changed, as they were. The estimate has taken in all but the last.
    replaced: Vec<(usize, Depth<'a>)>,
    /// By carton, where there is more than one depth.
    counts: Counts,
    trial_counts: Counts,
}

#[derive(Clone)]
struct Depth<'a> {
    /// None where the carton has no more scores.
    carton: Option<Carton>,
    package: Package<'a>,
    price: f64,
}

impl<'a> CartonEstimate<'a> {
    pub fn new(
        model: &'a Model,
        estimate: Estimate<'a>,
        depths: usize,
        cartons: &[Carton],
        prices: &[f64],
    ) -> Self {
        let [counts, trial_counts] = Default::default();
        let mut new =
            Self { model, estimate, depths, slots: Vec::new(), replaced: Vec::new(), counts, trial_counts };
        for (carton, &price) in cartons.iter().zip(prices) {
            let whole = model.package(carton);
            new.slots.extend((0..depths).map(|depth| Depth::new(model, carton, &whole, price, depth)));
        }
        let (packages, prices) = new.packages_and_prices();
        new.estimate.set_suite(&packages, &prices);
        new.add_up(false);
        new
    }

    pub fn counts(&self) -> &Counts {
        if self.depths == 1 { self.estimate.counts() } else { &self.counts }
    }

    pub fn trial_counts(&self) -> &Counts {
        if self.depths == 1 { self.estimate.trial_counts() } else { &self.trial_counts }
    }

    pub fn fill_credit(&self) -> f64 {
        self.estimate.fill_credit()
    }

    pub fn work(&self) -> u64 {
        self.estimate.work()
    }

    pub fn unfitting(&self) -> impl Iterator<Item = Product> + '_ {
        self.estimate.unfitting()
    }

    /// Plans every order again. The packages are the whole cartons that are in place.
    pub fn set_prices(&mut self, packages: &[Package], prices: &[f64]) {
        if self.depths == 1 {
            return self.estimate.set_prices(packages, prices);
        }
        for ((slots, whole), &price) in self.slots.chunks_mut(self.depths).zip(packages).zip(prices) {
            slots
                .iter_mut()
                .for_each(|slot| slot.price = price_when_cut(price, whole.rate, slot.package.rate));
        }
        let (packages, prices) = self.packages_and_prices();
        self.estimate.set_prices(&packages, &prices);
        self.add_up(false);
    }

    /// Tries another carton in one place. [`Self::keep`] or [`Self::put_back`] must follow.
    pub fn try_carton(&mut self, place: usize, carton: &Carton, whole: &Package<'a>, price: f64) {
        if self.depths == 1 {
            return self.estimate.try_package(place, whole, price);
        }
        for depth in 0..self.depths {
            let (slot, new) =
                (place * self.depths + depth, Depth::new(self.model, carton, whole, price, depth));
            let is_needed_for_a_trial = depth + 1 == self.depths && self.replaced.is_empty();
            if !new.is_like(&self.slots[slot]) || is_needed_for_a_trial {
                if !self.replaced.is_empty() {
                    self.estimate.keep();
                }
                self.estimate.try_package(slot, &new.package, new.price);
                self.replaced.push((slot, std::mem::replace(&mut self.slots[slot], new)));
            }
        }
        self.add_up(true);
    }

    pub fn keep(&mut self) {
        self.estimate.keep();
        self.replaced.clear();
        std::mem::swap(&mut self.counts, &mut self.trial_counts);
    }

    pub fn put_back(&mut self, place: usize) {
        let Some((last, before)) = self.replaced.pop() else { return self.estimate.put_back(place) };
        self.estimate.put_back(last);
        self.slots[last] = before;
        while let Some((slot, before)) = self.replaced.pop() {
            self.estimate.try_package(slot, &before.package, before.price);
            self.estimate.keep();
            self.slots[slot] = before;
        }
    }

    fn packages_and_prices(&self) -> (Vec<Package<'a>>, Vec<f64>) {
        self.slots.iter().map(|slot| (slot.package.clone(), slot.price)).unzip()
    }

    /// Every parcel counts as a whole carton, and what a cut changes in its price goes with the extras.
    fn add_up(&mut self, is_trial: bool) {
        let (by_slot, by_carton) = if is_trial {
            (self.estimate.trial_counts(), &mut self.trial_counts)
        } else {
            (self.estimate.counts(), &mut self.counts)
        };
        (by_carton.skipped, by_carton.extra) = (by_slot.skipped, by_slot.extra);
        by_carton.parcels.clear();
        for (slots, parcels) in self.slots.chunks(self.depths).zip(by_slot.parcels.chunks(self.depths)) {
            by_carton.parcels.push(parcels.iter().sum());
            let supplement = |slot: &Depth| slot.package.rate.flat - slots[0].package.rate.flat;
            by_carton.extra += slots.iter().zip(parcels).map(|(slot, n)| n * supplement(slot)).sum::<f64>();
        }
    }
}

impl<'a> Depth<'a> {
    fn new(model: &'a Model, carton: &Carton, whole: &Package<'a>, price: f64, depth: usize) -> Self {
        let sent = if depth == 0 { Some(*carton) } else { carton.cuts().nth(depth - 1) };
        let package = match sent {
            Some(cut) if depth > 0 => model.package(&cut),
            Some(_) => whole.clone(),
            None => Package { room: Room::new([0; 3], 0), ..whole.clone() },
        };
        // Its other scores change nothing for this depth.
        let carton = sent.map(|sent| Carton { scores: Default::default(), ..sent });
        Self { carton, price: price_when_cut(price, whole.rate, package.rate), package }
    }

    fn is_like(&self, other: &Self) -> bool {
        self.carton == other.carton && (self.price == other.price || self.carton.is_none())
    }
}
