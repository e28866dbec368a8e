//! A basket of many parcels. Its cost follows its volume, its weight, and the fill that each carton reaches.

use crate::geometry::loading::block_load;
use crate::model::package::Package;
use crate::model::product::{Product, Room};
use crate::model::units::{Length, Weight, cubic_metres};

use super::Basket;

/// A basket is a fluid if it has more lines than this, or more units and fills more of the largest room.
const MOST_LINES: usize = 30;
const FEW_UNITS: u64 = 12;
const MOST_VOLUME_SHARE: f64 = 0.5;
const MOST_WEIGHT_SHARE: f64 = 2.5;
/// The share of the gaps around each product's own block that other products do not fill.
const UNFILLED: f32 = 0.45;
/// Each lesson counts for at least this much, since later suites are more like the next.
const LEAST_LEARNING_RATE: f64 = 0.2;
/// A count is known to within this share, so its last parcel is a mean over that range.
const DOUBT: f32 = 0.06;
const DOUBTS: [f32; 4] = [-0.75, -0.25, 0.25, 0.75];

pub struct Fluid {
    pub(super) basket: Basket,
    /// What the packer needs, over what the volume and weight suggest.
    pub stretch: f64,
    lessons: f64,
}

/// What one carton does for one basket.
#[derive(Clone, Copy, Default)]
pub struct Capacity {
    /// The parcels that the whole basket would take, if all of it fitted.
    pub parcels: f32,
    /// The share of the basket's volume that does fit; 1 only if every unit does.
    pub fitting: f32,
    /// Of a full parcel.
    pub freight: f32,
    pub per_m3: f32,
}

/// All that a plan needs to know about a suite.
pub trait Cartons {
    fn count(&self) -> usize;
    fn price(&self, slot: usize) -> f32;
    fn capacity(&self, slot: usize) -> Capacity;
    /// One over the max load of a line's product; zero where it does not fit.
    fn per_load(&self, slot: usize, line: usize) -> f32;
}

/// Parcels and freight of one order, for each slot and then in all.
#[derive(Clone, Default)]
pub struct FluidPlan {
    pub parcels: Vec<f32>,
    pub freight: f32,
    trial: Vec<f32>,
}

impl Fluid {
    pub(super) fn suits(basket: &Basket, largest: &Room) -> bool {
        let is_large = basket.goods_m3 > MOST_VOLUME_SHARE * cubic_metres(largest.sides)
            || basket.weight > MOST_WEIGHT_SHARE * largest.max_weight as f64;
        basket.lines.len() > MOST_LINES || (is_large && basket.units() > FEW_UNITS)
    }

    pub(super) fn new(basket: Basket) -> Self {
        Self { basket, stretch: 1.0, lessons: 0.0 }
    }

    /// Boxes for one parcel's share of the basket, in a ladder of sizes.
    pub(super) fn boxes(&self, largest: &Room) -> impl Iterator<Item = Product> + use<> {
        const RUNGS: i32 = 12;
        let by_weight = self.basket.goods_m3 * (largest.max_weight as f64 / self.basket.weight).min(1.0);
        let most_m3 = (1.3 * by_weight).min(cubic_metres(largest.sides));
        (0..RUNGS).map(move |rung| {
            let side = libm::cbrt(most_m3 * libm::pow(0.8, rung.into())) * 1e9;
            Product::new([1.2, 1.1, 0.75].map(|share| (share * side) as Length), 0, false)
        })
    }

    /// `in_blocks` is the parcels that the fitting lines would take each in its own blocks, and `fitting_m3`
    /// their volume. `freight` gives the charge for goods of a weight.
    #[inline(always)]
    pub fn capacity(
        &self,
        room: &Room,
        (in_blocks, fitting_m3, all_fit): (f32, f32, bool),
        freight: impl Fn(Weight) -> f64,
    ) -> Capacity {
        if in_blocks == 0.0 {
            return Capacity { parcels: f32::INFINITY, ..Capacity::default() };
        }
        let per_m3 = 1.0 / cubic_metres(room.sides) as f32;
        let fitting = if all_fit { 1.0 } else { (fitting_m3 / self.basket.goods_m3 as f32).min(0.999) };
        let by_volume = mixed(fitting_m3 * per_m3, in_blocks) / fitting;
        let by_weight = (self.basket.weight / room.max_weight.max(1) as f64) as f32;
        // Parcels differ, so each limit costs something even where the other binds on average.
        let (most, ratio) = (by_volume.max(by_weight), by_volume.min(by_weight) / by_volume.max(by_weight));
        let parcels = self.stretch as f32 * most * (1.0 + 0.06 * (ratio * ratio) * (ratio * ratio));
        let full = (self.basket.weight / f64::from(parcels.max(1.0))) as Weight;
        Capacity { parcels, fitting, freight: freight(full.min(room.max_weight)) as f32, per_m3 }
    }

    /// Finds the cheapest plan with one main carton, and returns its price; infinite if a unit fits no carton.
    pub fn plan(&self, cartons: &impl Cartons, plan: &mut FluidPlan) -> f32 {
        let slots = 0..cartons.count();
        let full_price = |slot| cartons.price(slot) + cartons.capacity(slot).freight;
        let as_main = |slot| full_price(slot) * cartons.capacity(slot).parcels;
        let mut best = f32::INFINITY;
        let mut tried_below = -1.0;
        // The dearer cartons cannot win as the main one, unless the basket is but a few parcels.
        while let Some(main) = slots
            .clone()
            .filter(|&slot| as_main(slot) > tried_below)
            .min_by(|&a, &b| as_main(a).total_cmp(&as_main(b)))
            && as_main(main) < best
        {
            tried_below = as_main(main);
            if !self.around(cartons, main, &mut plan.trial) {
                break;
            }
            let price: f32 =
                plan.trial.iter().enumerate().map(|(slot, parcels)| parcels * full_price(slot)).sum();
            if price < best {
                best = price;
                std::mem::swap(&mut plan.parcels, &mut plan.trial);
            }
        }
        plan.freight = plan
            .parcels
            .iter()
            .enumerate()
            .take(slots.end)
            .map(|(slot, n)| n * cartons.capacity(slot).freight)
            .sum();
        best
    }

    /// The parcels of each carton when `main` takes all that it can. False if a unit fits no carton.
    fn around(&self, cartons: &impl Cartons, main: usize, parcels: &mut Vec<f32>) -> bool {
        let slots = 0..cartons.count();
        let full_price = |slot| cartons.price(slot) + cartons.capacity(slot).freight;
        parcels.clear();
        parcels.resize(slots.end, 0.0);
        let mut left = 1.0;
        if cartons.capacity(main).fitting < 1.0 {
            for (index, line) in self
                .basket
                .lines
                .iter()
                .enumerate()
                .filter(|&(index, _)| cartons.per_load(main, index) == 0.0)
            {
                let share = |slot| {
                    mixed(
                        self.basket.unit_m3[index] as f32 * cartons.capacity(slot).per_m3,
                        cartons.per_load(slot, index),
                    )
                };
                // Units that the main carton refuses go together where they can.
                let price =
                    |slot: usize| share(slot).max(f32::from(parcels[slot] == 0.0) * 0.3) * full_price(slot);
                let holding = slots.clone().filter(|&slot| cartons.per_load(slot, index) > 0.0);
                let Some(slot) = holding.min_by(|&a, &b| price(a).total_cmp(&price(b))) else { return false };
                parcels[slot] += share(slot) * line.units as f32;
            }
            for (slot, parcels) in parcels.iter_mut().enumerate().filter(|(_, parcels)| **parcels > 0.0) {
                *parcels = (*parcels + 0.4).max(1.0);
                left -= *parcels / cartons.capacity(slot).parcels;
            }
        }
        let in_main = left.max(0.0) * cartons.capacity(main).parcels;
        let doubt = (DOUBT * in_main).min(0.5);
        for count in DOUBTS.map(|share| in_main + share * doubt).into_iter().filter(|&count| count > 0.0) {
            let rest = count.fract() / cartons.capacity(main).parcels;
            let takes_rest = |&slot: &usize| {
                let capacity = cartons.capacity(slot);
                rest * capacity.parcels <= 1.0 && rest <= capacity.fitting * 1.0001
            };
            let last =
                slots.clone().filter(takes_rest).min_by(|&a, &b| full_price(a).total_cmp(&full_price(b)));
            parcels[main] += count.trunc() / DOUBTS.len() as f32;
            parcels[last.unwrap_or(main)] += 1.0 / DOUBTS.len() as f32;
        }
        true
    }

    pub(super) fn learn(&mut self, packages: &[Package], prices: &[f64], packed: f64) {
        let expected = f64::from(self.plan(&Taught::new(self, packages, prices), &mut FluidPlan::default()));
        if packed > 0.0 && expected > 0.0 && expected.is_finite() {
            self.lessons += 1.0;
            let rate = (1.0 / self.lessons).max(LEAST_LEARNING_RATE);
            self.stretch = (self.stretch * (1.0 + rate * (packed / expected - 1.0))).clamp(0.5, 4.0);
        }
    }
}

/// Parcels of mixed goods: between what their volume and what their own blocks would take.
#[inline(always)]
fn mixed(by_volume: f32, in_blocks: f32) -> f32 {
    by_volume + UNFILLED * (in_blocks - by_volume)
}

/// The sums that [`Fluid::capacity`] takes, given one over the max load of each line.
#[inline(always)]
pub(super) fn sums(basket: &Basket, per_loads: impl Iterator<Item = f32>) -> (f32, f32, bool) {
    let (mut in_blocks, mut fitting_m3, mut all_fit) = (0.0, 0.0, true);
    for ((line, &unit_m3), per_load) in basket.lines.iter().zip(&basket.unit_m3).zip(per_loads) {
        let units = line.units as i64 as f32;
        in_blocks += units * per_load;
        fitting_m3 += if per_load > 0.0 { units * unit_m3 as f32 } else { 0.0 };
        all_fit &= per_load > 0.0;
    }
    (in_blocks, fitting_m3, all_fit)
}

/// The suite of a lesson, worked out without lanes.
struct Taught<'a> {
    prices: &'a [f64],
    capacities: Vec<Capacity>,
    per_loads: Vec<Vec<f32>>,
}

impl<'a> Taught<'a> {
    fn new(fluid: &Fluid, packages: &[Package], prices: &'a [f64]) -> Self {
        let (mut capacities, mut per_loads) = (Vec::new(), Vec::new());
        for package in packages {
            let per_load = |product: &Product| {
                if package.room.holds_one(product) {
                    1.0 / block_load(product, package.room.sides) as f32
                } else {
                    0.0
                }
            };
            let of_lines: Vec<f32> = fluid.basket.lines.iter().map(|line| per_load(&line.product)).collect();
            let sums = sums(&fluid.basket, of_lines.iter().copied());
            capacities.push(fluid.capacity(&package.room, sums, |goods| package.freight.charge(goods)));
            per_loads.push(of_lines);
        }
        Self { prices, capacities, per_loads }
    }
}

impl Cartons for Taught<'_> {
    fn count(&self) -> usize {
        self.prices.len()
    }

    fn price(&self, slot: usize) -> f32 {
        self.prices[slot] as f32
    }

    fn capacity(&self, slot: usize) -> Capacity {
        self.capacities[slot]
    }

    fn per_load(&self, slot: usize, line: usize) -> f32 {
        self.per_loads[slot][line]
    }
}
