//! A cost that no suite can go below. `docs/bound.md` has the argument.

mod baskets;
mod cells;
mod climb;
mod curve;
mod descent;
mod fitting;
mod floor;
mod gain;
mod hinges;
mod meter;
mod offer;
mod orders;
mod packed;
mod pool;
mod question;
mod reach;
mod schedule;
mod shelves;
mod survey;
#[cfg(test)]
mod tests;
mod valuation;
mod weighed;
mod work;
mod worths;

use std::time::Instant;

use crate::estimate::Simd;
use crate::model::demand::Demand;
use crate::model::{Carton, Loading, Model, Split};
use crate::watch::Watch;

use cells::Designs;
use climb::Climb;
use meter::Meter;
use question::Question;
use schedule::ProofSchedule;

/// Without a time limit a proof may take the work of appraising this many cartons, within these limits.
const APPRAISALS: f64 = 8e4;
const ALLOWANCES: [f64; 2] = [6e10, 6e11];
const STEPS_IN_A_ROUND: usize = 50;

/// Which suites the bound is about.
#[derive(Clone, Debug)]
pub struct BoundSettings {
    /// The most cartons, kept ones included.
    pub k: usize,
    pub keep: Vec<Carton>,
    /// None for designed sizes.
    pub catalog: Option<Vec<Carton>>,
    /// A suite that ships every order. Its cartons count as allowed, whatever the limits say.
    pub suite: Vec<Carton>,
    /// What that suite costs. It only tells how close is close enough.
    pub cost: f64,
    /// Seconds. It replaces the allowance of work.
    pub time_limit: Option<f64>,
    pub simd: Simd,
}

/// A way in which the bound allows more than the model does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relaxation {
    Baskets,
    Dense,
    LargeQuantities,
    Greedy,
}

#[derive(Clone, Debug)]
pub struct Bound {
    /// No allowed suite ships the demand for less.
    pub cost: f64,
    pub relaxations: Vec<Relaxation>,
    /// Whether it was stopped, or ran out of time or work.
    pub cut_short: bool,
}

/// Proves a bound on the current thread pool. Stopped at any time, it returns the best that it has proved.
pub fn bound(model: &Model, demand: &Demand, settings: &BoundSettings, watch: &Watch) -> Bound {
    let start = Instant::now();
    let model = &within_reach(model, demand);
    let question = Question::new(model, demand, settings);
    let allowance = (APPRAISALS * question.work_for_a_carton()).clamp(ALLOWANCES[0], ALLOWANCES[1]);
    let meter = Meter::new(watch, start, settings.time_limit, allowance);
    let relaxations = relaxations(&question);
    if question.orders.rows.is_empty() || settings.cost <= 0.0 {
        return Bound { cost: question.floor, relaxations, cut_short: false };
    }
    let is_designed = settings.catalog.is_none() && question.places > 0.0;
    let designs = is_designed.then(|| Designs::new(model, &question.orders));
    let climb = Climb::new(&question, designs.as_ref());
    let steps = STEPS_IN_A_ROUND * if settings.time_limit.is_some() { 2 } else { 1 };
    let mut schedule = ProofSchedule::new(climb, meter, settings.cost, steps, question.floor);
    let cut_short = !schedule.run();
    Bound { cost: schedule.proved, relaxations, cut_short }
}

/// The model without the tiers that even a parcel for each unit would not reach.
fn within_reach(model: &Model, demand: &Demand) -> Model {
    let units = |kind: usize| demand.lines(kind).iter().map(|line| f64::from(line.units)).sum::<f64>();
    let most_parcels: f64 = demand.kinds().map(|kind| demand.count(kind) * units(kind)).sum();
    let mut model = model.clone();
    model.costs.tiers.0.truncate(model.costs.tiers.index_for(most_parcels) + 1);
    model
}

fn relaxations(Question { model, orders, .. }: &Question) -> Vec<Relaxation> {
    let has_stacks = orders.goods.iter().any(|goods| goods.most > 1);
    let has_lots = orders.baskets.iter().any(|basket| basket.lines.len() == 1);
    let applying = [
        (Relaxation::Baskets, orders.baskets.iter().any(|basket| basket.lines.len() > 1)),
        (Relaxation::Dense, model.rules.loading == Loading::Dense && (has_stacks || has_lots)),
        (Relaxation::LargeQuantities, has_lots),
        (Relaxation::Greedy, model.rules.split == Split::Greedy),
    ];
    applying.into_iter().filter_map(|(relaxation, applies)| applies.then_some(relaxation)).collect()
}
