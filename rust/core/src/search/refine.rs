//! Anneals the best few suites again, longer and cooler.

use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::Random;
use super::anneal::{Annealer, Cooling};
use super::candidate::{Candidate, best_first};
use super::clock::{Clock, Log};
use super::level::SearchLevel;

const HOT: f64 = 0.0015;
const COLD: f64 = 0.00005;

/// The first `count` candidates refined, best first, and then the others as they were.
pub fn refine(
    level: &SearchLevel,
    mut candidates: Vec<Candidate>,
    count: usize,
    work: f64,
    clock: &Clock,
    random: &mut Random,
    log: &mut Log,
) -> Vec<Candidate> {
    let rest = candidates.split_off(count.min(candidates.len()));
    let cooling =
        Cooling { work: (0.8 * work / count as f64) as u64, hot: HOT, cold: COLD, to_beat: f64::INFINITY };
    let seeds: Vec<(&Candidate, u64)> =
        candidates.iter().cycle().take(count).map(|parent| (parent, random.random())).collect();
    let refined = seeds.into_par_iter().with_max_len(1).map(|(parent, seed)| {
        let mut annealer = Annealer::new(level, &parent.members);
        let random = &mut Random::seed_from_u64(seed);
        annealer.cover(random);
        annealer.anneal(Cooling { work: 1, ..cooling }, clock, random);
        annealer.descend(cooling.work / 2, clock);
        let settled = annealer.candidate();
        annealer.anneal(cooling, clock, random);
        annealer.descend(cooling.work / 2, clock);
        (
            if annealer.candidate().score < settled.score { annealer.candidate() } else { settled },
            annealer.trials,
        )
    });
    let (mut refined, trials): (Vec<Candidate>, Vec<u64>) = refined.unzip();
    best_first(&mut refined);
    log.iterations += 1;
    log.evaluations += trials.iter().sum::<u64>();
    log.note(clock, refined[0].score.cost);
    refined.extend(rest);
    refined
}
