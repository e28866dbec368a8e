//! A cost that no suite can go below. `docs/bound-proof.md` has the argument.
//!
//! The bound is a Lagrangian dual, solved by column generation. Relax the rule that every order must ship, and give each
//! part of each order a multiplier, its *dual*. The problem then falls apart by carton: a suite costs at least the sum of
//! all duals, less `k` times the highest *gain* of any allowed carton. A gain is a reduced cost with its sign turned.
//!
//! - `orders` is the demand as rows of parts, and a `column` is a carton.
//! - `gain` works out one column's gain at given duals.
//! - `pricing_problem` finds the highest gain over all sizes, by branch and bound.
//! - `master` improves the duals on a pool of columns, by smoothed subgradient ascent. Any duals give a true bound.
//! - `rounds` alternates those two. `floor` is the bound until the first round ends.

mod column;
mod floor;
mod gain;
mod master;
mod orders;
mod pricing_problem;
mod problem;
mod rounds;
#[cfg(test)]
mod tests;

use crate::budget::{Budget, Watch, Work};
use crate::lanes::Simd;
use crate::model::demand::Demand;
use crate::model::{Carton, Loading, Model, Split};

use master::Master;
use pricing_problem::cells::Designs;
use problem::Problem;
use rounds::Rounds;

/// Without a time limit a proof may take the work of working out the gain of this many cartons, within these limits.
const GAINS_ALLOWED: f64 = 8e4;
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
    let mut budget = Budget::new(0, settings.time_limit, watch);
    let model = &within_reach(model, demand);
    let problem = Problem::new(model, demand, settings);
    let allowance = (GAINS_ALLOWED * problem.work_for_a_carton()).clamp(ALLOWANCES[0], ALLOWANCES[1]);
    budget.renew(allowance as Work);
    let relaxations = relaxations(&problem);
    if problem.orders.rows.is_empty() || settings.cost <= 0.0 {
        return Bound { cost: problem.floor, relaxations, cut_short: false };
    }
    let is_designed = settings.catalog.is_none() && problem.places > 0.0;
    let designs = is_designed.then(|| Designs::new(model, &problem.orders));
    let master = Master::new(&problem, designs.as_ref());
    let steps = STEPS_IN_A_ROUND * if settings.time_limit.is_some() { 2 } else { 1 };
    let mut rounds = Rounds::new(master, budget, settings.cost, steps, problem.floor);
    let cut_short = !rounds.run();
    Bound { cost: rounds.proved, relaxations, cut_short }
}

/// The model without the tiers that even a parcel for each unit would not reach.
fn within_reach(model: &Model, demand: &Demand) -> Model {
    let units = |kind: usize| demand.lines(kind).iter().map(|line| f64::from(line.units)).sum::<f64>();
    let most_parcels: f64 = demand.kinds().map(|kind| demand.count(kind) * units(kind)).sum();
    let mut model = model.clone();
    model.costs.tiers.0.truncate(model.costs.tiers.index_for(most_parcels) + 1);
    model
}

fn relaxations(Problem { model, orders, .. }: &Problem) -> Vec<Relaxation> {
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
