//! Prices the baskets exactly in the suites that look best, and lets the estimate learn from their plans.

use crate::estimate::baskets::Baskets;
use crate::model::demand::Demand;
use crate::model::product::Room;
use crate::model::{Carton, Model};
use crate::pricing::price;

use super::candidate::Candidate;
use super::clock::Clock;
use super::finish::{Settled, settle};

/// What a default run spends on lessons, in about nanoseconds of one core.
const FULL_WORK: f64 = 11e9;
/// Lessons are given on the whole history if its baskets have this share of the cost, and none is left out.
const SHARE_FOR_WHOLE: f64 = 0.4;

pub struct Teacher<'a> {
    model: &'a Model,
    demand: &'a Demand,
    /// The baskets alone, where lessons are not given on the whole history.
    sample: Option<Demand>,
    /// The share of the cost that baskets have, roughly.
    pub basket_share: f64,
    largest: Room,
    clock: Clock<'a>,
    budget: f64,
    spent: f64,
    /// The work and the seconds of the last lesson.
    last: (f64, f64),
    taught: Vec<Vec<Carton>>,
    /// The cheapest suite so far, if lessons are given on the whole history.
    pub best: Option<(Candidate, Settled)>,
}

impl<'a> Teacher<'a> {
    pub fn new(
        model: &'a Model,
        demand: &'a Demand,
        baskets: &Baskets,
        share: f64,
        largest: Room,
        effort: f64,
        clock: Clock<'a>,
    ) -> Self {
        let is_whole = baskets.is_empty() || (baskets.are_all && share >= SHARE_FOR_WHOLE);
        Self {
            model,
            demand,
            sample: (!is_whole).then(|| baskets.as_demand(demand)),
            basket_share: share,
            largest,
            clock,
            budget: effort * share * FULL_WORK,
            spent: 0.0,
            last: (0.0, 0.0),
            taught: Vec::new(),
            best: None,
        }
    }

    /// Whether one more lesson stays within this share of the work and of the time.
    pub fn can_afford(&self, share: f64) -> bool {
        match self.clock.until(share).seconds_left() {
            _ if self.clock.watch.is_stopped() => false,
            Some(seconds) => self.last.1 < seconds,
            None => self.spent + self.last.0 <= share * self.budget,
        }
    }

    pub fn share_gone(&self) -> f64 {
        self.clock.share_gone().unwrap_or(self.spent / self.budget).min(1.0)
    }

    pub fn is_new(&self, candidate: &Candidate) -> bool {
        !self.taught.contains(&sorted_cartons(candidate))
    }

    pub fn teach(&mut self, baskets: &mut Baskets, candidate: &Candidate) {
        let (model, watch, started) = (self.model, self.clock.watch, self.clock.seconds());
        self.taught.push(sorted_cartons(candidate));
        let work = if let Some(sample) = &self.sample {
            // The sample alone reaches no tier, so each carton is given the price at which it is chosen.
            let mut unstocked = model.clone();
            unstocked.costs.per_size = 0.0;
            let cartons = candidate.at_choosing_prices(model);
            let shipment = price(&unstocked, sample, &cartons, watch);
            baskets.learn(model, &self.largest, &cartons, &shipment, sample, |basket| basket.place);
            shipment.work
        } else {
            let (picks, shipment) = settle(model, self.demand, candidate.picks(), watch);
            let cartons: Vec<Carton> = picks.iter().map(|pick| pick.carton).collect();
            baskets.learn(model, &self.largest, &cartons, &shipment, self.demand, |basket| basket.kind);
            let work = shipment.work;
            // A pricing that was cut short is valid, but not what `evaluate` would give.
            if !watch.is_stopped() && self.best.as_ref().is_none_or(|(_, best)| shipment.beats(&best.1)) {
                self.best = Some((candidate.clone(), (picks, shipment)));
            }
            work
        };
        self.last = (work as f64, self.clock.seconds() - started);
        self.spent += self.last.0;
    }
}

fn sorted_cartons(candidate: &Candidate) -> Vec<Carton> {
    let mut cartons = candidate.cartons();
    cartons.sort_by_key(|carton| carton.sides);
    cartons
}
