//! A population of suites. Each child mixes the cartons of its parents and is then annealed.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use crate::model::Carton;

use super::Random;
use super::allowed::distance;
use super::anneal::{Annealer, Candidate, Member, Schedule};
use super::clock::{Clock, Log};
use super::level::SearchLevel;

/// Children are made in batches whose size the thread count cannot change, and so neither the answer.
pub const BATCH: usize = 8;
/// A search of this many children can afford batches of twice the size, at whose ends threads idle less.
const MANY_CHILDREN: f64 = 256.0;
/// More work goes in equal parts to longer anneals and to more of them: both grow with its root.
const CHILD_LENGTH: f64 = 0.7;
const POPULATION_SIZE: f64 = 0.5;
const HOT: f64 = 0.004;
const COLD: f64 = 0.0002;
const FIRST_LEAST_DIFFERENCE: f64 = 0.5;
const FRESH_CARTON_TRIES: usize = 10;
const CROSSED: f64 = 0.6;
const MUTATED_AFTER_CROSSING: f64 = 0.25;

pub struct Population<'a> {
    level: &'a SearchLevel<'a>,
    k: usize,
    capacity: usize,
    schedule: Schedule,
    /// Best first.
    candidates: Vec<Candidate>,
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

impl<'a> Population<'a> {
    /// Sizes the population and each anneal so that the search can settle within its work.
    pub fn new(level: &'a SearchLevel<'a>, k: usize, work: f64) -> Self {
        let trial = level.work_per_trial(k);
        let trials_per_carton = (CHILD_LENGTH * (work / trial / k as f64).sqrt()).clamp(20.0, 2000.0);
        let work_per_child = (trials_per_carton * k as f64 * trial).min(work / BATCH as f64);
        let capacity = (POPULATION_SIZE * (work / work_per_child).sqrt()).clamp(3.0, 60.0) as usize;
        let schedule = Schedule { work: work_per_child as u64, hot: HOT, cold: COLD };
        Self { level, k, capacity, schedule, candidates: Vec::new() }
    }

    /// Searches until the work or the time is spent, and returns the suites, best first.
    pub fn evolve(
        mut self,
        starts: &[Vec<Carton>],
        work: f64,
        clock: &Clock,
        random: &mut Random,
        log: &mut Log,
    ) -> Vec<Candidate> {
        let (mut spent, mut born) = (0.0, 0);
        let batch = if work >= MANY_CHILDREN * self.schedule.work as f64 { 2 * BATCH } else { BATCH };
        let founders = (self.capacity + starts.len()).next_multiple_of(batch);
        loop {
            let seeds: Vec<(usize, u64)> =
                (born..born + batch).map(|index| (index, random.random())).collect();
            let children =
                seeds.into_par_iter().with_max_len(1).filter(|&(index, _)| index == 0 || !clock.is_up());
            let children = children.map(|(index, seed)| {
                let random = &mut Random::seed_from_u64(seed);
                let mut child =
                    if index < founders { self.found(starts.get(index), random) } else { self.breed(random) };
                child.cover(random);
                child.anneal(self.schedule, clock, random);
                (child.candidate(), child.work(), child.trials)
            });
            let children: Vec<_> = children.collect();
            born += batch;
            log.iterations += 1;
            spent += children.iter().map(|child| child.1 as f64).sum::<f64>();
            let progress = clock.share_gone().unwrap_or(spent / work);
            for (candidate, _, trials) in children {
                log.evaluations += trials;
                self.candidates.push(candidate);
            }
            self.cull(progress);
            let best = self.candidates[0].score.cost;
            log.note(clock, best);
            clock.watch.report(progress.min(1.0) * 0.9, best);
            if progress >= 1.0 || clock.is_up() {
                return self.candidates;
            }
        }
    }

    /// Keeps the best suites that are not too alike. They may be ever more alike as the search goes on.
    fn cull(&mut self, progress: f64) {
        let least_difference = (FIRST_LEAST_DIFFERENCE * (1.0 - progress).max(0.02)) as f32;
        let mut ranked = std::mem::take(&mut self.candidates);
        ranked.sort_by(|a, b| a.score.partial_cmp(&b.score).expect("scores are numbers"));
        for candidate in ranked {
            let is_new =
                || self.candidates.iter().all(|kept| difference(kept, &candidate) > least_difference);
            if self.candidates.len() < self.capacity && is_new() {
                self.candidates.push(candidate);
            }
        }
    }

    /// The kept cartons, then the given ones, then fresh ones up to `size`.
    fn suite(&self, mut free: Vec<Member>, size: usize, random: &mut Random) -> Annealer<'a> {
        let kept = &self.level.allowed.kept;
        free.truncate(size - kept.len());
        let mut members: Vec<Member> = kept.iter().copied().map(Member::new).chain(free).collect();
        let inherited = members.len();
        let fresh = (0..8 * size).filter_map(|_| self.level.fresh_pick(random));
        members.extend(fresh.take(size - inherited).map(Member::new));
        let mut annealer = Annealer::new(self.level, &members);
        annealer.cover(random);
        for slot in inherited..members.len() {
            annealer.reseed(slot, FRESH_CARTON_TRIES, random);
        }
        annealer
    }

    fn found(&self, start: Option<&Vec<Carton>>, random: &mut Random) -> Annealer<'a> {
        let allowed = self.level.allowed;
        let not_kept = |carton: &&Carton| allowed.kept.iter().all(|pick| pick.carton.sides != carton.sides);
        let nearest =
            start.into_iter().flatten().filter(not_kept).filter_map(|carton| allowed.nearest(carton.sides));
        let mut free: Vec<Member> = nearest.map(Member::new).collect();
        free.shuffle(random);
        self.suite(free, self.k, random)
    }

    fn parent(&self, random: &mut Random) -> Vec<Member> {
        let count = self.candidates.len();
        let members =
            &self.candidates[random.random_range(0..count).min(random.random_range(0..count))].members;
        members.iter().filter(|member| !member.pick.is_kept()).copied().collect()
    }

    fn breed(&self, random: &mut Random) -> Annealer<'a> {
        let mut free = self.parent(random);
        free.shuffle(random);
        let kept = self.level.allowed.kept.len();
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
        self.suite(free, size, random)
    }
}
