//! One short anneal of one suite, a carton at a time.

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use crate::estimate::{Counts, Estimate};
use crate::model::package::{Package, Rate};
use crate::model::product::Product;
use crate::model::{Carton, Model, Split};

use super::Random;
use super::allowed::Pick;
use super::clock::Clock;
use super::level::SearchLevel;
use super::smoothing::{Slack, SmoothedCost, smoothed_cost};

/// From the start of an anneal to its end: how readily counts are believed to follow prices, and the
/// longest move as a share of a side.
const ELASTICITY: (f64, f64) = (2.0, 1.5);
const REACH: (f64, f64) = (0.12, 0.06);
/// The greedy split cannot be steered by prices, so there the sizes alone must reach the tiers.
const LAST_GREEDY_ELASTICITY: f64 = 0.02;
/// Finished suites are compared under this.
const SOBER: Slack = Slack { elasticity: 1.5, friction: 0.05 };
/// A run of trials on one slot shares most of its plans, as long as the slot keeps its price.
const TRIALS_PER_VISIT: usize = 40;
const TRIALS_PER_VISIT_AT_FRESH_PRICES: usize = 16;
const UNFITTING_TRIED: usize = 12;
const VISITS_PER_REPRICING: usize = 3;
/// The smoothed cost credits a wrong price with what mending it would gain; past this it credits too much.
const MOST_PRICE_LAG: f64 = 0.27;

/// Coverage comes first, so scores compare by their fields in order.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Score {
    pub skipped: f64,
    pub cost: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Member {
    pub pick: Pick,
    /// The choosing price over the price at the cheapest tier.
    pub markup: f64,
}

impl Member {
    pub fn new(pick: Pick) -> Self {
        Self { pick, markup: 1.0 }
    }

    fn choosing_price(&self, model: &Model, package: &Package) -> f64 {
        self.markup * package.rate.at(model.costs.tiers.cheapest())
    }
}

#[derive(Clone, Debug)]
pub struct Candidate {
    pub members: Vec<Member>,
    pub score: Score,
}

impl Candidate {
    pub fn picks(&self) -> Vec<Pick> {
        self.members.iter().map(|member| member.pick).collect()
    }

    pub fn cartons(&self) -> Vec<Carton> {
        self.members.iter().map(|member| member.pick.carton).collect()
    }

    /// Its cartons, each with a price of its own that makes a parcel cost its choosing price.
    pub fn at_choosing_prices(&self, model: &Model) -> Vec<Carton> {
        let priced = |member: &Member| {
            let package = model.package(&member.pick.carton);
            let besides_board = package.rate.flat - package.board.flat;
            Carton {
                price: Some(member.choosing_price(model, &package) - besides_board),
                ..member.pick.carton
            }
        };
        self.members.iter().map(priced).collect()
    }
}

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
    /// The slots whose cartons are new to this suite.
    pub unsettled: Vec<usize>,
    pub trials: u64,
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
            slack: Slack { elasticity: level.pliancy * super::tune("E0", ELASTICITY.0), friction: 0.0 },
            unsettled: Vec::new(),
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
        let member = |slot: usize| Member { pick: self.picks[slot], markup: self.markups[slot] };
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

    /// Replaces the carton in a slot by the best of several fresh ones.
    pub fn reseed(&mut self, slot: usize, tries: usize, random: &mut Random) {
        let mut tolerance = f64::INFINITY;
        for _ in 0..tries {
            if self.level.fresh_pick(random).is_some_and(|pick| self.try_pick(slot, pick, tolerance)) {
                tolerance = 0.0;
            }
        }
    }

    /// Moves one carton to the best of a few sizes nearby, whether or not that is better than where it is.
    pub fn nudge(&mut self, tries: usize, random: &mut Random) {
        let free: Vec<usize> = self.free_slots().collect();
        let Ok(&slot) = free.choose_weighted(random, |&slot| self.shares[slot].max(1e-9).sqrt()) else {
            return;
        };
        let (start, mut tolerance) = (self.picks[slot], f64::INFINITY);
        for _ in 0..tries {
            let pick = self
                .level
                .moves
                .nearby(&start, super::tune("NUDGE", REACH.1), random)
                .filter(|&pick| pick != start);
            if pick.is_some_and(|pick| self.try_pick(slot, pick, tolerance)) {
                tolerance = 0.0;
            }
        }
    }

    /// Widens or replaces cartons until all goods fit, or nothing more can be done.
    pub fn cover(&mut self, random: &mut Random) {
        let allowed = self.level.allowed;
        while self.score.skipped > 0.0 {
            let unfitting: Vec<Product> = self.estimate.unfitting().collect();
            let all = unfitting.iter().copied().reduce(|a, b| a.enclosing(&b));
            let before = self.score.skipped;
            // Where no carton holds all, as under freight bands, different anneals must try different groups.
            let some: Vec<&Product> = unfitting.sample(random, UNFITTING_TRIED).collect();
            for wanted in all.iter().chain(some).chain(unfitting.last()) {
                let options = self.free_slots().filter_map(|slot| {
                    let pick = allowed
                        .widened(&self.picks[slot], wanted)
                        .or_else(|| allowed.holding(wanted))
                        .or_else(|| allowed.largest())?;
                    let rise =
                        self.lowest_price(self.level.model.package(&pick.carton).rate) - self.prices[slot];
                    Some((rise.abs() * self.estimate.counts().parcels[slot], slot, pick))
                });
                let mut options: Vec<(f64, usize, Pick)> = options.collect();
                options.sort_by(|a, b| a.0.total_cmp(&b.0));
                if options.into_iter().any(|(_, slot, pick)| self.try_pick(slot, pick, f64::NEG_INFINITY)) {
                    break;
                }
            }
            if self.score.skipped == before {
                return;
            }
        }
    }

    pub fn anneal(&mut self, cooling: Cooling, clock: &Clock, random: &mut Random) {
        let (moves, free) = (&self.level.moves, self.free_slots());
        let greedy = self.level.model.rules.split == Split::Greedy;
        let start = self.work();
        let lagging = !greedy && self.level.model.costs.freight.is_none();
        let trials_per_visit = if lagging { TRIALS_PER_VISIT } else { TRIALS_PER_VISIT_AT_FRESH_PRICES };
        let trials_per_visit = if lagging { super::tune("TPV", 40.0) as usize } else { trials_per_visit };
        let mut due: Vec<usize> =
            std::mem::take(&mut self.unsettled).repeat(super::tune("FOCUS", 0.0) as usize);
        let _ = VISITS_PER_REPRICING;
        let (vpr, race, racep, r0, r1) = (
            super::tune("VPR", 3.0) as usize,
            super::tune("RACE", 100.0),
            super::tune("RACEP", 0.25),
            super::tune("R0", REACH.0),
            super::tune("R1", REACH.1),
        );
        for visits in 0.. {
            let progress = (self.work() - start) as f64 / cooling.work as f64;
            if progress >= 1.0 || free.is_empty() || clock.is_up() {
                break;
            }
            let between = |first: f64, last: f64| first * libm::pow(last / first, progress);
            if visits % vpr == 0 {
                self.slack.elasticity = between(
                    super::tune("E0", ELASTICITY.0),
                    if greedy { LAST_GREEDY_ELASTICITY } else { ELASTICITY.1 },
                ) * self.level.pliancy;
                self.reprice();
                if progress > racep
                    && self.score.skipped == 0.0
                    && self.score.cost > cooling.to_beat * (1.0 + race * (1.0 - progress) * (1.0 - progress))
                {
                    break;
                }
            }
            if due.is_empty() {
                due.extend(free.clone());
                due.shuffle(random);
            }
            let slot = due.pop().expect("there is a free slot");
            let temperature =
                between(cooling.hot, cooling.cold) * self.score.cost.abs() / self.picks.len() as f64;
            let reach = between(r0, r1);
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
            Slack { elasticity: self.level.pliancy * SOBER.elasticity, ..SOBER }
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
