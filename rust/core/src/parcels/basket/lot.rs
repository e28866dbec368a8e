//! A part of an order.

use std::rc::Rc;

use crate::geometry::layout::{bulk, weight_of};
use crate::model::product::SizedLine;
use crate::model::units::Weight;

/// Some units of one of the order's lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LotLine {
    pub line: usize,
    pub units: u64,
}

pub struct Lot {
    /// In the order of their lines, so the hardest first. There is at least one, and none is empty.
    pub lines: Rc<[LotLine]>,
    pub volume: f64,
    pub weight: Weight,
}

impl Lot {
    pub fn new(lines: &[LotLine], order: &[SizedLine]) -> Self {
        let mut lot = Self { lines: lines.into(), volume: 0.0, weight: 0 };
        for &LotLine { line, units } in lines {
            lot.volume += bulk(order[line].product.sides) * units as f64;
            lot.weight = lot.weight.saturating_add(weight_of(&order[line].product, units));
        }
        lot
    }

    pub fn order_lines(&self) -> impl Iterator<Item = usize> {
        self.lines.iter().map(|held| held.line)
    }

    pub fn hardest_line(&self) -> usize {
        self.lines[0].line
    }

    pub fn units(&self) -> u64 {
        self.lines.iter().map(|held| held.units).fold(0, u64::saturating_add)
    }

    /// How many times a part can be taken from this lot.
    pub fn times(&self, part: &Self) -> u64 {
        part.lines.iter().map(|taken| self.units_of(taken.line) / taken.units).min().unwrap_or(0)
    }

    /// What remains once a part is taken so many times.
    pub fn without(&self, part: &Self, times: u64) -> Vec<LotLine> {
        let rest =
            |&LotLine { line, units }: &LotLine| LotLine { line, units: units - part.units_of(line) * times };
        self.lines.iter().map(rest).filter(|held| held.units > 0).collect()
    }

    fn units_of(&self, line: usize) -> u64 {
        let found = self.lines.binary_search_by_key(&line, |held| held.line);
        found.map_or(0, |at| self.lines[at].units)
    }
}

/// One entry for each line, as a lot needs them.
pub fn gathered(lines: impl Iterator<Item = LotLine>) -> Vec<LotLine> {
    let mut lines: Vec<LotLine> = lines.filter(|held| held.units > 0).collect();
    lines.sort_unstable();
    lines.dedup_by(|next, kept| {
        let is_same_line = next.line == kept.line;
        kept.units += if is_same_line { next.units } else { 0 };
        is_same_line
    });
    lines
}
