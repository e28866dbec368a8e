//! The last step: a gain that no designed carton exceeds, by branch and bound over cells.
//!
//! Each size lies in a cell whose ceiling is counted, however early the work ends.

use std::collections::VecDeque;

use rayon::prelude::*;

use crate::model::Carton;

use super::cells::{Cell, Designs, NARROW};
use super::gain::Reckoner;
use super::meter::Meter;
use super::valuation::Valuation;

/// Cells are worked on in batches of a fixed size, so that the threads do not change the answer.
const BATCH: usize = 32;
/// One patch may take this share of the work, before it is put off until the bar is higher.
const FOR_A_PATCH: f64 = 0.08;
const LEAVES_OF_A_PATCH: usize = 2;

/// Where a search ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Leaf {
    Carton(Carton),
    /// A cell that is within the resolution. It stands for a carton a little better than any in it.
    Cell(Cell),
}

/// A part of the sizes that one thread searches.
struct Patch {
    cell: Cell,
    /// No carton in it gains more.
    ceiling: f64,
}

#[derive(Clone, Copy)]
pub struct Survey<'a> {
    pub values: &'a Valuation<'a>,
    pub designs: &'a Designs<'a>,
    /// A cell is not halved once its sides vary by no more than this share.
    pub resolution: f64,
    /// Nor if its ceiling is no higher than this,
    pub bar: f64,
    /// or no more than this above a leaf in the same patch.
    pub slack: f64,
    /// What the bar is raised by when the work would not be enough. That costs less than leaving wide cells.
    pub raise: f64,
}

#[derive(Default)]
pub struct Findings {
    /// No carton that was surveyed gains more, unless this is 0.
    pub ceiling: f64,
    /// With their gains.
    pub leaves: Vec<(f64, Leaf)>,
    /// Whether the ceiling is higher for want of work or time.
    pub is_unfinished: bool,
    /// Whether some leaf is a cell.
    pub is_coarse: bool,
    pub work: u64,
}

impl Survey<'_> {
    /// Surveys all sizes, in about this much work at most.
    pub fn run(mut self, meter: &mut Meter, work: u64) -> Findings {
        let (start, mut findings) = (meter.work, Findings::default());
        let patches = self.divide(meter, start.saturating_add(work / 2), &mut findings);
        // Each batch has patches of all heights, so that it foretells the work of the others.
        let batches = patches.len().div_ceil(BATCH);
        let mut queue: VecDeque<&Patch> =
            (0..batches).flat_map(|first| patches[first..].iter().step_by(batches)).collect();
        let (mut searched, mut spent) = (0, 0);
        while !queue.is_empty() {
            let is_over = meter.is_up() || (meter.work - start) as f64 > 1.2 * work as f64;
            let allowed = if is_over { 0 } else { (FOR_A_PATCH * work as f64) as u64 };
            let batch: Vec<&Patch> = queue.drain(..BATCH.min(queue.len())).collect();
            let search = |patch: &&Patch| self.search(&patch.cell, patch.ceiling, meter, allowed);
            let (all_found, mut is_behind): (Vec<Findings>, _) =
                (batch.par_iter().with_max_len(1).map(search).collect(), false);
            for (patch, found) in batch.into_iter().zip(all_found) {
                (meter.work, spent, searched) = (meter.work + found.work, spent + found.work, searched + 1);
                findings.leaves.extend(found.leaves.into_iter().rev().take(LEAVES_OF_A_PATCH));
                findings.is_coarse |= found.is_coarse;
                is_behind |= found.is_unfinished;
                if found.is_unfinished && allowed > 0 {
                    queue.push_back(patch);
                } else {
                    findings.ceiling = findings.ceiling.max(found.ceiling);
                }
            }
            let needed = spent as f64 / searched as f64 * queue.len() as f64;
            if is_behind || needed > work.saturating_sub(meter.work - start) as f64 {
                (self.bar, self.raise) = (self.bar.max(findings.ceiling) + self.raise, 1.5 * self.raise);
                (searched, spent, findings.is_unfinished) = (0, 0, true);
            }
        }
        Findings { work: meter.work - start, ..findings }
    }

    /// Halves cells until they are narrow, highest ceiling first, and returns those above the bar in that order.
    fn divide(&self, meter: &mut Meter, until: u64, findings: &mut Findings) -> Vec<Patch> {
        let highest_first =
            |patches: &mut Vec<Patch>| patches.sort_by(|a, b| b.ceiling.total_cmp(&a.ceiling));
        let (mut wide, mut narrow) =
            (vec![Patch { cell: self.designs.whole(), ceiling: f64::INFINITY }], Vec::new());
        while !wide.is_empty() && meter.work < until && !meter.is_up() {
            let batch: Vec<Patch> = wide.drain(..BATCH.min(wide.len())).collect();
            for (halves, work) in batch.par_iter().map(|patch| self.halved(patch)).collect::<Vec<_>>() {
                meter.work += work;
                for half in halves {
                    if half.ceiling <= self.bar {
                        findings.ceiling = findings.ceiling.max(half.ceiling);
                    } else if half.cell.is_within(NARROW.max(self.resolution)) {
                        narrow.push(half);
                    } else {
                        wide.push(half);
                    }
                }
            }
            highest_first(&mut wide);
        }
        narrow.extend(wide);
        highest_first(&mut narrow);
        narrow
    }

    fn halved(&self, patch: &Patch) -> (Vec<Patch>, u64) {
        let mut reckoner = Reckoner::new(self.values);
        let cells = self.designs.halves(&patch.cell).map_or_else(|| vec![patch.cell], Vec::from);
        let halves = cells.into_iter().filter_map(|cell| {
            let (offer, _) = self.designs.offer(&cell)?;
            let gain = reckoner.curve(&self.values.everything, &offer).best_gain(&offer);
            Some(Patch { cell, ceiling: gain.min(patch.ceiling) })
        });
        (halves.collect(), reckoner.work)
    }
}
