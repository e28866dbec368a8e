//! Shares the work of a search among levels of detail, from a sample of the goods to all of them.

use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use crate::estimate::groups::OrderGroup;
use crate::estimate::sample::{sample, trial_work};
use crate::estimate::table::Table;
use crate::model::{Carton, Model};

use super::allowed::AllowedCartons;
use super::anneal::{Annealer, Candidate, Schedule};
use super::clock::{Clock, Log};
use super::level::SearchLevel;
use super::population::{self, Population};
use super::{Random, SearchSettings};

/// The work of a default run, in about nanoseconds of one core; less for goods of little trial_work.
const FULL_WORK: f64 = 12e9;
const WORK_PER_TRIAL_WORK: f64 = 12e6;
const CARTONS_FOR_FULL_WORK: f64 = 5.0;
const LEAST_WORK: f64 = 4e7;
/// The population searches goods of at most this trial_work; more are sampled.
const MOST_TRIAL_WORK: f64 = 4000.0;
/// Each further level of detail has this many times the trial_work of the one before.
const DETAIL_FACTOR: f64 = 10.0;
const SKETCHING_SHARE: f64 = 0.25;
const REFINING_HOT: f64 = 0.0015;
const REFINING_COLD: f64 = 0.00005;

/// Evolves a population on a sample of the goods, then refines its best on more and more of them.
pub fn anneal(
    model: &Model,
    allowed: &AllowedCartons,
    goods: &[OrderGroup],
    settings: &SearchSettings,
    clock: &Clock,
    random: &mut Random,
    log: &mut Log,
) -> Vec<Candidate> {
    let whole = trial_work(goods);
    let work = match settings.time_limit {
        Some(seconds) => seconds * 1e9 * rayon::current_num_threads().min(population::BATCH) as f64,
        None => {
            let slower_trials = if model.costs.freight.is_some() { 1.5 } else { 1.0 };
            let few_cartons = ((settings.k - settings.keep.len()) as f64 / CARTONS_FOR_FULL_WORK).min(1.0);
            settings.effort
                * slower_trials
                * few_cartons
                * (whole * WORK_PER_TRIAL_WORK).clamp(LEAST_WORK, FULL_WORK)
        }
    };
    let first_trial_work = MOST_TRIAL_WORK * (work / FULL_WORK).sqrt().max(0.4);
    let limits = std::iter::successors(Some(first_trial_work), |limit| Some(limit * DETAIL_FACTOR));
    let samples: Vec<Vec<OrderGroup>> =
        limits.take_while(|&limit| 1.2 * limit < whole).map(|limit| sample(goods, limit)).collect();
    let levels: Vec<&[OrderGroup]> = samples.iter().map(Vec::as_slice).chain([goods]).collect();
    let level_of = |goods| {
        SearchLevel::new(model, allowed, goods, Table::new(goods, model, allowed.grain(), settings.simd))
    };

    let evolving = if samples.is_empty() { 0.9 } else { 0.7 };
    let first = level_of(levels[0]);
    let mut evolve = |level: &SearchLevel, starts: &[Vec<Carton>], share: f64, until: f64, log: &mut Log| {
        let population = Population::new(level, settings.k, work * share);
        population.evolve(starts, work * share, &clock.until(until), random, log)
    };
    let mut starts = settings.starts.clone();
    let mut sketching = 0.0;
    if let Some(costs) = model.costs.with_freight_by_volume() {
        // Trials are ten times as quick without weighing each parcel, and lead to the same kinds of suite.
        let rough = Model { costs, ..model.clone() };
        let table = Table::new(levels[0], &rough, allowed.grain(), settings.simd);
        sketching = SKETCHING_SHARE;
        let mut rough_log = Log::default();
        let sketches = evolve(
            &SearchLevel::new(&rough, allowed, levels[0], table),
            &starts,
            sketching,
            sketching,
            &mut rough_log,
        );
        log.evaluations += rough_log.evaluations;
        let cartons = |sketch: &Candidate| sketch.members.iter().map(|member| member.pick.carton).collect();
        starts.extend(sketches.iter().take(population::BATCH).map(cartons));
    }
    let mut candidates = evolve(&first, &starts, evolving - sketching, evolving, log);
    if samples.is_empty() {
        return refine(&first, candidates, 4, work * (1.0 - evolving), clock, random, log);
    }
    for (level, goods) in levels.iter().enumerate().skip(1).take_while(|_| !clock.watch.is_stopped()) {
        let share = (1.0 - evolving) / samples.len() as f64;
        // A long history earns more work than a short one, or its few trials would change nothing.
        let stretch = if settings.time_limit.is_some() {
            1.0
        } else {
            libm::cbrt(trial_work(goods) / first_trial_work).max(1.0)
        };
        let clock = clock.until(evolving + share * level as f64);
        candidates = refine(
            &level_of(goods),
            candidates,
            if level == 1 { 4 } else { 2 },
            work * share * stretch,
            &clock,
            random,
            log,
        );
    }
    candidates
}

/// Anneals the best few suites again, longer and cooler.
fn refine(
    level: &SearchLevel,
    mut candidates: Vec<Candidate>,
    count: usize,
    work: f64,
    clock: &Clock,
    random: &mut Random,
    log: &mut Log,
) -> Vec<Candidate> {
    let rest = candidates.split_off(count.min(candidates.len()));
    let schedule =
        Schedule { work: (0.8 * work / count as f64) as u64, hot: REFINING_HOT, cold: REFINING_COLD };
    let seeds: Vec<(&Candidate, u64)> =
        candidates.iter().cycle().take(count).map(|parent| (parent, random.random())).collect();
    let refined = seeds.into_par_iter().with_max_len(1).map(|(parent, seed)| {
        let mut annealer = Annealer::new(level, &parent.members);
        let random = &mut Random::seed_from_u64(seed);
        annealer.cover(random);
        annealer.anneal(Schedule { work: 1, ..schedule }, clock, random);
        annealer.descend(schedule.work / 2, clock);
        let settled = annealer.candidate();
        annealer.anneal(schedule, clock, random);
        annealer.descend(schedule.work / 2, clock);
        (
            if annealer.candidate().score < settled.score { annealer.candidate() } else { settled },
            annealer.trials,
        )
    });
    let (mut refined, trials): (Vec<Candidate>, Vec<u64>) = refined.unzip();
    refined.sort_by(|a, b| a.score.partial_cmp(&b.score).expect("scores are numbers"));
    log.iterations += 1;
    log.evaluations += trials.iter().sum::<u64>();
    log.note(clock, refined[0].score.cost);
    refined.extend(rest);
    refined
}
