//! The parcel counts of a suite, fast enough to search with.
//!
//! This is the vector twin of `loading` and `split`, in single floats. Nothing that is reported comes
//! from here: `pricing` works out the final plan exactly.

mod freight;
pub mod groups;
pub(crate) mod lanes;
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
use crate::model::{Split, package::Package};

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
    slots: Vec<Slot>,
    by_rank: Vec<usize>,
    counts: Counts,
    /// During a trial, the slot as it was and the counts as they would be.
    spare: Slot,
    trial_counts: Counts,
    tallies: Tallies,
}

impl<'t> Estimate<'t> {
    pub fn new(table: &'t Table) -> Self {
        Self {
            table,
            slots: Vec::new(),
            by_rank: Vec::new(),
            counts: Counts::default(),
            spare: Slot {
                terms: Terms::default(),
                charges: Default::default(),
                loads: vec![Column::default(); table.blocks()],
            },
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

    /// Takes a whole new suite, each package with its choosing price.
    pub fn set_suite(&mut self, packages: &[Package], prices: &[f64]) {
        self.slots.resize_with(packages.len(), || self.spare.clone());
        for (index, package) in packages.iter().enumerate() {
            self.load_spare(package);
            std::mem::swap(&mut self.slots[index], &mut self.spare);
        }
        self.set_prices(packages, prices);
    }

    /// Plans every order again at new choosing prices. The packages are those already in place.
    pub fn set_prices(&mut self, packages: &[Package], prices: &[f64]) {
        for (index, (package, &price)) in packages.iter().zip(prices).enumerate() {
            self.slots[index].terms = self.terms(package, price);
        }
        self.counts = Counts { parcels: vec![0.0; packages.len()], ..Counts::default() };
        self.tallies.reset(self.table, packages.len());
        self.rank();
        self.recount(None);
        self.keep();
    }

    /// The counts during a trial.
    pub fn trial_counts(&self) -> &Counts {
        &self.trial_counts
    }

    /// Tries another carton in one slot. [`Self::keep`] or [`Self::put_back`] must follow.
    pub fn try_package(&mut self, slot: usize, package: &Package, price: f64) {
        self.load_spare(package);
        self.spare.terms = self.terms(package, price);
        if self.table.weight_grid.is_some() {
            self.tallies.memo.forget();
        }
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

    fn terms(&self, package: &Package, price: f64) -> Terms {
        let rank = match self.table.split {
            Split::Greedy => cubic_metres(package.sides),
            Split::Cheapest => price + package.freight.charge(0),
        };
        Terms { rank: rank as f32, price: price as f32 }
    }

    fn load_spare(&mut self, package: &Package) {
        let table = self.table;
        table.simd.run(LoadsInRoom { table, room: &package.room, loads: &mut self.spare.loads });
        if let Some(grid) = table.weight_grid {
            self.spare.charges.read_off(package, grid);
        }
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
