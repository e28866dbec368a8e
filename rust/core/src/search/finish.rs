//! From estimated suites to one exact answer.

use rand::RngExt;
use rayon::prelude::*;

use crate::model::demand::Demand;
use crate::model::units::volume;
use crate::model::{Carton, Model};
use crate::pricing::{Shipment, price};
use crate::watch::Watch;

use super::allowed::{Origin, Pick};
use super::candidate::Candidate;
use super::clock::Clock;
use super::level::SearchLevel;
use super::{Random, SearchSettings};

/// How much exact pricing a default run can afford, in lines of distinct orders.
const LINES_FOR_CANDIDATES: f64 = 50_000.0;
const LINES_INSTEAD_OF_SEARCH: f64 = 1_000_000.0;
const MOST_SUITES_INSTEAD_OF_SEARCH: usize = 20_000;
const LINES_FOR_POLISH: f64 = 8_000.0;
const LINES_AFTER_A_STOP: f64 = 40_000.0;
const FEWEST_POLISH_TRIALS: usize = 60;
/// A basket's unit takes about as long to price as this many plain lines.
const LINES_PER_PACKED_UNIT: f64 = 6.0;

pub type Settled = (Vec<Pick>, Shipment);

/// Lists a suite in its final order, without the cartons that no order uses, and prices it.
pub fn settle(model: &Model, demand: &Demand, mut picks: Vec<Pick>, watch: &Watch) -> Settled {
    picks.sort_by_key(|pick| {
        let size = (pick.origin == Origin::Designed).then(|| (volume(pick.carton.sides), pick.carton.sides));
        (pick.origin, size)
    });
    picks.dedup();
    loop {
        let cartons: Vec<Carton> = picks.iter().map(|pick| pick.carton).collect();
        let shipment = price(model, demand, &cartons, watch);
        let mut usages = shipment.bill.usages.iter();
        picks.retain(|pick| usages.next().is_some_and(|usage| usage.parcels > 0.0) || pick.is_kept());
        // A shorter suite is priced afresh, so that evaluating the answer gives the same total.
        if picks.len() == cartons.len() {
            return (picks, shipment);
        }
    }
}

/// Spends a run's budget for exact pricing.
pub struct Finish<'a> {
    model: &'a Model,
    demand: &'a Demand,
    settings: &'a SearchSettings,
    clock: &'a Clock<'a>,
    /// What one suite takes to price.
    lines: f64,
    effort: f64,
}

impl<'a> Finish<'a> {
    pub fn new(
        model: &'a Model,
        demand: &'a Demand,
        settings: &'a SearchSettings,
        clock: &'a Clock<'a>,
    ) -> Self {
        let lines_of = |kind: usize| match demand.lines(kind) {
            lines @ [_, _, ..] if model.rules.mix_products => {
                LINES_PER_PACKED_UNIT * lines.iter().map(|line| f64::from(line.units.min(20))).sum::<f64>()
            }
            lines => lines.len() as f64,
        };
        let lines = 4.0 + demand.kinds().map(lines_of).sum::<f64>();
        let effort = settings.time_limit.map_or(settings.effort, |seconds| (seconds / 8.0).min(1.0));
        Self { model, demand, settings, clock, lines, effort }
    }

    fn affordable(&self, lines: f64) -> usize {
        (self.effort * lines / self.lines) as usize
    }

    /// After a stop, a long history gets a valid plan at once, and a short one still gets its best.
    pub fn settle(&self, picks: Vec<Pick>) -> Settled {
        let unstoppable = Watch::default();
        settle(
            self.model,
            self.demand,
            picks,
            if self.lines <= LINES_AFTER_A_STOP { &unstoppable } else { self.clock.watch },
        )
    }

    /// How many suites could be priced exactly instead of searching at all.
    pub fn suites_in_reach(&self) -> usize {
        self.affordable(LINES_INSTEAD_OF_SEARCH).min(MOST_SUITES_INSTEAD_OF_SEARCH)
    }

    /// The best of one or more suites; the earliest on a tie. If stopped, the best of those priced.
    pub fn best_of(&self, suites: Vec<Vec<Pick>>) -> Settled {
        let wanted = suites
            .into_par_iter()
            .enumerate()
            .filter(|&(index, _)| index == 0 || !self.clock.watch.is_stopped());
        let rank = |(_, shipment): &Settled| (shipment.skipped_orders, shipment.bill.total());
        let better = |a: Settled, b: Settled| if rank(&b) < rank(&a) { b } else { a };
        wanted.map(|(_, picks)| self.settle(picks)).reduce_with(better).expect("there is a suite")
    }

    /// Prices the most promising suites exactly, unless the best is `priced` already. Where that is quick, it
    /// goes on to try their neighbours: with few orders, the estimate's smooth tiers are at their least true.
    pub fn choose(
        &self,
        level: &SearchLevel,
        candidates: &[Candidate],
        priced: Option<Settled>,
        random: &mut Random,
    ) -> Settled {
        let mut suites: Vec<Vec<Pick>> = candidates.iter().map(Candidate::picks).collect();
        suites.dedup();
        suites.truncate(self.affordable(LINES_FOR_CANDIDATES).max(1));
        let mut best = priced.unwrap_or_else(|| self.best_of(suites));

        let trials = Some(self.affordable(LINES_FOR_POLISH)).filter(|&trials| trials >= FEWEST_POLISH_TRIALS);
        for _ in (0..trials.unwrap_or(0)).take_while(|_| !self.clock.watch.is_stopped()) {
            let mut picks = best.0.clone();
            for _ in 0..random.random_range(1..=2) {
                let slot =
                    random.random_range(level.allowed.kept.len()..self.settings.k.min(picks.len() + 1));
                let old = (slot < picks.len()).then(|| picks.swap_remove(slot));

                picks.extend(match (old, random.random_range(0..10)) {
                    (Some(_), 0) => None,
                    (Some(old), 1..=6) => level.moves.nearby(&old, 0.5, random),
                    _ => level.fresh_pick(random),
                });
            }
            let other = self.settle(picks);
            if other.1.beats(&best.1) {
                best = other;
            }
        }
        best
    }
}
