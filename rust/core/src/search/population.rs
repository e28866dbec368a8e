//! A population of suites. Each child mixes the cartons of its parents and is then annealed.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use crate::model::Carton;

use super::Random;
use super::allowed::distance;
use super::anneal::{Annealer, Cooling};
use super::candidate::{Candidate, Member, Score, best_first};
use super::clock::{Clock, Log};
use super::level::SearchLevel;

/// Children are made in batches whose size the thread count cannot change, and so neither the answer.
pub const BATCH: usize = 8;
/// A search of this many children can afford batches of twice the size, at whose ends threads idle less.
const MANY_CHILDREN: f64 = 256.0;
/// More work goes in equal parts to longer anneals and to more of them: both grow with its root.
const CHILD_LENGTH: f64 = 0.7;
const POPULATION_SIZE: f64 = 0.5;
const HOT: f64 = 0.003;
const RETUNING_HOT: f64 = 0.001;
const COLD: f64 = 0.0002;
const FIRST_LEAST_DIFFERENCE: f64 = 0.5;
/// A stretch ends early once this share of its work has lowered the best cost by less than this share.
const PATIENCE: f64 = 0.7;
const LEAST_GAIN: f64 = 2e-5;
/// It has half that patience while the best suite differs from the last stretch's by less than this.
const SAME_SUITE: f32 = 0.002;
const FRESH_CARTON_TRIES: usize = 10;
const CROSSED: f64 = 0.6;
const MUTATED_AFTER_CROSSING: f64 = 0.25;

pub struct Population {
    k: usize,
    capacity: usize,
    batch: usize,
    cooling: Cooling,
    starts: Vec<Vec<Carton>>,
    work_per_trial: f64,
    born: usize,
    /// Best first.
    pub candidates: Vec<Candidate>,
}

/// A part of a population's life.
pub struct Stretch<'a> {
    pub work: f64,
    /// The shares of that life at which it begins and ends.
    pub progress: (f64, f64),
    pub clock: Clock<'a>,
}

fn gap(a: &Member, b: &Member) -> f32 {
    distance(a.pick.carton.sides, b.pick.carton.sides)
}

fn gap_to_nearest(member: &Member, others: &[Member]) -> f32 {
    others.iter().map(|other| gap(member, other)).fold(f32::INFINITY, f32::min)
}

/// How unlike two suites are: about 0.3 for each carton that has no match.
fn difference(a: &Candidate, b: &Candidate) -> f32 {
    let one_way = |a: &Candidate, b: &Candidate| {
        a.members.iter().map(|member| gap_to_nearest(member, &b.members).min(0.3)).sum::<f32>()
    };
    (one_way(a, b) + one_way(b, a)) / 2.0
}

impl Population {
    /// Sizes the population and each anneal so that the search can settle within its work.
    pub fn new(level: &SearchLevel, k: usize, work: f64, starts: &[Vec<Carton>]) -> Self {
        let trial = level.work_per_trial(k);
        let trials_per_carton = (CHILD_LENGTH * (work / trial / k as f64).sqrt()).clamp(10.0, 2000.0);
        let work_per_child = (trials_per_carton * k as f64 * trial).min(work / BATCH as f64);
        Self {
            k,
            capacity: (POPULATION_SIZE * (work / work_per_child).sqrt()).clamp(3.0, 60.0) as usize,
            batch: if work >= MANY_CHILDREN * work_per_child { 2 * BATCH } else { BATCH },
            cooling: Cooling { work: work_per_child as u64, hot: HOT, cold: COLD, to_beat: f64::INFINITY },
            starts: starts.to_vec(),
            work_per_trial: trial,
            born: 0,
            candidates: Vec::new(),
        }
    }

    /// Breeds until the stretch's work or time is spent. The level may differ from the last stretch's.
    pub fn evolve(&mut self, level: &SearchLevel, stretch: &Stretch, random: &mut Random, log: &mut Log) {
        let Stretch { work, progress: (from, to), clock } = stretch;
        let leader = self.candidates.first().cloned();
        let retuned = self.move_to(level, clock, random);
        let (mut last_gain, mut to_beat) = (0.0, self.candidates.first().map(|best| best.score));
        let (mut spent, started) = (retuned as f64, clock.share_gone().unwrap_or(0.0).min(0.99));
        loop {
            let children = self.children(level, clock, random);
            self.born += self.batch;
            log.iterations += 1;
            for (candidate, work, trials) in children {
                spent += work as f64;
                log.evaluations += trials;
                self.candidates.push(candidate);
            }
            let done = clock.share_gone().map_or(spent / work, |gone| (gone - started) / (1.0 - started));
            let progress = from + (to - from) * done.min(1.0);
            self.cull(progress);
            let best = self.candidates[0].score.cost;
            log.note(clock, best);
            clock.watch.report(progress * 0.7, best);
            let score = self.candidates[0].score;
            if to_beat.is_none_or(|to_beat| {
                score < Score { cost: to_beat.cost - LEAST_GAIN * to_beat.cost.abs(), ..to_beat }
            }) {
                (last_gain, to_beat) = (done, Some(score));
            }
            let is_unbeaten =
                leader.as_ref().is_some_and(|leader| difference(leader, &self.candidates[0]) < SAME_SUITE);
            let has_settled = clock.share_gone().is_none()
                && done - last_gain > if is_unbeaten { PATIENCE / 2.0 } else { PATIENCE };
            if done >= 1.0 || has_settled || clock.is_up() {
                return;
            }
        }
    }

    /// Fits the anneals and the suites to a level, and returns the work that this took.
    fn move_to(&mut self, level: &SearchLevel, clock: &Clock, random: &mut Random) -> u64 {
        let scale = (level.work_per_trial(self.k) / self.work_per_trial).sqrt();
        (self.cooling.work, self.work_per_trial) =
            ((self.cooling.work as f64 * scale) as u64, level.work_per_trial(self.k));
        let retuning = Cooling { work: self.cooling.work / 2 + 1, hot: RETUNING_HOT, ..self.cooling };
        let seed: u64 = random.random();
        let retune = |(index, candidate): (usize, &mut Candidate)| {
            let (mut annealer, random) =
                (Annealer::new(level, &candidate.members), &mut Random::seed_from_u64(seed ^ index as u64));
            annealer.cover(random);
            annealer.anneal(retuning, clock, random);
            *candidate = annealer.candidate();
            annealer.work()
        };
        let retuned: u64 = self.candidates.par_iter_mut().enumerate().map(retune).sum();
        best_first(&mut self.candidates);
        retuned
    }

    /// A batch of annealed suites, each with its work and its number of trials.
    fn children(
        &self,
        level: &SearchLevel,
        clock: &Clock,
        random: &mut Random,
    ) -> Vec<(Candidate, u64, u64)> {
        let founders = (self.capacity + self.starts.len()).next_multiple_of(self.batch);
        let seeds: Vec<(usize, u64)> =
            (self.born..self.born + self.batch).map(|index| (index, random.random())).collect();
        let wanted = seeds.into_par_iter().with_max_len(1).filter(|&(index, _)| index == 0 || !clock.is_up());
        let child = |(index, seed)| {
            let random = &mut Random::seed_from_u64(seed);
            let mut child = if index < founders {
                self.found(level, self.starts.get(index), random)
            } else {
                self.breed(level, random)
            };
            child.cover(random);
            let to_beat =
                self.candidates.get(self.capacity - 1).map_or(f64::INFINITY, |worst| worst.score.cost);
            child.anneal(Cooling { to_beat, ..self.cooling }, clock, random);
            (child.candidate(), child.work(), child.trials)
        };
        wanted.map(child).collect()
    }

    /// Keeps the best suites that are not too alike. They may be ever more alike as the search goes on.
    fn cull(&mut self, progress: f64) {
        let least_difference = (FIRST_LEAST_DIFFERENCE * (1.0 - progress).max(0.02)) as f32;
        let mut ranked = std::mem::take(&mut self.candidates);
        best_first(&mut ranked);
        for candidate in ranked {
            let is_new =
                || self.candidates.iter().all(|kept| difference(kept, &candidate) > least_difference);
            if self.candidates.len() < self.capacity && is_new() {
                self.candidates.push(candidate);
            }
        }
    }

    /// The kept cartons, then the given ones, then fresh ones up to `size`.
    fn suite<'a>(
        &self,
        level: &'a SearchLevel<'a>,
        mut free: Vec<Member>,
        size: usize,
        random: &mut Random,
    ) -> Annealer<'a> {
        let kept = &level.allowed.kept;
        free.truncate(size - kept.len());
        let mut members: Vec<Member> = kept.iter().copied().map(Member::new).chain(free).collect();
        let inherited = members.len();
        let fresh = (0..8 * size).filter_map(|_| level.fresh_pick(random));
        members.extend(fresh.take(size - inherited).map(Member::new));
        let mut annealer = Annealer::new(level, &members);
        annealer.cover(random);
        for slot in inherited..members.len() {
            annealer.reseed(slot, FRESH_CARTON_TRIES, random);
        }
        annealer
    }

    fn found<'a>(
        &self,
        level: &'a SearchLevel<'a>,
        start: Option<&Vec<Carton>>,
        random: &mut Random,
    ) -> Annealer<'a> {
        let allowed = level.allowed;
        let not_kept = |carton: &&Carton| allowed.kept.iter().all(|pick| pick.carton.sides != carton.sides);
        let nearest =
            start.into_iter().flatten().filter(not_kept).filter_map(|carton| allowed.nearest(carton.sides));
        let mut free: Vec<Member> = nearest.map(Member::new).collect();
        free.shuffle(random);
        self.suite(level, free, self.k, random)
    }

    fn parent(&self, random: &mut Random) -> Vec<Member> {
        let count = self.candidates.len();
        let members =
            &self.candidates[random.random_range(0..count).min(random.random_range(0..count))].members;
        members.iter().filter(|member| !member.pick.is_kept()).copied().collect()
    }

    fn breed<'a>(&self, level: &'a SearchLevel<'a>, random: &mut Random) -> Annealer<'a> {
        let mut free = self.parent(random);
        free.shuffle(random);
        let kept = level.allowed.kept.len();
        // Fewer sizes than k can be cheaper: they reach better tiers and cost less to stock.
        let size = match random.random_range(0..20) {
            0 => (kept + free.len()).saturating_sub(1).max(kept).max(1),
            1..=6 => (kept + free.len() + 1).min(self.k),
            _ => kept + free.len(),
        };
        let crossed = random.random_bool(CROSSED) && !free.is_empty();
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
        if !crossed || random.random_bool(MUTATED_AFTER_CROSSING) {
            free.pop();
        }
        self.suite(level, free, size, random)
    }
}
