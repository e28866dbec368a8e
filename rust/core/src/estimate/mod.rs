//! The parcel counts of a suite, fast enough to search with.
//!
//! This is the vector twin of `loading` and `split`, in single floats. Nothing that is reported comes
//! from here: `pricing` works out the final plan exactly.

pub mod groups;
mod lanes;
mod loads;
mod memo;
mod plans;
mod recount;
pub mod sample;
pub mod table;
mod tallies;

pub use lanes::Simd;

use crate::model::Loading;
use crate::model::product::Product;
use crate::model::units::cubic_metres;
use crate::model::{Carton, Model, Split};

use lanes::{Column, WIDTH};
use loads::LoadsInRoom;
use plans::Terms;
use recount::{Change, Recount, Slot};
use table::Table;
use tallies::Tallies;

const WORK_PER_TRIAL: u64 = 700;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Counts {
    /// For each carton.
    pub parcels: Vec<f64>,
    /// Orders that no carton takes.
    pub unboxed: f64,
    /// Freight and custom cartons.
    pub extra: f64,
}

/// A suite with the plan of every order. One carton at a time can be tried out, then kept or put back.
pub struct Estimate<'t> {
    table: &'t Table,
    model: &'t Model,
    slots: Vec<Slot>,
    by_rank: Vec<usize>,
    counts: Counts,
    /// During a trial, the slot as it was and the counts as they would be.
    spare: Slot,
    trial_counts: Counts,
    tallies: Tallies,
}

impl<'t> Estimate<'t> {
    pub fn new(table: &'t Table, model: &'t Model) -> Self {
        Self {
            table,
            model,
            slots: Vec::new(),
            by_rank: Vec::new(),
            counts: Counts::default(),
            spare: Slot { terms: Terms::default(), loads: vec![Column::default(); table.blocks()] },
            trial_counts: Counts::default(),
            tallies: Tallies::default(),
        }
    }

    pub fn counts(&self) -> &Counts {
        &self.counts
    }

    /// The work done so far, in about nanoseconds. It is the same on every machine.
    pub fn work(&self) -> u64 {
        self.tallies.work
    }

    /// Takes a whole new suite, each carton with its choosing price.
    pub fn set_suite(&mut self, cartons: &[Carton], prices: &[f64]) {
        self.slots.resize_with(cartons.len(), || self.spare.clone());
        for (index, carton) in cartons.iter().enumerate() {
            self.load_spare(carton);
            std::mem::swap(&mut self.slots[index], &mut self.spare);
        }
        self.set_prices(cartons, prices);
    }

    /// Plans every order again at new choosing prices. The cartons are those already in place.
    pub fn set_prices(&mut self, cartons: &[Carton], prices: &[f64]) {
        for (index, (carton, &price)) in cartons.iter().zip(prices).enumerate() {
            self.slots[index].terms = self.terms(carton, price);
        }
        self.counts = Counts { parcels: vec![0.0; cartons.len()], ..Counts::default() };
        self.tallies.reset(self.table, cartons.len());
        self.rank();
        self.recount(None);
        self.keep();
    }

    /// The counts during a trial.
    pub fn trial_counts(&self) -> &Counts {
        &self.trial_counts
    }

    /// Tries another carton in one slot. [`Self::keep`] or [`Self::put_back`] must follow.
    pub fn try_carton(&mut self, slot: usize, carton: &Carton, price: f64) {
        self.load_spare(carton);
        self.spare.terms = self.terms(carton, price);
        self.tallies.memo.focus_on(slot, self.spare.terms);
        self.swap_spare(slot);
        self.recount(Some(slot));
    }

    pub fn keep(&mut self) {
        self.tallies.keep_trial();
        std::mem::swap(&mut self.counts, &mut self.trial_counts);
    }

    pub fn put_back(&mut self, slot: usize) {
        self.swap_spare(slot);
    }

    /// One unit of each of the goods that fit no carton.
    pub fn unfitting(&self) -> impl Iterator<Item = Product> + '_ {
        let fits =
            |index: usize| self.slots.iter().any(|slot| slot.loads[index / WIDTH].0[index % WIDTH] > 0.0);
        self.table.units.iter().enumerate().filter_map(move |(index, unit)| unit.filter(|_| !fits(index)))
    }

    fn terms(&self, carton: &Carton, price: f64) -> Terms {
        let costs = &self.model.costs;
        let tare = costs.tare(carton);
        let steps = |weight| self.table.charges.as_ref().map_or(0.0, |charges| charges.steps(weight) as f32);
        let rank = match self.table.split {
            Split::Greedy => cubic_metres(carton.sides),
            Split::Cheapest => price + costs.freight_for(tare, 0),
        };
        Terms {
            rank: rank as f32,
            price: price as f32,
            board_steps: steps(tare.board),
            dimensional_steps: steps(tare.dimensional),
        }
    }

    fn load_spare(&mut self, carton: &Carton) {
        let table = self.table;
        table.simd.run(LoadsInRoom { table, room: &self.model.room(carton), loads: &mut self.spare.loads });
        let per_stackable = if table.loading == Loading::Dense { 260 } else { 22 };
        let shares: usize = table.baskets.iter().map(Vec::len).sum();
        self.tallies.work +=
            (table.stackables.len() * per_stackable + (shares + table.singles.len()) * 9) as u64;
    }

    fn swap_spare(&mut self, slot: usize) {
        std::mem::swap(&mut self.slots[slot], &mut self.spare);
        if self.slots[slot].terms.rank != self.spare.terms.rank {
            self.rank();
        }
    }

    fn rank(&mut self) {
        self.by_rank.clear();
        self.by_rank.extend(0..self.slots.len());
        self.by_rank.sort_by(|&a, &b| self.slots[a].terms.rank.total_cmp(&self.slots[b].terms.rank));
    }

    fn recount(&mut self, changed: Option<usize>) {
        let Self { table, slots, by_rank, tallies, spare, counts, trial_counts, .. } = self;
        let change = changed.map(|slot| Change { slot, before: spare });
        table.simd.run(Recount { table, slots, by_rank, change, tallies });
        tallies.work += WORK_PER_TRIAL;
        trial_counts.parcels.clear();
        trial_counts
            .parcels
            .extend(counts.parcels.iter().enumerate().map(|(slot, n)| n + tallies.change(slot)));
        trial_counts.unboxed = counts.unboxed + tallies.change(slots.len());
        trial_counts.extra = counts.extra + tallies.change(slots.len() + 1);
    }
}
