//! The search for the cheapest suite.
//!
//! It knows orders through two questions only: what does this carton hold, and what does this suite
//! cost? Loading, mixed orders, freight and catalogues change the answers, never the search.

mod allowed;
mod anneal;
mod clock;
mod finish;
mod level;
mod population;
pub mod published;
mod schedule;
mod smoothing;

pub use allowed::{Origin, Pick};
pub use clock::{Log, Milestone};
pub use finish::settle;

use rand::SeedableRng;

use crate::estimate::Simd;
use crate::estimate::groups::{Scope, gather};
use crate::estimate::table::Table;
use crate::model::demand::Demand;
use crate::model::product::Product;
use crate::model::{Carton, Model, Split};
use crate::pricing::Shipment;
use crate::watch::Watch;

use allowed::AllowedCartons;
use clock::Clock;
use finish::Finish;

type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// What is asked of a search.
#[derive(Clone, Debug)]
pub struct SearchSettings {
    /// The most cartons, kept ones included.
    pub k: usize,
    pub keep: Vec<Carton>,
    pub catalog: Option<Vec<Carton>>,
    /// Suites to start from.
    pub starts: Vec<Vec<Carton>>,
    /// None for the annealer.
    pub published: Option<published::Method>,
    pub seed: u64,
    pub effort: f64,
    /// Seconds. It replaces the effort.
    pub time_limit: Option<f64>,
    pub simd: Simd,
}

#[derive(Clone, Debug)]
pub struct SearchResult {
    /// None if a published method found no valid suite.
    pub found: Option<(Vec<Pick>, Shipment)>,
    pub log: Log,
}

/// Runs one search on the current thread pool.
pub fn search(model: &Model, demand: &Demand, settings: &SearchSettings, watch: &Watch) -> SearchResult {
    let mut allowed = AllowedCartons::new(model, &settings.keep, settings.catalog.as_deref());
    let has_free_slots = settings.k > settings.keep.len();
    let can_hold =
        |unit: &Product| allowed.kept_holds(unit) || (has_free_slots && allowed.holding(unit).is_some());
    let scope = Scope {
        can_hold: &can_hold,
        largest: allowed.largest_room(),
        one_weight_limit: allowed.has_one_weight_limit(),
        mix_products: model.rules.mix_products,
    };
    let goods = gather(demand, &scope, watch);
    allowed.adapt_to(&goods);

    let clock = Clock::start(watch, settings.time_limit);
    let mut log = Log::default();
    let random = &mut Random::seed_from_u64(settings.seed);
    let finish = Finish::new(model, demand, settings, &clock);
    let (picks, shipment) = if goods.is_empty() || !has_free_slots {
        finish.settle(allowed.kept.clone())
    } else if let Some(method) = &settings.published {
        let mut greedy = model.clone();
        greedy.rules.split = Split::Greedy;
        let table = Table::new(&goods, &greedy, allowed.grain(), settings.simd);
        let Some(cartons) = published::search(method, &greedy, &table, settings.k, &clock, random, &mut log)
        else {
            return SearchResult { found: None, log };
        };
        finish.settle(cartons.into_iter().map(Pick::designed).collect())
    } else if let Some(suites) = allowed.all_suites(settings.k, finish.suites_in_reach()) {
        log.evaluations = suites.len() as u64;
        finish.best_of(suites)
    } else {
        let candidates = schedule::anneal(model, &allowed, &goods, settings, &clock, random, &mut log);
        finish.choose(&allowed, &goods, &candidates, random)
    };
    log.close(&clock, shipment.bill.total());
    watch.report(1.0, shipment.bill.total());
    SearchResult { found: Some((picks, shipment)), log }
}
