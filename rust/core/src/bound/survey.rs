//! The last step: a gain that no designed carton exceeds, by branch and bound over cells.
//!
//! Each size lies in a cell whose ceiling is counted, however early the work ends.

use rayon::prelude::*;

use crate::model::Carton;
use crate::model::units::Sides;

use super::cells::{Cell, Designs, NARROW};
use super::curve::Curve;
use super::gain::Reckoner;
use super::meter::Meter;
use super::offer::Offer;
use super::valuation::{Undecided, Valuation};

/// Cells are worked on in batches of a fixed size, so that the threads do not change the answer.
const BATCH: usize = 64;
/// Patches differ widely, so one may take this many times its even share of the work that is left.
const SHARES_FOR_A_PATCH: u64 = 8;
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
}

#[derive(Default)]
pub struct Findings {
    /// No carton that was surveyed gains more, unless this is 0.
    pub ceiling: f64,
    /// With their gains.
    pub leaves: Vec<(f64, Leaf)>,
    /// Whether some cell was left for want of work or time.
    pub is_unfinished: bool,
    /// Whether some leaf is a cell.
    pub is_coarse: bool,
    pub work: u64,
}

impl Survey<'_> {
    /// Surveys all sizes, in about this much work at most.
    pub fn run(&self, meter: &mut Meter, work: u64) -> Findings {
        let (start, mut findings) = (meter.work, Findings::default());
        let patches = self.divide(meter, start.saturating_add(work / 2), &mut findings);
        let mut left = patches.len() as u64;
        // The lowest need the least work, and leave the rest of their share to the others.
        for batch in patches.rchunks(BATCH) {
            let share = work.saturating_sub(meter.work - start) / left;
            let allowed = share.saturating_mul(SHARES_FOR_A_PATCH);
            let search = |patch: &Patch| self.search(&patch.cell, patch.ceiling, meter, allowed);
            for found in batch.par_iter().with_max_len(1).map(search).collect::<Vec<_>>() {
                findings.ceiling = findings.ceiling.max(found.ceiling);
                findings.leaves.extend(found.leaves.into_iter().rev().take(LEAVES_OF_A_PATCH));
                findings.is_unfinished |= found.is_unfinished;
                findings.is_coarse |= found.is_coarse;
                meter.work += found.work;
            }
            left -= batch.len() as u64;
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

    /// Searches one cell with a known ceiling, depth first. Each leaf is better than the one before.
    pub fn search(&self, cell: &Cell, ceiling: f64, meter: &Meter, allowed: u64) -> Findings {
        let (reckoner, found) = (Reckoner::new(self.values), Findings::default());
        let mut descent = Descent { survey: *self, meter, allowed, reckoner, found };
        if let Some(offer) = self.designs.offer(cell) {
            descent.descend(cell, &offer, ceiling, &self.values.everything, None);
        }
        Findings { work: descent.reckoner.work, ..descent.found }
    }
}

struct Half<'a> {
    cell: Cell,
    offer: (Offer<'a>, Sides),
    ceiling: f64,
    curve: Curve,
}

struct Descent<'a> {
    survey: Survey<'a>,
    meter: &'a Meter<'a>,
    allowed: u64,
    reckoner: Reckoner<'a>,
    found: Findings,
}

impl Descent<'_> {
    /// `curve` has all orders' hinges for the cell's largest room, and spans its prices.
    fn descend(
        &mut self,
        cell: &Cell,
        (offer, cheapest): &(Offer, Sides),
        ceiling: f64,
        among: &Undecided,
        curve: Option<&Curve>,
    ) {
        let Survey { designs, resolution, bar, .. } = self.survey;
        if ceiling <= bar {
            return self.leave(ceiling, None);
        }
        let carton = Leaf::Carton(Carton::plain(*cheapest));
        let Some(halves) = designs.halves(cell) else { return self.leave(ceiling, Some(carton)) };
        if cell.is_within(resolution) {
            self.found.is_coarse = true;
            return self.leave(ceiling, Some(Leaf::Cell(*cell)));
        }
        if self.reckoner.work >= self.allowed || self.meter.is_up() {
            self.found.is_unfinished = true;
            return self.leave(ceiling, None);
        }
        let dearest = cell.is_within(NARROW).then(|| designs.dearest(cell, offer));
        let among = self.reckoner.narrowed(among, offer, dearest);
        if among.is_empty() {
            return self.leave(ceiling, Some(carton));
        }
        // The upper half has the same largest room. So it differs only in price, unless weight counts.
        let inherited = curve.filter(|_| !designs.weighs_cartons());
        let mut appraise = |cell: Cell, curve: Option<&Curve>| {
            let offer = designs.offer(&cell)?;
            let curve = curve.cloned().unwrap_or_else(|| self.reckoner.curve(&among, &offer.0));
            Some(Half { cell, ceiling: curve.best_gain(&offer.0).min(ceiling), offer, curve })
        };
        let mut halves = [&appraise(halves[0], None), &appraise(halves[1], inherited)];
        if halves[1].as_ref().map(|half| half.ceiling) > halves[0].as_ref().map(|half| half.ceiling) {
            halves.swap(0, 1);
        }
        for half in halves.into_iter().flatten() {
            self.descend(&half.cell, &half.offer, half.ceiling, &among, dearest.map(|_| &half.curve));
        }
    }

    /// The only way out of a cell.
    fn leave(&mut self, ceiling: f64, leaf: Option<Leaf>) {
        self.found.ceiling = self.found.ceiling.max(ceiling);
        if let Some(leaf) = leaf {
            self.found.leaves.push((ceiling, leaf));
            self.survey.bar = ceiling + self.survey.slack;
        }
    }
}
