//! The search for the cheapest suite.
//!
//! It is a memetic algorithm: a genetic search over suites (`population`), in which each child is improved by
//! simulated annealing (`anneal`). Trials are scored by a quick estimate on growing samples of the orders, with the
//! price tiers relaxed as in an augmented Lagrangian (`smoothing`). It ends with a local search on exact prices.
//! For baskets the estimate is a surrogate model, which the packer teaches between rounds (`run::lessons`).
//! `schedule` lists the stages, `run` carries them out, and `parameters` has the values that steer them.
//!
//! It knows orders through two questions only: what does this carton hold, and what does this suite cost? Loading,
//! mixed orders, freight and catalogues change the answers, never the search.

mod allowed;
mod anneal;
mod candidate;
mod exact;
mod level;
mod log;
mod parameters;
mod population;
pub mod published;
mod refine;
mod run;
mod schedule;
mod smoothing;

pub use allowed::{Origin, Pick};
pub use exact::{PricedSuite, price_picks};
pub use log::{Log, Milestone};
pub use parameters::Parameters;

use rand::SeedableRng;

use crate::budget::{Budget, Watch, Work};
use crate::estimate::baskets::Baskets;
use crate::estimate::gather::{Scope, gather};
use crate::estimate::groups::OrderGroup;
use crate::estimate::sample::trial_size;
use crate::lanes::Simd;
use crate::model::demand::Demand;
use crate::model::product::Product;
use crate::model::{Carton, Loading, Model, Split};
use crate::pricing::likely_work;

use allowed::AllowedCartons;
use exact::ExactPricing;
use level::{Level, OrderSample};
use run::Run;
use schedule::{Allowance, Profile, schedule};

type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// A catalogue with more suites than this is searched, however quick they are to price. It bounds the memory.
const MOST_ENUMERATED_SUITES: usize = 20_000;
/// Under a time limit, the baskets' first plans are sought for no more than this share of it.
const SHARE_FOR_FIRST_PLANS: f64 = 0.5;

/// What is asked of a search.
#[derive(Clone, Debug)]
pub struct SearchSettings {
    /// The most cartons, kept ones included.
    pub k: usize,
    pub keep: Vec<Carton>,
    pub catalog: Option<Vec<Carton>>,
    /// Suites to start from.
    pub starts: Vec<Vec<Carton>>,
    /// None for the memetic search.
    pub published: Option<published::Method>,
    pub seed: u64,
    pub effort: f64,
    /// Seconds. It replaces the effort.
    pub time_limit: Option<f64>,
    pub simd: Simd,
    pub parameters: Parameters,
}

impl SearchSettings {
    fn allowance(&self) -> Allowance {
        let threads = rayon::current_num_threads().min(population::BATCH) as f64;
        self.time_limit
            .map_or(Allowance::Effort(self.effort), |seconds| Allowance::Timed(seconds * 1e9 * threads))
    }

    /// The effort, or about what the time limit amounts to.
    fn likely_effort(&self) -> f64 {
        match self.allowance() {
            Allowance::Effort(effort) => effort,
            Allowance::Timed(work) => work / self.parameters.full_work,
        }
    }
}

#[derive(Clone, Debug)]
pub struct SearchResult {
    /// None if a published method found no valid suite.
    pub found: Option<PricedSuite>,
    pub log: Log,
}

/// Runs one search on the current thread pool.
pub fn search(model: &Model, demand: &Demand, settings: &SearchSettings, watch: &Watch) -> SearchResult {
    let parameters = &settings.parameters;
    let mut allowed = AllowedCartons::new(model, parameters, &settings.keep, settings.catalog.as_deref());
    let has_free_slots = settings.k > settings.keep.len();
    let packed = model.without_own_boxes(demand);
    let can_hold = |unit: &Product| {
        allowed.kept_holds(unit)
            || (has_free_slots && allowed.holding(unit).is_some())
            || model.mailer_for_units(unit, 1, packed.unit_m3(unit)).is_some()
    };
    let scope = Scope {
        can_hold: &can_hold,
        largest: allowed.largest_room(),
        one_weight_limit: allowed.has_one_weight_limit(),
        rules: &model.rules,
        basket_units: (parameters.basket_units * settings.likely_effort())
            .max(parameters.fewest_basket_units),
    };
    let (groups, sample) = gather(&packed, &scope);

    let (budget, mut log) = (Budget::new(Work::MAX, settings.time_limit, watch), Log::start());
    let baskets =
        Baskets::new(model, &packed, &sample, &scope, &budget.for_stage(Work::MAX, SHARE_FOR_FIRST_PLANS));
    allowed.adapt_to(&groups, baskets.units());
    let random = &mut Random::seed_from_u64(settings.seed);
    let pricing = ExactPricing::new(model, &allowed, demand, sample.applied_to(demand), watch);
    let enumerable =
        settings.likely_effort() * parameters.enumeration_work / likely_work(model, demand) as f64;

    let found = if (groups.is_empty() && baskets.is_empty()) || !has_free_slots {
        Some(pricing.price_whole(allowed.kept.clone()))
    } else if let Some(method) = &settings.published {
        let mut as_published = model.clone();
        as_published.rules.split = Split::Greedy;
        as_published.costs.opening_as_typed = true;
        let orders = OrderSample::new(&as_published, &allowed, (&groups).into(), settings.simd);
        let level = Level::new(&allowed, &orders, &baskets, f64::INFINITY, None);
        let cartons = published::search(method, &level, settings.k, &budget, random, &mut log);
        cartons.map(|cartons| pricing.price_whole(cartons.into_iter().map(Pick::designed).collect()))
    } else if let Some(suites) =
        allowed.all_suites(settings.k, MOST_ENUMERATED_SUITES.min(enumerable as usize))
    {
        log.evaluations = suites.len() as u64;
        Some(pricing.cheapest_of(suites))
    } else {
        let stages = schedule(
            &profile(model, settings, &allowed, &groups, &baskets),
            settings.allowance(),
            parameters,
        );
        let run = Run {
            model,
            allowed: &allowed,
            settings,
            groups: &groups,
            baskets,
            pricing,
            random,
            log: &mut log,
            lesson_work: Default::default(),
        };
        Some(run.carry_out(&stages, &budget))
    };
    if let Some(PricedSuite { shipment, .. }) = &found {
        log.push(shipment.bill.total());
        watch.report(1.0, shipment.bill.total());
    }
    SearchResult { found, log }
}

fn profile(
    model: &Model,
    settings: &SearchSettings,
    allowed: &AllowedCartons,
    groups: &[OrderGroup],
    baskets: &Baskets,
) -> Profile {
    let all = groups.iter().map(OrderGroup::cost_share).sum::<f64>() + baskets.cost_share();
    Profile {
        group_size: trial_size(groups),
        basket_size: baskets.trial_size(),
        basket_share: baskets.cost_share() / all,
        small_basket_share: baskets.small_cost_share() / all,
        free_cartons: settings.k - settings.keep.len(),
        most_depths: allowed.most_free_depths(),
        has_slow_trials: model.costs.freight.is_some() || model.rules.loading == Loading::Dense,
    }
}
