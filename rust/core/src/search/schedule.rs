//! Shares the work of a search among its stages: breeding on a sample, then refining on more and more orders.

use rayon::prelude::*;

use crate::estimate::baskets::Baskets;
use crate::estimate::groups::OrderGroup;
use crate::estimate::sample::{sample, trial_work};
use crate::model::{Carton, Loading, Model};

use super::allowed::AllowedCartons;
use super::anneal::Annealer;
use super::candidate::Candidate;
use super::clock::{Clock, Log};
use super::level::{Detail, SearchLevel};
use super::population::{self, Population, Stretch};
use super::refine::refine;
use super::teaching::Teacher;
use super::{Random, SearchSettings};

/// The work of a default run, in about nanoseconds of one core; less where trials are very quick.
const FULL_WORK: f64 = 5.6e9;
const WORK_PER_TRIAL_WORK: f64 = 6e6;
const CARTONS_FOR_FULL_WORK: f64 = 5.0;
const LEAST_WORK: f64 = 4e7;
/// Breeding goes through samples of the groups with this much work in a trial.
const BREEDING_TRIAL_WORK: [f64; 3] = [570.0, 1080.0, 2030.0];
const BREEDING_BASKETS: [f64; 3] = [400.0, 600.0, 900.0];
/// Each further level of detail has this many times the trial work of the one before.
const DETAIL_FACTOR: f64 = 10.0;
const SKETCHING_SHARE: f64 = 0.25;
/// How often breeding stops for the packer to teach the estimate about baskets.
const LESSONS_WHILE_BREEDING: usize = 6;
const MOST_LESSONS_IN_A_ROUND: usize = 10;
const POLISHING_SHARE: f64 = 0.4;
const MOST_POLISHING_ROUNDS: usize = 25;
/// Polishing ends once a fifth of its rounds have gained less than this share.
const LEAST_GAIN: f64 = 2e-4;
const NUDGES_PER_ROUND: usize = 2;
const TRIES_PER_NUDGE: usize = 6;

pub struct Schedule<'a> {
    pub model: &'a Model,
    pub allowed: &'a AllowedCartons<'a>,
    pub settings: &'a SearchSettings,
    pub clock: Clock<'a>,
    pub teacher: Teacher<'a>,
    pub random: &'a mut Random,
    pub log: &'a mut Log,
}

/// The share of a default run's work that these settings ask for.
pub fn effort(settings: &SearchSettings) -> f64 {
    let threads = rayon::current_num_threads().min(population::BATCH) as f64;
    settings.time_limit.map_or(settings.effort, |seconds| seconds * 1e9 * threads / FULL_WORK)
}

impl Schedule<'_> {
    /// The suites found, best first. `last` is the detail that has all of the groups.
    pub fn run(&mut self, groups: &[OrderGroup], last: &Detail, baskets: &mut Baskets) -> Vec<Candidate> {
        let whole = trial_work(groups);
        let work = self.work(whole + baskets.trial_work());
        // Less work is better spent on smaller samples.
        let scale = libm::pow(work / FULL_WORK, 0.3);
        let ladder = BREEDING_TRIAL_WORK.map(|limit| limit * scale);
        let first_work = ladder[ladder.len() - 1];
        let further = std::iter::successors(Some(first_work), |limit| Some(limit * DETAIL_FACTOR)).skip(1);
        let limits: Vec<f64> =
            ladder.into_iter().chain(further).take_while(|&limit| 1.2 * limit < whole).collect();
        let samples: Vec<Vec<OrderGroup>> = limits.par_iter().map(|&limit| sample(groups, limit)).collect();
        let (model, allowed, simd) = (self.model, self.allowed, self.settings.simd);
        let sampled: Vec<Detail> =
            samples.par_iter().map(|sample| Detail::new(model, allowed, sample, simd)).collect();
        let for_breeding: Vec<&Detail> =
            sampled.iter().chain(std::iter::repeat(last)).take(ladder.len()).collect();

        let polishing = POLISHING_SHARE * self.teacher.basket_share;
        let breeding = (1.0 - polishing) * if samples.len() < ladder.len() { 0.9 } else { 0.78 };
        let mut starts = self.settings.starts.clone();
        let sketching =
            self.sketch(samples.first().map_or(groups, Vec::as_slice), baskets, work, &mut starts);
        let mut candidates = self.breed(&for_breeding, baskets, &starts, work, (sketching, breeding));

        let finer = sampled
            .iter()
            .zip(&samples)
            .skip(ladder.len())
            .map(|(detail, sample)| (detail, trial_work(sample)));
        let share = (1.0 - polishing - breeding) / (samples.len().saturating_sub(ladder.len()) + 1) as f64;
        for (stage, (detail, trial_work)) in finer.chain([(last, whole)]).enumerate() {
            if self.clock.watch.is_stopped() {
                break;
            }
            // A long history earns more work than a short one, or its few trials would change nothing.
            let is_timed = self.settings.time_limit.is_some();
            let stretch = if is_timed { 1.0 } else { libm::cbrt(trial_work / first_work).max(1.0) };
            let clock = self.clock.until(breeding + share * (stage + 1) as f64);
            let (level, count) = (
                SearchLevel::new(self.allowed, detail, baskets),
                if stage == 0 && scale > 0.6 { 4 } else { 2 },
            );
            candidates =
                refine(&level, candidates, count, work * share * stretch, &clock, self.random, self.log);
        }
        if !baskets.is_empty() {
            candidates = self.polish(last, baskets, candidates, work * polishing);
        }
        self.use_up_the_time(last, baskets, candidates, work)
    }

    fn use_up_the_time(
        &mut self,
        detail: &Detail,
        baskets: &mut Baskets,
        mut candidates: Vec<Candidate>,
        work: f64,
    ) -> Vec<Candidate> {
        if self.settings.time_limit.is_none() || self.clock.is_up() {
            return candidates;
        }
        let level = SearchLevel::new(self.allowed, detail, baskets);
        while !self.clock.is_up() {
            candidates = refine(&level, candidates, 2, work / 25.0, &self.clock, self.random, self.log);
        }
        if self.teacher.best.is_some()
            && self.teacher.is_new(&candidates[0])
            && !self.clock.watch.is_stopped()
        {
            self.teacher.teach(baskets, &candidates[0]);
        }
        candidates
    }

    /// Prices the best suites exactly, refines them on what that has taught, and goes round again. Where lessons
    /// give a suite's whole cost, it also tries the neighbours of the cheapest.
    fn polish(
        &mut self,
        detail: &Detail,
        baskets: &mut Baskets,
        mut candidates: Vec<Candidate>,
        work: f64,
    ) -> Vec<Candidate> {
        let (mut nudged, mut lowest, mut last_gain): (Vec<Candidate>, _, _) = (Vec::new(), f64::INFINITY, 0);
        let rounds = MOST_POLISHING_ROUNDS as f64 * effort(self.settings).max(1.0);
        for round in 0..rounds as usize {
            let refined = candidates.iter().take(if round == 0 { 4 } else { 2 });
            let refined = refined.filter(|candidate| self.teacher.is_new(candidate)).take(if round == 0 {
                4
            } else {
                1
            });
            for candidate in refined.collect::<Vec<_>>().into_iter().chain(&nudged) {
                if self.teacher.is_new(candidate) && self.teacher.can_afford(1.0) {
                    self.teacher.teach(baskets, candidate);
                }
            }
            let best = self.teacher.best.as_ref().map(|(_, (_, shipment))| shipment.bill.total());
            if best.is_none_or(|best| best < lowest * (1.0 - LEAST_GAIN)) {
                (lowest, last_gain) = (best.unwrap_or(lowest), round);
            }
            self.clock.watch.report(0.7 + 0.3 * self.teacher.share_gone(), candidates[0].score.cost);
            let has_settled = self.settings.time_limit.is_none() && (round - last_gain) as f64 > rounds / 5.0;
            if has_settled || !self.teacher.can_afford(1.0) {
                break;
            }
            let level = SearchLevel::new(self.allowed, detail, baskets);
            nudged.clear();
            if let Some((best, _)) = &self.teacher.best {
                candidates.insert(1.min(candidates.len()), best.clone());
                nudged.extend((0..NUDGES_PER_ROUND).map(|_| {
                    let mut annealer = Annealer::new(&level, &best.members);
                    annealer.nudge(TRIES_PER_NUDGE, self.random);
                    annealer.candidate()
                }));
            }
            let work = work / rounds;
            candidates = refine(&level, candidates, 2, work, &self.clock, self.random, self.log);
        }
        candidates
    }

    fn work(&self, trial_work: f64) -> f64 {
        let settings = self.settings;
        if settings.time_limit.is_some() {
            return effort(settings) * FULL_WORK;
        }
        let is_slow = self.model.costs.freight.is_some() || self.model.rules.loading == Loading::Dense;
        let slower_trials = if is_slow { 2.0 - self.teacher.basket_share } else { 1.0 };
        let few_cartons = ((settings.k - settings.keep.len()) as f64 / CARTONS_FOR_FULL_WORK).min(1.0);
        settings.effort
            * slower_trials
            * few_cartons
            * (trial_work * WORK_PER_TRIAL_WORK).clamp(LEAST_WORK, FULL_WORK)
    }

    /// Where freight makes trials slow, adds starts from a search that prices it by volume alone.
    /// Returns the share of the work that this took.
    fn sketch(
        &mut self,
        groups: &[OrderGroup],
        baskets: &Baskets,
        work: f64,
        starts: &mut Vec<Vec<Carton>>,
    ) -> f64 {
        let in_numbers: f64 =
            groups.iter().filter(|group| !group.is_single()).map(OrderGroup::cost_share).sum();
        let all = groups.iter().map(OrderGroup::cost_share).sum::<f64>() + baskets.cost_share();
        let Some(costs) = self.model.costs.with_freight_by_volume().filter(|_| in_numbers > all / 2.0) else {
            return 0.0;
        };
        let rough = Model { costs, mailers: Vec::new(), ..self.model.clone() };
        let detail = Detail::new(&rough, self.allowed, groups, self.settings.simd);
        let level = SearchLevel::new(self.allowed, &detail, baskets);
        let (work, mut log) = (work * SKETCHING_SHARE, Log::default());
        let mut population = Population::new(&level, self.settings.k, work, starts);
        let stretch = Stretch { work, progress: (0.0, 1.0), clock: self.clock.until(SKETCHING_SHARE) };
        population.evolve(&level, &stretch, self.random, &mut log);
        self.log.evaluations += log.evaluations;
        let sketches: Vec<Vec<Carton>> =
            population.candidates.iter().take(population::BATCH).map(Candidate::cartons).collect();
        starts.extend(sketches);
        SKETCHING_SHARE
    }

    fn breed(
        &mut self,
        details: &[&Detail],
        baskets: &mut Baskets,
        starts: &[Vec<Carton>],
        work: f64,
        (from, to): (f64, f64),
    ) -> Vec<Candidate> {
        let (work, rounds) =
            (work * (to - from), if baskets.is_empty() { details.len() } else { LESSONS_WHILE_BREEDING });
        let mut population: Option<Population> = None;
        for round in 0..rounds {
            let rung = round * details.len() / rounds;
            // No two rounds draw the same baskets, so that no suite is fitted to one sample.
            let most = BREEDING_BASKETS[rung] * (1.0 + round as f64 / 17.0);
            let level = SearchLevel::with_some_baskets(self.allowed, details[rung], baskets, most);
            let population =
                population.get_or_insert_with(|| Population::new(&level, self.settings.k, work, starts));
            let progress = (round as f64 / rounds as f64, (round + 1) as f64 / rounds as f64);
            // Lessons get up to half of each round's time.
            let end = progress.1 - (progress.1 - progress.0) * self.teacher.basket_share / 2.0;
            let clock = self.clock.until(from + (to - from) * end);
            population.evolve(
                &level,
                &Stretch { work: work / rounds as f64, progress, clock },
                self.random,
                self.log,
            );
            for candidate in population.candidates.iter().take(if baskets.is_empty() {
                0
            } else {
                MOST_LESSONS_IN_A_ROUND
            }) {
                if self.teacher.is_new(candidate) && self.teacher.can_afford(from + (to - from) * progress.1)
                {
                    self.teacher.teach(baskets, candidate);
                }
            }
            if self.clock.until(to).is_up() {
                break;
            }
        }
        population.map(|population| population.candidates).unwrap_or_default()
    }
}
