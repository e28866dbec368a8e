//! The running record behind the parcel counts.

use super::lanes::{Column, WIDTH};
use super::memo::Memo;
use super::plans::Offer;
use super::table::Table;

/// The cartons of a block of single units, and their extra costs.
#[derive(Clone, Copy, Default)]
pub struct Singles {
    pub slot: Column,
    pub extra: Column,
}

/// What each of the goods adds to the counts, and what a trial would change.
///
/// A *tally* is `width` columns that hold each slot's parcels, then the orders unboxed, then the extra cost.
#[derive(Default)]
pub struct Tallies {
    pub width: usize,
    pub by_group: Vec<Column>,
    pub singles: Vec<Singles>,
    pub memo: Memo,
    pub work: u64,

    /// The trial's change, as a tally for the products and as a column for each entry for the singles.
    pub change: Vec<Column>,
    pub change_in_singles: Vec<Column>,
    /// Products, each with the place of its new tally in the memo.
    pub new_tallies: Vec<(usize, usize)>,
    pub new_singles: Vec<(usize, Singles)>,
    pub offers: Vec<Offer>,
    /// For each offer, lane by lane.
    pub parcels: Vec<Column>,
    /// Blocks, each with the lanes to look at again.
    pub affected: Vec<(usize, u16)>,
}

impl Tallies {
    /// Empties the tallies for a suite of this many cartons.
    pub fn reset(&mut self, table: &Table, slots: usize) {
        let products = table.split_blocks() * WIDTH;
        self.width = (slots + 2).div_ceil(WIDTH);
        self.by_group.clear();
        self.by_group.resize(products * self.width, Column::default());
        let nowhere = Singles { slot: Column([-1.0; WIDTH]), extra: Column::default() };
        self.singles.clear();
        self.singles.resize(table.singles.len(), nowhere);
        self.change.resize(self.width, Column::default());
        self.change_in_singles.resize(slots + 2, Column::default());
        self.offers.resize(slots + 1, Offer::default());
        self.parcels.resize(slots, Column::default());
        self.memo.reset(products);
    }

    /// The trial's change in one entry of the tally.
    pub fn change(&self, entry: usize) -> f64 {
        let in_singles = if self.new_singles.is_empty() { 0.0 } else { self.change_in_singles[entry].sum() };
        f64::from(self.change[entry / WIDTH].0[entry % WIDTH] + in_singles)
    }

    pub fn keep_trial(&mut self) {
        for &(product, place) in &self.new_tallies {
            for column in 0..self.width {
                self.by_group[product * self.width + column] = self.memo.tallies[place + column];
            }
        }
        for &(block, singles) in &self.new_singles {
            self.singles[block] = singles;
        }
    }
}
