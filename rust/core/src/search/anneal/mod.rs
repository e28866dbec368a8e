//! One short anneal of one suite, a carton at a time.

mod jumps;

use rand::RngExt;
use rand::seq::SliceRandom;

use crate::estimate::{Counts, Estimate};
use crate::model::package::{Package, Rate};
use crate::model::{Carton, Split};

use super::Random;
use super::allowed::Pick;
use super::candidate::{Candidate, Member, Score};
use super::clock::Clock;
use super::level::SearchLevel;
use super::smoothing::{Slack, SmoothedCost, smoothed_cost};

/// From the start of an anneal to its end: how readily counts are believed to follow prices, and the
/// longest move as a share of a side.
const ELASTICITY: (f64, f64) = (2.0, 1.5);
const REACH: (f64, f64) = (0.1, 0.04);
/// The greedy split cannot be steered by prices, so there the sizes alone must reach the tiers.
const LAST_GREEDY_ELASTICITY: f64 = 0.02;
/// Finished suites are compared under this.
const SOBER: Slack = Slack { elasticity: 1.5, friction: 0.05, padding: 0.0 };
/// A run of trials on one slot shares most of its plans, as long as the slot keeps its price.
const TRIALS_PER_VISIT: usize = 40;
const TRIALS_PER_VISIT_AT_FRESH_PRICES: usize = 16;
const REPRICINGS_TO_SETTLE: usize = 12;

const VISITS_PER_REPRICING: usize = 5;
/// From this share of its work on, an anneal is given up if it lags by more than it can still be expected to
/// gain: this share of its cost, times the square of the share of its work that is left.
const RACING_FROM: f64 = 0.25;
const GAIN_TO_EXPECT: f64 = 0.01;
/// A carton whose count is within this share of the one it came with gets this share of the visits.
const SETTLED_WITHIN: f64 = 0.1;
const VISITS_WHEN_SETTLED: f64 = 0.3;

/// The smoothed cost credits a wrong price with what mending it would gain; past this it credits too much.
const MOST_PRICE_LAG: f64 = 0.27;

/// How one anneal runs. Temperatures are shares of the cost of the average carton.
#[derive(Clone, Copy, Debug)]
pub struct Cooling {
    pub work: u64,
    pub hot: f64,
    pub cold: f64,
    /// The anneal is given up once it is clear that it will not end below this.
    pub to_beat: f64,
}

pub struct Annealer<'a> {
    level: &'a SearchLevel<'a>,
    estimate: Estimate<'a>,
    picks: Vec<Pick>,
    packages: Vec<Package<'a>>,
    prices: Vec<f64>,
    /// As of the last repricing. Prices lag behind moves, but never far from these.
    markups: Vec<f64>,
    /// Each carton's part of the score.
    shares: Vec<f64>,
    trial_shares: Vec<f64>,
    score: Score,
    slack: Slack,
    /// Each slot's count in the suite that its carton comes from.
    inherited: Vec<f64>,
    pub trials: u64,
}

/// What the search would take a suite to cost. Choosing prices can settle in several ways, so they start once
/// with every carton at the cheapest tier, and once with each carton alone there.
pub fn estimate(level: &SearchLevel, cartons: &[Carton]) -> f64 {
    let tiers = &level.model.costs.tiers;
    let settled = |favoured: usize| {
        let member = |(slot, &carton): (usize, &Carton)| {
            let rate = level.model.package(&carton).rate;
            let tier =
                if favoured == slot || favoured == cartons.len() { tiers.cheapest() } else { &tiers[0] };
            Member {
                markup: rate.at(tier) / rate.at(tiers.cheapest()),
                ..Member::new(Pick::designed(carton))
            }
        };
        let mut annealer = Annealer::new(level, &cartons.iter().enumerate().map(member).collect::<Vec<_>>());
        (0..REPRICINGS_TO_SETTLE).for_each(|_| annealer.reprice());
        annealer.sober();
        annealer.score.cost
    };
    (0..=cartons.len()).map(settled).fold(f64::INFINITY, f64::min)
}

impl<'a> Annealer<'a> {
    pub fn new(level: &'a SearchLevel<'a>, members: &[Member]) -> Self {
        let packages: Vec<Package> =
            members.iter().map(|member| level.model.package(&member.pick.carton)).collect();
        let prices = members
            .iter()
            .zip(&packages)
            .map(|(member, package)| member.choosing_price(level.model, package))
            .collect();
        let mut annealer = Self {
            level,
            estimate: level.estimate(),
            picks: members.iter().map(|member| member.pick).collect(),
            prices,
            markups: members.iter().map(|member| member.markup).collect(),
            packages,
            shares: Vec::new(),
            trial_shares: Vec::new(),
            score: Score { skipped: 0.0, cost: 0.0 },
            slack: Slack { elasticity: level.pliancy * ELASTICITY.0, friction: 0.0, padding: level.padding },
            inherited: members.iter().map(|member| member.parcels).collect(),
            trials: 0,
        };
        annealer.estimate.set_suite(&annealer.packages, &annealer.prices);
        annealer.rescore();
        annealer
    }

    pub fn work(&self) -> u64 {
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
            self.slack,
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
            let damping = if wanted == true_price { 1.0 } else { 0.5 };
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
        let close = (fresh - self.prices[slot]).abs() < MOST_PRICE_LAG * fresh;
        let price =
            if close && level.model.rules.split == Split::Cheapest { self.prices[slot] } else { fresh };

        self.estimate.try_package(slot, &package, price);
        let (before, counts) = (self.estimate.counts(), self.estimate.trial_counts());
        self.trial_shares.clone_from(&self.shares);
        for (other, share) in self.trial_shares.iter_mut().enumerate() {
            if other == slot {
                *share = smoothed_cost(costs, rate, counts.parcels[slot], price, self.slack).cost;
            } else if counts.parcels[other] != before.parcels[other] {
                *share = smoothed_cost(
                    costs,
                    self.packages[other].rate,
                    counts.parcels[other],
                    self.prices[other],
                    self.slack,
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

    pub fn anneal(&mut self, cooling: Cooling, clock: &Clock, random: &mut Random) {
        let (moves, free) = (&self.level.moves, self.free_slots());
        let greedy = self.level.model.rules.split == Split::Greedy;
        let start = self.work();
        let lagging = !greedy && self.level.model.costs.freight.is_none();
        let trials_per_visit = if lagging { TRIALS_PER_VISIT } else { TRIALS_PER_VISIT_AT_FRESH_PRICES };
        let mut due: Vec<usize> = Vec::new();
        for visits in 0.. {
            let progress = (self.work() - start) as f64 / cooling.work as f64;
            if progress >= 1.0 || free.is_empty() || clock.is_up() {
                break;
            }
            let between = |first: f64, last: f64| first * libm::pow(last / first, progress);
            if visits % VISITS_PER_REPRICING == 0 {
                self.slack.elasticity =
                    between(ELASTICITY.0, if greedy { LAST_GREEDY_ELASTICITY } else { ELASTICITY.1 })
                        * self.level.pliancy;
                self.reprice();
                if progress > RACING_FROM
                    && self.score.skipped == 0.0
                    && self.score.cost
                        > cooling.to_beat * (1.0 + GAIN_TO_EXPECT * (1.0 - progress) * (1.0 - progress))
                {
                    break;
                }
            }
            while due.is_empty() {
                let is_settled = |slot: usize| {
                    (self.estimate.counts().parcels[slot] - self.inherited[slot]).abs()
                        < SETTLED_WITHIN * self.inherited[slot]
                };
                due.extend(
                    free.clone().filter(|&slot| !is_settled(slot) || random.random_bool(VISITS_WHEN_SETTLED)),
                );
                due.shuffle(random);
            }
            let slot = due.pop().expect("there is a free slot");
            let temperature =
                between(cooling.hot, cooling.cold) * self.score.cost.abs() / self.picks.len() as f64;
            let reach = between(REACH.0, REACH.1) * self.level.stride;
            for _ in (0..trials_per_visit).take_while(|_| !clock.watch.is_stopped()) {
                let pick = moves.nearby(&self.picks[slot], reach, random);
                let tolerance = -temperature * libm::log(1.0 - random.random::<f64>());
                self.try_pick(slot, pick.unwrap_or(self.picks[slot]), tolerance);
            }
        }
        self.reprice();
        self.sober();
    }

    fn sober(&mut self) {
        self.slack = if self.level.model.rules.split == Split::Greedy {
            Slack::NONE
        } else {
            Slack { elasticity: self.level.pliancy * SOBER.elasticity, padding: self.level.padding, ..SOBER }
        };
        self.rescore();
    }

    /// Takes every single small step that still lowers the score, for about this much work at most.
    pub fn descend(&mut self, work: u64, clock: &Clock) {
        let (mut improved, end) = (true, self.work() + work);
        while std::mem::take(&mut improved) && !clock.is_up() {
            for slot in self.free_slots() {
                if self.work() > end || clock.is_up() {
                    return;
                }
                for pick in self.level.moves.adjacent(&self.picks[slot]) {
                    improved |= self.try_pick(slot, pick, -1e-9 * self.score.cost.abs());
                }
            }
        }
    }
}
