//! A memetic algorithm: a population of suites, in which each child mixes its parents' cartons and is then annealed.
//!
//! Single anneals end in different families of suites. So the population keeps suites that are unlike each other, and
//! lets them grow more alike as its life goes on.

use std::ops::Range;

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use crate::budget::{Budget, Work};
use crate::model::Carton;

use super::Random;
use super::allowed::distance;
use super::anneal::{Annealer, Cooling};
use super::candidate::{Candidate, Member, Score, best_first};
use super::level::Level;
use super::log::Log;
use super::schedule::along;

/// Children are made in batches whose size the thread count cannot change, and so neither the answer.
pub const BATCH: usize = 8;
/// A search of this many children can afford batches of twice the size, at whose ends threads idle less.
const MANY_CHILDREN: f64 = 256.0;
/// The limits of a child's trials for each carton, and of the population's size.
const TRIALS_PER_CARTON: (f64, f64) = (10.0, 2000.0);
const CAPACITY: (f64, f64) = (3.0, 60.0);
/// What a carton with no match adds to the difference of two suites.
const UNMATCHED: f32 = 0.3;
/// Even at the end of the population's life, suites must differ by this share of `least_difference`.
const LAST_DIFFERENCE_SHARE: f64 = 0.02;
/// A stage has half its patience while the best suite differs from the last stage's by less than this.
const SAME_SUITE: f32 = 0.002;
/// A fresh carton is drawn up to this many times, since an order may have none.
const DRAWS_PER_CARTON: usize = 8;

#[derive(Default)]
pub struct Population {
    k: usize,
    /// Suites that the first children are made from.
    starts: Vec<Vec<Carton>>,
    capacity: usize,
    batch: usize,
    /// The length of a child's anneal, and the work of a trial on the sample that this is for.
    child_work: Work,
    work_per_trial: f64,
    born: usize,
    /// Best first.
    pub candidates: Vec<Candidate>,
}

fn gap(a: &Member, b: &Member) -> f32 {
    distance(a.pick.carton.sides, b.pick.carton.sides)
}

fn gap_to_nearest(member: &Member, others: &[Member]) -> f32 {
    others.iter().map(|other| gap(member, other)).fold(f32::INFINITY, f32::min)
}

/// How unlike two suites are.
fn difference(a: &Candidate, b: &Candidate) -> f32 {
    let one_way = |a: &Candidate, b: &Candidate| {
        a.members.iter().map(|member| gap_to_nearest(member, &b.members).min(UNMATCHED)).sum::<f32>()
    };
    (one_way(a, b) + one_way(b, a)) / 2.0
}

impl Population {
    pub fn new(k: usize, starts: Vec<Vec<Carton>>) -> Self {
        Self { k, starts, ..Self::default() }
    }

    /// Sizes the population and each anneal so that the search can converge within its work. The best suites of an
    /// earlier life become starts.
    fn begin_life(&mut self, level: &Level, work: f64) {
        let earlier = std::mem::take(&mut self.candidates);
        let cartons = |suite: &Candidate| suite.members.iter().map(|member| member.pick.carton).collect();
        self.starts.extend(earlier.iter().take(level.parameters.inherited_suites).map(cartons));
        self.born = 0;
        let (parameters, k, trial) = (level.parameters, self.k as f64, level.work_per_trial(self.k));
        let trials_per_carton = parameters.child_length * (work / trial / k).sqrt();
        let trials_per_carton = trials_per_carton.clamp(TRIALS_PER_CARTON.0, TRIALS_PER_CARTON.1);
        let child_work = (trials_per_carton * k * trial).min(work / BATCH as f64);
        let children = work / child_work;
        self.capacity = (parameters.population_size * children.sqrt()).clamp(CAPACITY.0, CAPACITY.1) as usize;
        self.batch = if children >= MANY_CHILDREN { 2 * BATCH } else { BATCH };
        (self.child_work, self.work_per_trial) = (child_work as Work, trial);
    }

    /// Breeds for one stage, which is this part of the population's `life` and this `span` of the whole search.
    pub fn evolve(
        &mut self,
        level: &Level,
        (life, life_work): (&Range<f64>, f64),
        span: &Range<f64>,
        budget: &Budget,
        random: &mut Random,
        log: &mut Log,
    ) {
        if life.start == 0.0 {
            self.begin_life(level, life_work);
        }
        let (parameters, leader) = (level.parameters, self.candidates.first().cloned());
        self.move_to(level, budget, random);
        let (mut last_gain, mut to_beat) = (0.0, self.candidates.first().map(|best| best.score));
        loop {
            self.add_children(level, budget, random, log);
            let done = budget.share_gone();
            self.cull(parameters.least_difference * (1.0 - along(life, done)).max(LAST_DIFFERENCE_SHARE));
            let best = &self.candidates[0];
            log.note(best.score.cost);
            budget.report(along(span, done), best.score.cost);

            let lowered =
                |score: Score| Score { cost: score.cost - parameters.least_gain * score.cost.abs(), ..score };
            if to_beat.is_none_or(|to_beat| best.score < lowered(to_beat)) {
                (last_gain, to_beat) = (done, Some(best.score));
            }
            let is_unbeaten = leader.as_ref().is_some_and(|leader| difference(leader, best) < SAME_SUITE);
            let patience = if is_unbeaten { parameters.patience / 2.0 } else { parameters.patience };
            if budget.is_spent() || (!budget.is_timed() && done - last_gain > patience) {
                return;
            }
        }
    }

    /// Fits the anneals and the suites to a new sample.
    fn move_to(&mut self, level: &Level, budget: &Budget, random: &mut Random) {
        let (parameters, trial) = (level.parameters, level.work_per_trial(self.k));
        self.child_work = (self.child_work as f64 * (trial / self.work_per_trial).sqrt()) as Work;
        self.work_per_trial = trial;
        let retuning = Cooling {
            work: (parameters.retuning_length * self.child_work as f64) as Work + 1,
            hot: parameters.retuning_hot,
            cold: parameters.child_cold,
            to_beat: f64::INFINITY,
        };
        let seed: u64 = random.random();
        let retune = |(index, candidate): (usize, &mut Candidate)| {
            let mut annealer = Annealer::new(level, &candidate.members);
            let random = &mut Random::seed_from_u64(seed ^ index as u64);
            annealer.cover(random);
            annealer.anneal(retuning, budget, random);
            *candidate = annealer.candidate();
            annealer.work()
        };
        budget.spend(self.candidates.par_iter_mut().enumerate().map(retune).sum());
        best_first(&mut self.candidates);
    }

    /// Adds a batch of annealed suites.
    fn add_children(&mut self, level: &Level, budget: &Budget, random: &mut Random, log: &mut Log) {
        let parameters = level.parameters;
        let founders = (parameters.founders * self.capacity as f64) as usize + self.starts.len();
        let founders = founders.next_multiple_of(self.batch);
        let heat_factor = if level.allowed.designs_scores() { parameters.scored_heat_factor } else { 1.0 };
        let cooling = Cooling {
            work: self.child_work,
            hot: parameters.child_hot * heat_factor,
            cold: parameters.child_cold,
            to_beat: self.candidates.get(self.capacity - 1).map_or(f64::INFINITY, |worst| worst.score.cost),
        };
        let seeds: Vec<(usize, u64)> =
            (self.born..self.born + self.batch).map(|index| (index, random.random())).collect();
        let wanted =
            seeds.into_par_iter().with_max_len(1).filter(|&(index, _)| index == 0 || !budget.is_late());
        let child = |(index, seed)| {
            let random = &mut Random::seed_from_u64(seed);
            let mut child = if index < founders {
                self.found(level, self.starts.get(index), budget, random)
            } else {
                self.breed(level, budget, random)
            };
            child.cover(random);
            child.anneal(cooling, budget, random);
            (child.candidate(), child.work(), child.trials)
        };
        for (candidate, work, trials) in wanted.map(child).collect::<Vec<_>>() {
            budget.spend(work);
            log.evaluations += trials;
            self.candidates.push(candidate);
        }
        self.born += self.batch;
        log.iterations += 1;
    }

    /// Keeps the best suites that differ from each other by more than this.
    fn cull(&mut self, least_difference: f64) {
        let mut ranked = std::mem::take(&mut self.candidates);
        best_first(&mut ranked);
        for candidate in ranked {
            let is_new =
                || self.candidates.iter().all(|kept| difference(kept, &candidate) > least_difference as f32);
            if self.candidates.len() < self.capacity && is_new() {
                self.candidates.push(candidate);
            }
        }
    }

    /// The kept cartons, then the given ones, then fresh ones up to `size`.
    fn suite<'a>(
        &self,
        level: &'a Level<'a>,
        mut free: Vec<Member>,
        size: usize,
        budget: &Budget,
        random: &mut Random,
    ) -> Annealer<'a> {
        let kept = &level.allowed.kept;
        free.truncate(size - kept.len());
        let mut members: Vec<Member> = kept.iter().copied().map(Member::new).chain(free).collect();
        let inherited = members.len();
        let fresh = (0..DRAWS_PER_CARTON * size).filter_map(|_| level.fresh_pick(random));
        members.extend(fresh.take(size - inherited).map(Member::new));
        let mut annealer = Annealer::new(level, &members);
        annealer.cover(random);
        for slot in (inherited..members.len()).take_while(|_| !budget.is_late()) {
            annealer.reseed(slot, level.parameters.fresh_carton_tries, random);
        }
        annealer
    }

    fn found<'a>(
        &self,
        level: &'a Level<'a>,
        start: Option<&Vec<Carton>>,
        budget: &Budget,
        random: &mut Random,
    ) -> Annealer<'a> {
        let allowed = level.allowed;
        let not_kept = |carton: &&Carton| allowed.kept.iter().all(|pick| pick.carton.sides != carton.sides);
        let nearest = start
            .into_iter()
            .flatten()
            .filter(not_kept)
            .filter_map(|carton| allowed.resized(carton, carton.sides));
        let mut free: Vec<Member> = nearest.map(Member::new).collect();
        free.shuffle(random);
        self.suite(level, free, self.k, budget, random)
    }

    /// The better of two at random, without its kept cartons.
    fn parent(&self, random: &mut Random) -> Vec<Member> {
        let count = self.candidates.len();
        let members =
            &self.candidates[random.random_range(0..count).min(random.random_range(0..count))].members;
        members.iter().filter(|member| !member.pick.is_kept()).copied().collect()
    }

    fn breed<'a>(&self, level: &'a Level<'a>, budget: &Budget, random: &mut Random) -> Annealer<'a> {
        let mut free = self.parent(random);
        free.shuffle(random);
        let (parameters, kept) = (level.parameters, level.allowed.kept.len());
        // Fewer sizes than k can be cheaper: they reach better tiers and cost less to stock.
        let size = match random.random::<f64>() {
            draw if draw < parameters.shrink_rate => (kept + free.len()).saturating_sub(1).max(kept).max(1),
            draw if draw < parameters.shrink_rate + parameters.growth_rate => {
                (kept + free.len() + 1).min(self.k)
            }
            _ => kept + free.len(),
        };
        let crossed = random.random_bool(parameters.crossover_rate) && !free.is_empty();
        if crossed {
            // Alike cartons work together, so a region of sizes is taken from the other parent whole.
            let (centre, mut donor) = (free[0], self.parent(random));
            let taken = random.random_range(1..=free.len().div_ceil(2));
            for members in [&mut free, &mut donor] {
                members.sort_by(|a, b| gap(a, &centre).total_cmp(&gap(b, &centre)));
            }
            free.splice(..taken, donor.into_iter().take(taken));
            free.shuffle(random);
        }
        if !crossed || random.random_bool(parameters.mutation_rate) {
            free.pop();
        }
        self.suite(level, free, size, budget, random)
    }
}
