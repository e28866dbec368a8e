//! The stages of a search, each with its sample and its work. This only plans; `run` carries them out.

use std::ops::Range;

use crate::estimate::baskets::Give;

use super::parameters::Parameters;

/// All that the schedule knows of a history.
#[derive(Clone, Copy, Debug)]
pub struct Profile {
    /// The `trial_size` of all orders of one product, and of the baskets.
    pub group_size: f64,
    pub basket_size: f64,
    /// The share of the cost that baskets have, roughly.
    pub basket_share: f64,
    /// The share that small ones have, which need few lessons.
    pub small_basket_share: f64,
    pub free_cartons: usize,
    /// Of a carton that is not kept.
    pub most_depths: usize,
    pub has_slow_trials: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Allowance {
    /// A multiple of a default run's work.
    Effort(f64),
    /// The work that a time limit should be enough for.
    Timed(f64),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Task {
    /// A part of the population's life, given as shares of it. All parts together have `life_work`.
    Breed {
        life: Range<f64>,
        life_work: f64,
    },
    /// Packs the baskets in this many of the best suites, and in others whose sides are off by up to this share.
    Learn {
        suites: usize,
        reach: f64,
        is_thorough: bool,
    },
    /// Anneals this many of the best suites again, longer and cooler.
    Refine {
        suites: usize,
    },
    LocalSearch,
}

#[derive(Clone, Debug)]
pub struct Stage {
    pub task: Task,
    /// The `trial_size` of its sample of the orders of one product, and its number of baskets. Infinite for all.
    pub group_size: f64,
    pub baskets: f64,
    pub give: Option<Give>,
    pub work: f64,
    /// The shares of the whole search at which it begins and ends.
    pub span: Range<f64>,
}

/// The point that lies this share of the way through a range.
pub fn along(range: &Range<f64>, share: f64) -> f64 {
    range.start + share * (range.end - range.start)
}

const ALL: f64 = f64::INFINITY;

impl Stage {
    /// On all orders.
    fn new(task: Task, work: f64) -> Self {
        Self { task, group_size: ALL, baskets: ALL, give: None, work, span: 0.0..0.0 }
    }
}

/// The share of the way that one of some steps is from the first to the last.
fn way_through(step: usize, steps: usize) -> f64 {
    step as f64 / steps.saturating_sub(1).max(1) as f64
}

fn geometrically(range: Range<f64>, share: f64) -> f64 {
    range.start * libm::pow(range.end / range.start, share)
}

pub fn schedule(profile: &Profile, allowance: Allowance, parameters: &Parameters) -> Vec<Stage> {
    let (work, packing_work, pricing_work) = work_to_share(profile, allowance, parameters);
    let scale = libm::pow(work / parameters.full_work, parameters.sample_size_exponent);
    let planner = StagePlanner { profile, parameters, scale, packing_work };

    let race = parameters.race_share * profile.basket_share;
    let is_sampled = planner.sample(planner.last_breeding_size()) != ALL;
    let refining =
        if is_sampled { parameters.refining_share_after_samples } else { parameters.refining_share };
    let refining = refining * (1.0 - profile.basket_share);
    let on_lessons =
        parameters.opening_lesson_share + parameters.breeding_lesson_share + parameters.race_lesson_share;

    let mut stages = planner.breeding((1.0 - race - refining) * work);
    stages.extend(planner.refining(refining * work, allowance));
    stages.extend(planner.race(race * work));
    stages.push(Stage::new(Task::LocalSearch, pricing_work + (1.0 - on_lessons) * packing_work));
    in_sequence(stages)
}

struct StagePlanner<'a> {
    profile: &'a Profile,
    parameters: &'a Parameters,
    /// Samples are this many times as large as at full work.
    scale: f64,
    packing_work: f64,
}

impl StagePlanner<'_> {
    fn sample(&self, size: f64) -> f64 {
        if self.parameters.least_sample_saving * size < self.profile.group_size { size } else { ALL }
    }

    fn breeding_size(&self, rung: usize) -> f64 {
        self.scale
            * self.parameters.first_sample_size
            * libm::pow(self.parameters.breeding_sample_growth, rung as f64)
    }

    fn last_breeding_size(&self) -> f64 {
        self.breeding_size(self.parameters.breeding_samples - 1)
    }

    /// The rounds that each start afresh, and all rounds of breeding.
    fn rounds(&self) -> (usize, usize) {
        let Self { profile, parameters, .. } = self;
        if profile.basket_size == 0.0 {
            return (0, parameters.breeding_samples);
        }
        let scouting =
            (parameters.scouting_rounds as f64 * (profile.basket_share - profile.small_basket_share)).ceil();
        (scouting as usize, parameters.scouting_rounds + parameters.learning_rounds)
    }

    /// Lessons close in on the best suites from round to round, through the breeding and the race.
    fn lesson_reach(&self, round: usize) -> f64 {
        let Parameters { first_lesson_reach, last_lesson_reach, race_rounds, .. } = *self.parameters;
        geometrically(
            first_lesson_reach..last_lesson_reach,
            way_through(round, self.rounds().1 + race_rounds),
        )
    }

    fn breeding(&self, life_work: f64) -> Vec<Stage> {
        let (parameters, (scouting, rounds)) = (self.parameters, self.rounds());
        let lifetime = along(&(1.0..parameters.basket_life), self.profile.basket_share);
        let age =
            |round: usize| lifetime * round.saturating_sub(scouting) as f64 / (rounds - scouting) as f64;
        let opening = Task::Learn { suites: 0, reach: 0.0, is_thorough: false };
        let opening = Stage::new(opening, parameters.opening_lesson_share * self.packing_work);
        let mut stages = vec![Stage { group_size: self.sample(self.breeding_size(0)), ..opening }];
        for round in 0..rounds {
            let group_size = self.sample(self.breeding_size(round * parameters.breeding_samples / rounds));
            // No two rounds draw the same baskets, so that no suite is fitted to one sample.
            let baskets = geometrically(
                parameters.first_sample_baskets..parameters.last_sample_baskets,
                way_through(round, rounds),
            );
            let give = if round < scouting {
                let margin =
                    along(&(parameters.first_margin..parameters.last_margin), way_through(round, scouting));
                Give { share: parameters.scouting_give, margin }
            } else {
                Give { share: parameters.learning_give, margin: parameters.learning_margin }
            };
            let breed = Stage::new(
                Task::Breed { life: age(round)..age(round + 1), life_work },
                life_work / rounds as f64,
            );
            let learn = Task::Learn {
                suites: parameters.taught_suites,
                reach: self.lesson_reach(round),
                is_thorough: false,
            };
            let learn =
                Stage::new(learn, parameters.breeding_lesson_share * self.packing_work / rounds as f64);
            stages.extend([
                Stage { group_size, baskets, give: Some(give), ..breed },
                Stage { group_size, ..learn },
            ]);
        }
        stages
    }

    fn refining(&self, work: f64, allowance: Allowance) -> Vec<Stage> {
        let (first_size, most) = (self.last_breeding_size(), self.parameters.refined_suites);
        let grown = |size: &f64| Some(size * self.parameters.refining_sample_growth);
        let larger = std::iter::successors(grown(&first_size), grown);
        let sizes: Vec<f64> = larger.take_while(|&size| self.sample(size) != ALL).chain([ALL]).collect();
        let stage = |(rung, &group_size): (usize, &f64)| {
            // A long history earns more work than a short one, or its few trials would change nothing.
            let stretch = match allowance {
                Allowance::Effort(_) => {
                    libm::cbrt(group_size.min(self.profile.group_size) / first_size).max(1.0)
                }
                Allowance::Timed(_) => 1.0,
            };
            let at_first = ((self.scale * most as f64 / 2.0).round() as usize * 2).clamp(most / 2, most);
            let suites = if rung == 0 { at_first } else { most / 2 };
            Stage { group_size, ..Stage::new(Task::Refine { suites }, stretch * work / sizes.len() as f64) }
        };
        sizes.iter().enumerate().map(stage).collect()
    }

    /// Fewer and fewer suites get lessons of their own, and are refined on what those have taught.
    fn race(&self, work: f64) -> Vec<Stage> {
        let (parameters, rounds) = (self.parameters, self.parameters.race_rounds);
        let round = |round: usize| {
            let suites = geometrically(parameters.race_suites as f64..1.0, way_through(round, rounds)).round()
                as usize;
            let reach = self.lesson_reach(self.rounds().1 + round);
            let learn = Task::Learn { suites, reach, is_thorough: round + 1 == rounds };
            [
                Stage::new(learn, parameters.race_lesson_share * self.packing_work / rounds as f64),
                Stage::new(Task::Refine { suites: suites.next_multiple_of(2) }, work / rounds as f64),
            ]
        };
        (0..rounds).flat_map(round).collect()
    }
}

/// The work on the estimate, on packing baskets, and on other exact pricing.
fn work_to_share(profile: &Profile, allowance: Allowance, parameters: &Parameters) -> (f64, f64, f64) {
    let spared = parameters.small_basket_saving * profile.small_basket_share;
    let packing_work =
        (parameters.basket_packing_factor * profile.basket_share - spared) * parameters.full_work;
    let by_baskets = along(&(1.0..parameters.basket_work_share), profile.basket_share) + spared;
    match allowance {
        Allowance::Timed(all) => {
            let work = by_baskets * parameters.full_work;
            let effort = all / (work + packing_work + parameters.pricing_work);
            (effort * work, effort * packing_work, effort * parameters.pricing_work)
        }
        Allowance::Effort(effort) => {
            let by_size = ((profile.group_size + profile.basket_size) * parameters.work_per_trial_size)
                .clamp(parameters.least_work, parameters.full_work);
            let by_cartons = (profile.free_cartons as f64 / parameters.cartons_for_full_work).min(1.0);
            let by_depths = libm::pow(profile.most_depths as f64, parameters.depth_work_exponent);
            let slow_share = if profile.has_slow_trials { 1.0 - profile.basket_share } else { 0.0 };
            let by_slowness = along(&(1.0..parameters.slow_trial_factor), slow_share);
            (
                effort * (by_size * by_cartons * by_slowness * by_baskets * by_depths),
                effort * packing_work * by_size / parameters.full_work,
                effort * parameters.pricing_work,
            )
        }
    }
}

/// Leaves out the stages that have no work, but for the last, and gives the others their spans.
fn in_sequence(mut stages: Vec<Stage>) -> Vec<Stage> {
    stages.retain(|stage| stage.work > 0.0 || matches!(stage.task, Task::LocalSearch));
    let (all, mut done) = (stages.iter().map(|stage| stage.work).sum::<f64>(), 0.0);
    for stage in &mut stages {
        stage.span = done / all..(done + stage.work) / all;
        done += stage.work;
    }
    stages
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_history_is_searched_on_growing_samples_within_its_time() {
        let profile = Profile {
            group_size: 1e5,
            basket_size: 0.0,
            basket_share: 0.0,
            small_basket_share: 0.0,
            free_cartons: 9,
            most_depths: 1,
            has_slow_trials: false,
        };
        let stages = schedule(&profile, Allowance::Timed(6e9), &Parameters::default());
        let is_breeding = |stage: &&Stage| matches!(stage.task, Task::Breed { .. });
        assert_eq!(stages.iter().take_while(is_breeding).count(), 3);
        assert!(stages.is_sorted_by_key(|stage| stage.group_size) && stages[3].group_size < 1e5);
        assert!(stages.windows(2).all(|pair| pair[0].span.end == pair[1].span.start));
        assert!((stages.iter().map(|stage| stage.work).sum::<f64>() / 6e9 - 1.0).abs() < 1e-9);
        assert!(matches!(stages[5], Stage { task: Task::LocalSearch, group_size: ALL, .. }));
    }
}
