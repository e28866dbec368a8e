//! The search for the cheapest suite.
//!
//! It knows orders through two questions only: what does this carton hold, and what does this suite
//! cost? Loading, mixed orders, freight and catalogues change the answers, never the search.

mod anneal;
mod clock;
mod finish;
mod levels;
mod outlook;
mod population;
pub mod published;
mod space;
mod terrain;

pub use clock::{Log, Milestone};
pub use finish::settle;
pub use space::{Origin, Pick};

use rand::SeedableRng;

use crate::demand::Demand;
use crate::estimate::Simd;
use crate::estimate::cargo::{Scope, gather};
use crate::estimate::table::Table;
use crate::goods::Product;
use crate::model::{Carton, Model, Split};
use crate::pricing::Shipment;
use crate::watch::Watch;

use clock::Clock;
use finish::Finish;
use space::Space;

type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// What is asked of a search.
#[derive(Clone, Debug)]
pub struct Brief {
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
pub struct Outcome {
    /// None if a published method found no valid suite.
    pub found: Option<(Vec<Pick>, Shipment)>,
    pub log: Log,
}

/// Runs one search on the current thread pool.
pub fn search(model: &Model, demand: &Demand, brief: &Brief, watch: &Watch) -> Outcome {
    let mut space = Space::new(model, &brief.keep, brief.catalog.as_deref());
    let has_free_slots = brief.k > brief.keep.len();
    let can_hold =
        |unit: &Product| space.kept_holds(unit) || (has_free_slots && space.holding(unit).is_some());
    let scope = Scope {
        can_hold: &can_hold,
        largest: space.largest_room(),
        one_weight_limit: space.has_one_weight_limit(),
        mix_products: model.rules.mix_products,
    };
    let goods = gather(demand, &scope, watch);
    space.adapt_to(&goods);

    let clock = Clock::start(watch, brief.time_limit);
    let mut log = Log::default();
    let random = &mut Random::seed_from_u64(brief.seed);
    let finish = Finish::new(model, demand, brief, &clock);
    let (picks, shipment) = if goods.is_empty() || !has_free_slots {
        finish.settle(space.kept.clone())
    } else if let Some(method) = &brief.published {
        let mut greedy = model.clone();
        greedy.rules.split = Split::Greedy;
        let table = Table::new(&goods, &greedy, space.grain(), brief.simd);
        let Some(cartons) = published::search(method, &greedy, &table, brief.k, &clock, random, &mut log)
        else {
            return Outcome { found: None, log };
        };
        finish.settle(cartons.into_iter().map(Pick::designed).collect())
    } else if let Some(suites) = space.all_suites(brief.k, finish.suites_in_reach()) {
        log.evaluations = suites.len() as u64;
        finish.best_of(suites)
    } else {
        let candidates = levels::anneal(model, &space, &goods, brief, &clock, random, &mut log);
        finish.choose(&space, &goods, &candidates, random)
    };
    log.close(&clock, shipment.bill.total());
    watch.report(1.0, shipment.bill.total());
    Outcome { found: Some((picks, shipment)), log }
}
