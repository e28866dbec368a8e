//! A basket as a fluid: its parcels follow its volume, its weight, and how well each product tiles the carton.
//!
//! It is the one model of a basket that does not pack it. The search uses it for baskets of many parcels, and pricing
//! to forecast the tiers.

use crate::geometry::loading::block_load;
use crate::model::allowance::parcels_for_groups;
use crate::model::demand::Demand;
use crate::model::package::Package;
use crate::model::product::{Product, Room, SizedLine};
use crate::model::units::{Weight, cubic_metres};

/// The share of the gaps around each product's own block that other products do not fill.
const UNFILLED: f32 = 0.45;
/// Each lesson counts for at least this much, since later suites are more like the next.
const LEAST_LEARNING_RATE: f64 = 0.2;
/// A count is known to within this share, so its last parcel is a mean over that range.
const DOUBT: f32 = 0.06;
const DOUBTS: [f32; 4] = [-0.75, -0.25, 0.25, 0.75];
/// Under freight, so many times the parcels are tried too, since lighter ones may escape a fee.
const MORE_PARCELS: [f32; 4] = [1.15, 1.35, 1.6, 2.0];

pub struct Fluid {
    lines: Vec<SizedLine>,
    /// Of one unit of each line.
    unit_m3: Vec<f64>,
    goods_m3: f64,
    weight: f64,
    /// The parcels that its groups call for, in any carton.
    for_groups: f32,
    /// What the packer needs, over what the volume and weight suggest.
    stretch: f64,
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
    pub fn new(demand: &Demand, lines: Vec<SizedLine>) -> Self {
        let unit_m3: Vec<f64> = lines.iter().map(|line| demand.unit_m3(&line.product)).collect();
        let goods_m3 = lines.iter().zip(&unit_m3).map(|(line, m3)| line.units as f64 * m3).sum();
        let weight = lines.iter().map(|line| line.product.weight as f64 * line.units as f64).sum();
        let for_groups = parcels_for_groups(&lines) as f32;
        Self { lines, unit_m3, goods_m3, weight, for_groups, stretch: 1.0, lessons: 0.0 }
    }

    /// From one over the max load of each line, which is 0 where it does not fit. `freight` is by the goods' weight.
    #[inline(always)]
    pub fn capacity(
        &self,
        (room, price): (&Room, f32),
        per_loads: impl Iterator<Item = f32>,
        freight: impl Fn(Weight) -> f64,
    ) -> Capacity {
        let (mut in_blocks, mut fitting_m3, mut all_fit) = (0.0, 0.0, true);
        for ((line, &unit_m3), per_load) in self.lines.iter().zip(&self.unit_m3).zip(per_loads) {
            let units = line.units as i64 as f32;
            in_blocks += units * per_load;
            fitting_m3 += if per_load > 0.0 { units * unit_m3 as f32 } else { 0.0 };
            all_fit &= per_load > 0.0;
        }
        if in_blocks == 0.0 {
            return Capacity { parcels: f32::INFINITY, ..Capacity::default() };
        }
        let per_m3 = 1.0 / cubic_metres(room.sides) as f32;
        let fitting = if all_fit { 1.0 } else { (fitting_m3 / self.goods_m3 as f32).min(0.999) };
        let mut by_volume = mixed(fitting_m3 * per_m3, in_blocks) / fitting;
        if room.fill.is_set() {
            // Parcels of one product may be full, and leave about half a parcel of each.
            let apart = in_blocks + 0.5 * self.lines.len() as f32;
            by_volume = by_volume.max(apart.min(fitting_m3 / room.fill.most_m3() as f32) / fitting);
        }
        let by_weight = ((self.weight / room.max_weight.max(1) as f64) as f32).max(self.for_groups);
        // Parcels differ, so each limit costs something even where the other binds on average.
        let (most, ratio) = (by_volume.max(by_weight), by_volume.min(by_weight) / by_volume.max(by_weight));
        let parcels = self.stretch as f32 * most * (1.0 + 0.06 * (ratio * ratio) * (ratio * ratio));
        let parcels = parcels.max(self.for_groups);
        let with_freight = |parcels: f32| {
            let goods = (self.weight / f64::from(parcels.max(1.0))) as Weight;
            (parcels, freight(goods.min(room.max_weight)) as f32)
        };
        let cost = |(parcels, freight): (f32, f32)| parcels * (price + freight);
        let mut best = with_freight(parcels);
        if best.1 > 0.0 && parcels >= 1.0 {
            for lighter in MORE_PARCELS.map(|factor| with_freight(factor * parcels)) {
                best = if cost(lighter) < cost(best) { lighter } else { best };
            }
        }
        Capacity { parcels: best.0, fitting, freight: best.1, per_m3 }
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
    pub fn around(&self, cartons: &impl Cartons, main: usize, parcels: &mut Vec<f32>) -> bool {
        let slots = 0..cartons.count();
        let full_price = |slot| cartons.price(slot) + cartons.capacity(slot).freight;
        parcels.clear();
        parcels.resize(slots.end, 0.0);
        let mut left = 1.0;
        if cartons.capacity(main).fitting < 1.0 {
            for (index, line) in
                self.lines.iter().enumerate().filter(|&(index, _)| cartons.per_load(main, index) == 0.0)
            {
                let share = |slot| {
                    mixed(
                        self.unit_m3[index] as f32 * cartons.capacity(slot).per_m3,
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

    pub fn measure<'a>(&self, packages: &[Package], prices: &'a [f64]) -> Measured<'a> {
        let (mut capacities, mut per_loads) = (Vec::new(), Vec::new());
        for (Package { room, freight, .. }, &price) in packages.iter().zip(prices) {
            let per_load = |product: &Product| {
                if room.holds_one(product) { 1.0 / block_load(product, room.sides) as f32 } else { 0.0 }
            };
            let of_lines: Vec<f32> = self.lines.iter().map(|line| per_load(&line.product)).collect();
            capacities.push(
                self.capacity((room, price as f32), of_lines.iter().copied(), |goods| freight.charge(goods)),
            );
            per_loads.push(of_lines);
        }
        Measured { prices, capacities, per_loads }
    }

    /// The cartons that take some of it, by what whole parcels of each would cost.
    pub fn likeliest_mains(&self, cartons: &impl Cartons) -> Vec<usize> {
        let price = |slot| {
            (cartons.price(slot) + cartons.capacity(slot).freight) * cartons.capacity(slot).parcels.ceil()
        };
        let mut mains: Vec<usize> =
            (0..cartons.count()).filter(|&slot| cartons.capacity(slot).parcels.is_finite()).collect();
        mains.sort_by(|&a, &b| price(a).total_cmp(&price(b)));
        mains
    }

    /// Moves its fill toward the one at which it would have cost what it did when `packed`.
    pub fn learn(&mut self, packages: &[Package], prices: &[f64], packed: f64) {
        let expected = f64::from(self.plan(&self.measure(packages, prices), &mut FluidPlan::default()));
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

/// Some packages as a fluid finds them, worked out without lanes.
pub struct Measured<'a> {
    prices: &'a [f64],
    capacities: Vec<Capacity>,
    per_loads: Vec<Vec<f32>>,
}

impl Measured<'_> {
    /// Of a full parcel.
    pub fn freight(&self, package: usize) -> f64 {
        self.capacities[package].freight.into()
    }
}

impl Cartons for Measured<'_> {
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
