//! The units of an order that are in no parcel yet.

use super::lot::{Lot, LotLine};
use crate::geometry::layout::{bulk, weight_of};
use crate::model::product::SizedLine;
use crate::model::units::Weight;

/// How many lines a hand has beyond those that fill the parcel, as a choice for its gaps.
const GAP_FILLERS: usize = 96;

pub struct Backlog {
    /// Hardest first.
    left: Vec<LotLine>,
}

impl Backlog {
    pub fn new(lot: &Lot) -> Self {
        Self { left: lot.lines.to_vec() }
    }

    pub fn hardest_line(&self) -> Option<usize> {
        self.left.first().map(|held| held.line)
    }

    /// What to fill the next parcel from: enough of the hardest lines, and an even sample of the rest.
    /// So the work for one parcel does not grow with the order.
    pub fn hand(&self, order: &[SizedLine], mut volume: f64, mut weight: Weight) -> Vec<LotLine> {
        let overflows = |&LotLine { line, units }: &LotLine| {
            let product = order[line].product;
            volume -= bulk(product.sides) * units as f64;
            weight = weight.saturating_sub(weight_of(&product, units));
            volume < 0.0 || weight < 0
        };
        let enough = self.left.iter().position(overflows).map_or(self.left.len(), |last| last + 1);
        let (hardest, rest) = self.left.split_at(enough);
        let sample = rest.iter().step_by(rest.len().div_ceil(GAP_FILLERS).max(1));
        hardest.iter().chain(sample).copied().collect()
    }

    pub fn take(&mut self, part: &Lot, times: u64) {
        for &LotLine { line, units } in part.lines.iter() {
            let at = self.left.partition_point(|held| held.line < line);
            self.left[at].units -= units * times;
            if self.left[at].units == 0 {
                self.left.remove(at);
            }
        }
    }
}
