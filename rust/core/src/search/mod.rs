//! The search for the cheapest suite.
//!
//! It knows orders through two questions only: what does this carton hold, and what does this suite
//! cost? Loading, mixed orders, freight and catalogues change the answers, never the search.

mod anneal;
mod clock;
mod finish;
mod outlook;
mod population;
pub mod published;
mod space;

pub use clock::{Log, Milestone};
pub use finish::settle;
pub use space::{Origin, Pick};

use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use crate::demand::Demand;
use crate::estimate::Simd;
use crate::estimate::cargo::{Goods, Scope, gather};
use crate::estimate::sample::{burden, sample};
use crate::estimate::table::Table;
use crate::goods::Product;
use crate::model::{Carton, Model, Split};
use crate::pricing::Shipment;
use crate::watch::Watch;

use anneal::{Annealer, Candidate, Schedule, Terrain};
use clock::Clock;
use population::Population;
use space::Space;

type Random = rand_xoshiro::Xoshiro256PlusPlus;

pub fn knob(name: &str, default: f64) -> f64 {
    static ALL: std::sync::OnceLock<Vec<(String, f64)>> = std::sync::OnceLock::new();
    let all = ALL.get_or_init(|| std::env::vars().filter_map(|(k, v)| Some((k.strip_prefix("K_")?.to_string(), v.parse().ok()?))).collect());
    all.iter().find(|(k, _)| k == name).map_or(default, |e| e.1)
}

/// The work of a default run, in about nanoseconds of one core; less for goods of little burden.
const FULL_WORK: f64 = 14e9;
const WORK_PER_BURDEN: f64 = 12e6;
const LEAST_WORK: f64 = 4e7;
/// The population searches goods of at most this burden; more are sampled.
const MOST_BURDEN: f64 = 4000.0;
/// Each further level of detail has this many times the burden of the one before.
const DETAIL_FACTOR: f64 = 10.0;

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
    let can_hold = |unit: &Product| space.kept_holds(unit) || (has_free_slots && space.holding(unit).is_some());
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
    let (picks, shipment) = if goods.is_empty() || !has_free_slots {
        finish::settle(model, demand, space.kept.clone(), watch)
    } else if let Some(method) = &brief.published {
        let mut greedy = model.clone();
        greedy.rules.split = Split::Greedy;
        let table = Table::new(&goods, &greedy, space.grain(), brief.simd);
        let Some(cartons) = published::search(method, &greedy, &table, brief.k, &clock, random, &mut log) else {
            return Outcome { found: None, log };
        };
        finish::settle(model, demand, cartons.into_iter().map(Pick::designed).collect(), watch)
    } else {
        let candidates = anneal_in_levels(model, &space, &goods, brief, &clock, random, &mut log);
        finish::choose(model, demand, &space, &goods, candidates, brief, &clock, random)
    };
    log.close(&clock, shipment.bill.total());
    watch.report(1.0, shipment.bill.total());
    Outcome { found: Some((picks, shipment)), log }
}

/// Evolves a population on a sample of the goods, then refines its best on more and more of them.
fn anneal_in_levels(model: &Model, space: &Space, goods: &[Goods], brief: &Brief, clock: &Clock, random: &mut Random, log: &mut Log) -> Vec<Candidate> {
    let whole = burden(goods);
    let work = match brief.time_limit {
        Some(seconds) => seconds * 1e9 * rayon::current_num_threads().min(population::BATCH) as f64,
        None => {
            let slower_trials = if model.costs.freight.is_some() { 2.0 } else { 1.0 };
            brief.effort * slower_trials * (whole * WORK_PER_BURDEN).clamp(LEAST_WORK, FULL_WORK)
        }
    };
    let first_burden = knob("BURDEN", MOST_BURDEN) * (work / FULL_WORK).sqrt().max(0.4);
    let limits = std::iter::successors(Some(first_burden), |limit| Some(limit * DETAIL_FACTOR));
    let samples: Vec<Vec<Goods>> = limits.take_while(|&limit| 1.2 * limit < whole).map(|limit| sample(goods, limit)).collect();
    let levels: Vec<&[Goods]> = samples.iter().map(Vec::as_slice).chain([goods]).collect();
    let terrain = |goods| Terrain::new(model, space, goods, Table::new(goods, model, space.grain(), brief.simd));

    let evolving = if samples.is_empty() { 0.9 } else { 0.7 };
    let first = terrain(levels[0]);
    let mut candidates = Population::new(&first, brief.k, work * evolving).evolve(&brief.starts, work * evolving, &clock.until(evolving), random, log);
    if samples.is_empty() {
        return refine(&first, candidates, 4, work * (1.0 - evolving), clock, random, log);
    }
    for (level, goods) in levels.iter().enumerate().skip(1).take_while(|_| !clock.watch.is_stopped()) {
        let share = (1.0 - evolving) / samples.len() as f64;
        // A long history earns more work than a short one, or its few trials would change nothing.
        let stretch = if brief.time_limit.is_some() { 1.0 } else { (burden(goods) / first_burden).sqrt().max(1.0) };
        let clock = clock.until(evolving + share * level as f64);
        candidates = refine(&terrain(goods), candidates, if level == 1 { 4 } else { 2 }, work * share * stretch, &clock, random, log);
    }
    candidates
}

/// Anneals the best few suites again, longer and cooler.
fn refine(terrain: &Terrain, mut candidates: Vec<Candidate>, count: usize, work: f64, clock: &Clock, random: &mut Random, log: &mut Log) -> Vec<Candidate> {
    let rest = candidates.split_off(count.min(candidates.len()));
    let schedule = Schedule { work: (0.8 * work / count as f64) as u64, hot: knob("RHOT", 0.0015), cold: knob("RCOLD", 0.00005) };
    let seeds: Vec<(&Candidate, u64)> = candidates.iter().cycle().take(count).map(|parent| (parent, random.random())).collect();
    let refined = seeds.into_par_iter().with_max_len(1).map(|(parent, seed)| {
        let mut annealer = Annealer::new(terrain, &parent.members);
        annealer.cover();
        annealer.anneal(Schedule { work: 1, ..schedule }, clock, &mut Random::seed_from_u64(seed));
        annealer.descend(clock);
        let settled = annealer.candidate();
        annealer.anneal(schedule, clock, &mut Random::seed_from_u64(seed));
        annealer.descend(clock);
        (if annealer.candidate().score < settled.score { annealer.candidate() } else { settled }, annealer.trials)
    });
    let (mut refined, trials): (Vec<Candidate>, Vec<u64>) = refined.unzip();
    refined.sort_by(|a, b| a.score.partial_cmp(&b.score).expect("scores are numbers"));
    log.iterations += 1;
    log.evaluations += trials.iter().sum::<u64>();
    log.note(clock, refined[0].score.cost);
    refined.extend(rest);
    refined
}
