//! The units of an order that are in no parcel yet.

use super::lot::LotLine;
use crate::geometry::layout::{bulk, weight_of};
use crate::model::product::SizedLine;
use crate::model::units::Weight;

/// How many lines a hand has beyond those that fill the parcel, as a choice for its gaps.
const GAP_FILLERS: usize = 32;

pub struct Backlog {
    /// By line.
    left: Vec<u64>,
    /// The lines with units left, hardest first.
    open: Vec<usize>,
}

impl Backlog {
    pub fn new(lines: &[SizedLine]) -> Self {
        Self { left: lines.iter().map(|line| line.units).collect(), open: (0..lines.len()).collect() }
    }

    pub fn hardest_line(&self) -> Option<usize> {
        self.open.first().copied()
    }

    /// What to fill the next parcel from: enough of the hardest lines, and an even sample of the rest.
    /// So the work for one parcel does not grow with the order.
    pub fn hand(&self, lines: &[SizedLine], mut volume: f64, mut weight: Weight) -> Vec<LotLine> {
        let overflows = |&line: &usize| {
            let (product, units) = (lines[line].product, self.left[line]);
            volume -= bulk(product.sides) * units as f64;
            weight = weight.saturating_sub(weight_of(&product, units));
            volume < 0.0 || weight < 0
        };
        let enough = self.open.iter().position(overflows).map_or(self.open.len(), |last| last + 1);
        let (hardest, rest) = self.open.split_at(enough);
        let sample = rest.iter().step_by(rest.len().div_ceil(GAP_FILLERS).max(1));
        hardest.iter().chain(sample).map(|&line| LotLine { line, units: self.left[line] }).collect()
    }

    pub fn take(&mut self, lines: &[LotLine], times: u64) {
        for &LotLine { line, units } in lines {
            self.left[line] -= units * times;
            if self.left[line] == 0 {
                self.open.remove(self.open.partition_point(|&other| other < line));
            }
        }
    }
}
