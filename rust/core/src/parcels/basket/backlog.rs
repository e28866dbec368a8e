//! The units of an order that are in no parcel yet.

use super::lot::LotLine;
use crate::geometry::layout::{bulk, weight_of};
use crate::model::product::SizedLine;
use crate::model::units::Weight;

/// How many items a hand has beyond those that fill the parcel, as a choice for its gaps.
const GAP_FILLERS: usize = 32;

pub struct Backlog {
    /// By item.
    left: Vec<u64>,
    /// The items with units left, hardest first.
    open: Vec<usize>,
}

impl Backlog {
    pub fn new(items: &[SizedLine]) -> Self {
        Self { left: items.iter().map(|item| item.units).collect(), open: (0..items.len()).collect() }
    }

    pub fn hardest_item(&self) -> Option<usize> {
        self.open.first().copied()
    }

    /// What to fill the next parcel from: enough of the hardest items, and an even sample of the rest.
    /// So the work for one parcel does not grow with the order.
    pub fn hand(&self, items: &[SizedLine], mut volume: f64, mut weight: Weight) -> Vec<LotLine> {
        let overflows = |&item: &usize| {
            let (product, units) = (items[item].product, self.left[item]);
            volume -= bulk(product.sides) * units as f64;
            weight = weight.saturating_sub(weight_of(&product, units));
            volume < 0.0 || weight < 0
        };
        let enough = self.open.iter().position(overflows).map_or(self.open.len(), |last| last + 1);
        let (hardest, rest) = self.open.split_at(enough);
        let sample = rest.iter().step_by(rest.len().div_ceil(GAP_FILLERS).max(1));
        hardest.iter().chain(sample).map(|&item| LotLine { item, units: self.left[item] }).collect()
    }

    pub fn take(&mut self, portions: &[LotLine], times: u64) {
        for &LotLine { item, units } in portions {
            self.left[item] -= units * times;
            if self.left[item] == 0 {
                self.open.remove(self.open.partition_point(|&other| other < item));
            }
        }
    }
}
