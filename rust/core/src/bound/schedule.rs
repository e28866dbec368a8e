//! Rounds of climbing, each ending in a proof, fitted to the work or time that there is.
//!
//! Early proofs are coarse and quick. Each is finer than the last, as far as its share of the work allows.

use super::climb::{Aim, Climb, Proof};
use super::meter::Meter;

/// With little work to spend, a few full rounds prove more than many thin ones.
const FEWEST_ROUNDS: f64 = 2.0;
const MOST_ROUNDS: f64 = 7.0;
const MOST_ROUNDS_WITH_QUICK_PROOFS: f64 = 11.0;
/// They follow while a proof is too coarse, or finds cartons that the pool lacked.
const MOST_EXTRA_ROUNDS: usize = 2;

/// How the work is shared out: to the first and the last proof, to each climb, and to all extra rounds.
const FOR_PROOFS: [f64; 2] = [2.0, 9.0];
const FOR_A_CLIMB: f64 = 5.0;
const FOR_EXTRA_ROUNDS: f64 = 8.0;

/// The share by which a step may change a worth.
const FIRST_PACE: f64 = 0.03;
const LAST_PACE: f64 = 0.001;
const LONGEST_PACE: f64 = 0.06;

const FIRST_RESOLUTION: f64 = 0.2;
const FINER_AT_MOST: f64 = 0.1;
const COARSER_AT_MOST: f64 = 1.5;
/// Closer than this share of the cost, or of the gap, is not worth a finer proof.
const CLOSE_TO_COST: f64 = 2e-4;
const CLOSE_TO_GAP: f64 = 0.01;
/// An extra round must promise this many times as much.
const WORTH_A_ROUND: f64 = 10.0;

pub struct ProofSchedule<'a> {
    climb: Climb<'a>,
    meter: Meter<'a>,
    /// Of the suite in hand.
    cost: f64,
    /// Of each climb, if the work allows.
    steps: usize,
    /// The share of the planned rounds that is done. Each extra round adds 1.
    done: f64,
    /// The highest bound that has been proved.
    pub proved: f64,
}

fn pace_at(done: f64) -> f64 {
    FIRST_PACE * libm::pow(LAST_PACE / FIRST_PACE, done.min(1.0))
}

impl<'a> ProofSchedule<'a> {
    pub fn new(climb: Climb<'a>, meter: Meter<'a>, cost: f64, steps: usize, floor: f64) -> Self {
        Self { climb, meter, cost, steps, done: 0.0, proved: floor }
    }

    /// Tells whether it ended because more work would add little.
    pub fn run(&mut self) -> bool {
        let (mut resolution, mut climbed) = (FIRST_RESOLUTION, 0);
        let (mut extra_rounds, mut is_hurried) = (0, false);
        while !self.meter.is_up() {
            let aim = Aim { resolution, pace: pace_at(self.done), work: self.work_at(self.done).1 };
            let proof = self.climb.prove(&aim, &mut self.meter);
            self.proved = self.proved.max(proof.bound);
            if self.proved >= self.cost * (1.0 - CLOSE_TO_COST) {
                return true;
            }

            let has_quick_proofs = 2 * proof.work < climbed;
            let stride =
                1.0 / self.rounds(if has_quick_proofs { MOST_ROUNDS_WITH_QUICK_PROOFS } else { MOST_ROUNDS });
            let next =
                if self.done + 1.4 * stride < 1.0 { self.done + stride } else { self.done.floor() + 1.0 };
            let (for_climb, for_proof) = self.work_at(next);
            let change = affordable_change(&aim, &proof, for_proof);
            let gap = self.cost - self.proved.max(proof.hope);
            let close = (CLOSE_TO_COST * self.cost).max(CLOSE_TO_GAP * gap);
            // A cell's ceiling is as if this share of each side came free.
            let fine_enough = 2.0 * close / self.cost;
            if self.done >= 1.0 {
                let is_fine = resolution <= 1.5 * fine_enough || !proof.is_coarse;
                let is_settled = !proof.is_unfinished && proof.hope - self.proved <= WORTH_A_ROUND * close;
                if extra_rounds == MOST_EXTRA_ROUNDS || (is_settled && (is_fine || change > 0.8)) {
                    return is_fine && !proof.is_unfinished && !is_hurried;
                }
                extra_rounds += 1;
            }

            resolution = (resolution * change).max(fine_enough);
            self.climb.refine(resolution, &mut self.meter, for_climb / 2);
            let start = self.meter.work;
            is_hurried |= !self.climb_to(next, for_climb);
            climbed = self.meter.work - start;
        }
        false
    }

    fn rounds(&self, most: f64) -> f64 {
        let steps = (self.meter.work as f64 + self.meter.work_left() as f64) / self.climb.work_for_a_step();
        (steps.sqrt() / 3.0).clamp(FEWEST_ROUNDS, most)
    }

    /// The work for the climb up to this point, and for the proof there.
    fn work_at(&self, done: f64) -> (u64, u64) {
        let [first, last] = FOR_PROOFS;
        let (proof, later_rounds) = (first + (last - first) * done, (1.0 - done) * self.rounds(MOST_ROUNDS));
        let later = later_rounds * (FOR_A_CLIMB + (proof + last) / 2.0) + FOR_EXTRA_ROUNDS;
        let all = FOR_A_CLIMB + proof + later;
        let shares = if done > 1.0 { [0.2, 0.75] } else { [FOR_A_CLIMB / all, proof / all] };
        shares.map(|share| (share * self.meter.work_left() as f64) as u64).into()
    }

    /// Tells whether the work was enough for most of the steps. Fewer steps are longer.
    fn climb_to(&mut self, end: f64, work: u64) -> bool {
        let (start, shortest) = (self.done, 1.0 / self.steps as f64);
        let (mut share, mut stride, mut steps) = (0.0, shortest, 0);
        while share < 1.0 - 1e-9 && !self.meter.is_up() {
            let (before, done) = (self.meter.work, start + share * (end - start));
            let pace = (pace_at(done) * (stride / shortest).sqrt()).min(LONGEST_PACE);
            // The mean worths forget all but about the last quarter of a climb.
            self.climb.step(pace, (4.0 * stride).min(1.0), &mut self.meter);
            stride = ((self.meter.work - before) as f64 / work.max(1) as f64).clamp(shortest, 0.5);
            (share, steps) = (share + stride, steps + 1);
            self.meter.watch.report(0.85 * done.min(1.0) + 0.05 * (done - 1.0).max(0.0), self.proved);
        }
        self.done = end;
        2 * steps >= self.steps
    }
}

/// By how much the resolution can change for a proof that may take this work, judged by the last.
fn affordable_change(last_aim: &Aim, last: &Proof, work: u64) -> f64 {
    let needed = if last.is_unfinished { 1.2 * last_aim.work as f64 } else { last.work as f64 };
    (needed / (0.8 * work as f64).max(1.0)).clamp(FINER_AT_MOST, COARSER_AT_MOST)
}
