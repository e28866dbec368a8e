//! One short run of simulated annealing on one suite, a carton at a time.
//!
//! A *visit* is a run of trials on one carton. Trials are scored by the estimate, under smoothed tiers, and accepted by
//! the Metropolis rule. Between visits the choosing prices are updated, and the temperature and the moves' reach fall.

mod cartons;
mod jumps;

use rand::RngExt;
use rand::seq::SliceRandom;

use crate::budget::{Budget, Work};
use crate::estimate::Counts;
use crate::model::package::{Package, Rate};
use crate::model::{Carton, Split};

use cartons::CartonEstimate;

use super::Random;
use super::allowed::Pick;
use super::candidate::{Candidate, Member, Score};
use super::level::Level;
use super::smoothing::{SmoothedCost, Smoothing, smoothed_cost};

/// A choosing price goes this share of the way to the one that is asked for, unless that is the true price.
const PRICE_DAMPING: f64 = 0.5;

/// How one anneal runs. Temperatures are shares of the cost of the average carton.
#[derive(Clone, Copy, Debug)]
pub struct Cooling {
    pub work: Work,
    pub hot: f64,
    pub cold: f64,
    /// The anneal is given up once it is clear that it will not end below this.
    pub to_beat: f64,
}

pub struct Annealer<'a> {
    level: &'a Level<'a>,
    estimate: CartonEstimate<'a>,
    picks: Vec<Pick>,
    packages: Vec<Package<'a>>,
    prices: Vec<f64>,
    /// As of the last repricing. Prices lag behind moves, but never far from these.
    markups: Vec<f64>,
    /// Each carton's part of the score.
    shares: Vec<f64>,
    trial_shares: Vec<f64>,
    score: Score,
    smoothing: Smoothing,
    /// Each slot's count in the suite that its carton comes from.
    inherited: Vec<f64>,
    pub trials: u64,
}

impl<'a> Annealer<'a> {
    pub fn new(level: &'a Level<'a>, members: &[Member]) -> Self {
        let packages: Vec<Package> =
            members.iter().map(|member| level.model.package(&member.pick.carton)).collect();
        let cartons: Vec<Carton> = members.iter().map(|member| member.pick.carton).collect();
        let prices: Vec<f64> = members
            .iter()
            .zip(&packages)
            .map(|(member, package)| member.choosing_price(level.model, package))
            .collect();
        let mut annealer = Self {
            level,
            estimate: CartonEstimate::new(
                level.model,
                level.estimate(),
                level.allowed.most_depths(),
                &cartons,
                &prices,
            ),
            picks: members.iter().map(|member| member.pick).collect(),
            prices,
            markups: members.iter().map(|member| member.markup).collect(),
            packages,
            shares: Vec::new(),
            trial_shares: Vec::new(),
            score: Score { skipped: 0.0, cost: 0.0 },
            smoothing: Smoothing {
                elasticity: level.elasticity_share * level.parameters.first_elasticity,
                friction: 0.0,
                padding: level.padding,
            },
            inherited: members.iter().map(|member| member.parcels).collect(),
            trials: 0,
        };
        annealer.rescore();
        annealer
    }

    pub fn work(&self) -> Work {
        self.estimate.work() + self.trials * self.level.allowed.work_per_move()
    }

    pub fn candidate(&self) -> Candidate {
        let member = |slot: usize| Member {
            pick: self.picks[slot],
            markup: self.markups[slot],
            parcels: self.estimate.counts().parcels[slot],
        };
        Candidate { members: (0..self.picks.len()).map(member).collect(), score: self.score }
    }

    fn lowest_price(&self, rate: Rate) -> f64 {
        rate.at(self.level.model.costs.tiers.cheapest())
    }

    fn free_slots(&self) -> std::ops::Range<usize> {
        self.level.allowed.kept.len()..self.picks.len()
    }

    fn smoothed_cost(&self, slot: usize) -> SmoothedCost {
        smoothed_cost(
            &self.level.model.costs,
            self.packages[slot].rate,
            self.estimate.counts().parcels[slot],
            self.prices[slot],
            self.smoothing,
        )
    }

    fn score_of(&self, counts: &Counts, shares: &[f64]) -> Score {
        Score {
            skipped: counts.skipped,
            cost: shares.iter().sum::<f64>() + counts.extra - self.estimate.fill_credit(),
        }
    }

    fn rescore(&mut self) {
        self.shares = (0..self.picks.len()).map(|slot| self.smoothed_cost(slot).cost).collect();
        self.score = self.score_of(self.estimate.counts(), &self.shares);
    }

    /// Moves every choosing price toward the one that its smoothed cost asks for.
    fn reprice(&mut self) {
        for slot in 0..self.picks.len() {
            let wanted = self.smoothed_cost(slot).price;
            let true_price = self.packages[slot].rate.at(self
                .level
                .model
                .costs
                .tiers
                .reached_by(self.estimate.counts().parcels[slot]));
            let damping = if wanted == true_price { 1.0 } else { PRICE_DAMPING };
            self.prices[slot] += damping * (wanted - self.prices[slot]);
            let markup = self.prices[slot] / self.lowest_price(self.packages[slot].rate);
            self.markups[slot] = if markup.is_finite() { markup } else { 1.0 };
        }
        self.estimate.set_prices(&self.packages, &self.prices);
        self.rescore();
    }

    /// Puts `pick` in the slot unless that raises the cost by `tolerance` or more.
    fn try_pick(&mut self, slot: usize, pick: Pick, tolerance: f64) -> bool {
        self.trials += 1;
        if pick == self.picks[slot] {
            return false;
        }
        let level = self.level;
        let costs = &level.model.costs;
        let package = level.model.package(&pick.carton);
        let rate = package.rate;
        let fresh = self.markups[slot] * self.lowest_price(rate);
        // With the old choosing price, only goods whose max load changes need a new plan.
        let close = (fresh - self.prices[slot]).abs() < level.parameters.most_price_lag * fresh;
        let price =
            if close && level.model.rules.split == Split::Cheapest { self.prices[slot] } else { fresh };

        self.estimate.try_carton(slot, &pick.carton, &package, price);
        let (before, counts) = (self.estimate.counts(), self.estimate.trial_counts());
        self.trial_shares.clone_from(&self.shares);
        for (other, share) in self.trial_shares.iter_mut().enumerate() {
            if other == slot {
                *share = smoothed_cost(costs, rate, counts.parcels[slot], price, self.smoothing).cost;
            } else if counts.parcels[other] != before.parcels[other] {
                *share = smoothed_cost(
                    costs,
                    self.packages[other].rate,
                    counts.parcels[other],
                    self.prices[other],
                    self.smoothing,
                )
                .cost;
            }
        }
        let score = self.score_of(counts, &self.trial_shares);
        let accepted = score < Score { cost: self.score.cost + tolerance, ..self.score };
        if accepted {
            self.estimate.keep();
            std::mem::swap(&mut self.shares, &mut self.trial_shares);
            (self.picks[slot], self.packages[slot], self.prices[slot], self.score) =
                (pick, package, price, score);
        } else {
            self.estimate.put_back(slot);
        }
        accepted
    }

    pub fn anneal(&mut self, cooling: Cooling, budget: &Budget, random: &mut Random) {
        let Level { model, parameters, moves, .. } = self.level;
        let is_greedy = model.rules.split == Split::Greedy;
        let keeps_prices = !is_greedy && model.costs.freight.is_none();
        let trials =
            if keeps_prices { parameters.trials_per_visit } else { parameters.trials_per_repriced_visit };
        let last_elasticity =
            if is_greedy { parameters.last_greedy_elasticity } else { parameters.last_elasticity };
        let (start, mut due) = (self.work(), Vec::new());
        for visits in 0.. {
            let progress = (self.work() - start) as f64 / cooling.work as f64;
            if progress >= 1.0 || self.free_slots().is_empty() || budget.is_late() {
                break;
            }
            let between = |first: f64, last: f64| first * libm::pow(last / first, progress);
            if visits % parameters.visits_per_repricing == 0 {
                let elasticity = between(parameters.first_elasticity, last_elasticity);
                self.smoothing.elasticity = elasticity * self.level.elasticity_share;
                self.reprice();
                if self.has_lost(cooling.to_beat, progress) {
                    break;
                }
            }
            let slot = self.next_to_visit(&mut due, random);
            let average_carton = self.score.cost.abs() / self.picks.len() as f64;
            let temperature = between(cooling.hot, cooling.cold) * average_carton;
            let reach = between(parameters.first_reach, parameters.last_reach) * self.level.reach_factor;
            for _ in (0..trials).take_while(|_| !budget.is_stopped()) {
                let pick = moves.nearby(&self.picks[slot], reach, random);
                let tolerance = -temperature * libm::log(1.0 - random.random::<f64>());
                self.try_pick(slot, pick.unwrap_or(self.picks[slot]), tolerance);
            }
        }
        self.finish();
    }

    /// Updates the prices a last time, and scores the suite for comparison with others.
    pub fn finish(&mut self) {
        self.reprice();
        self.score_for_comparison();
        if self.level.has_baskets {
            self.test_the_tiers();
        }
    }

    /// Baskets may not follow a price at all, and then the smoothed cost credits a change that never comes. So prices
    /// are updated while much is credited, and the suite is scored at the worst point on the way.
    fn test_the_tiers(&mut self) {
        let (parameters, mut worst) = (self.level.parameters, self.score.cost);
        let (prices, markups) = (self.prices.clone(), self.markups.clone());
        for _ in 0..parameters.tier_tests {
            if (0..self.picks.len()).all(|slot| self.smoothed_cost(slot).bend <= parameters.trusted_bend) {
                break;
            }
            self.reprice();
            worst = worst.max(self.score.cost);
        }
        if prices != self.prices {
            (self.prices, self.markups) = (prices, markups);
            self.estimate.set_prices(&self.packages, &self.prices);
            self.rescore();
        }
        self.score.cost = worst;
    }

    /// Whether the anneal lags by more than it can still be expected to gain.
    fn has_lost(&self, to_beat: f64, progress: f64) -> bool {
        let parameters = self.level.parameters;
        let still_to_gain = parameters.expected_gain * (1.0 - progress) * (1.0 - progress);
        progress > parameters.racing_from
            && self.score.skipped == 0.0
            && self.score.cost > to_beat * (1.0 + still_to_gain)
    }

    /// The slots are visited in rounds, which pass over most of those whose counts are as they were inherited.
    fn next_to_visit(&self, due: &mut Vec<usize>, random: &mut Random) -> usize {
        let parameters = self.level.parameters;
        let is_undisturbed = |slot: usize| {
            let change = self.estimate.counts().parcels[slot] - self.inherited[slot];
            change.abs() < parameters.undisturbed_within * self.inherited[slot]
        };
        loop {
            if let Some(slot) = due.pop() {
                return slot;
            }
            let is_due =
                |&slot: &usize| !is_undisturbed(slot) || random.random_bool(parameters.undisturbed_visits);
            due.extend(self.free_slots().filter(is_due));
            due.shuffle(random);
        }
    }

    /// Scores the suite as all finished ones are, however far its anneal got.
    fn score_for_comparison(&mut self) {
        let Level { model, parameters, elasticity_share, credited_share, padding, .. } = *self.level;
        self.smoothing = match model.rules.split {
            Split::Greedy => Smoothing::NONE,
            Split::Cheapest => Smoothing {
                elasticity: credited_share * elasticity_share * parameters.last_elasticity,
                friction: parameters.friction,
                padding,
            },
        };
        self.rescore();
    }
}
