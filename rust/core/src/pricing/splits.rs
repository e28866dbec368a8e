//! The plans for an order of one product that are worth offering.

use rustc_hash::FxHashMap;

use crate::model::Split;
use crate::model::demand::Line;
use crate::parcels::split::{Plan, for_each_plan};

use super::planner::Planner;

/// A plan is kept if it would be the cheapest with its cartons at this share of their lowest price.
const DEEPEST_DISCOUNT: f64 = 0.85;
/// However dear, the next few plans are kept too: one of them may be what fills a tier.
const RUNNERS_UP: usize = 3;

/// How many of a line's plans to offer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Breadth {
    /// The cheapest at the cheapest tier.
    Best,
    /// Those that a tier could make worthwhile.
    Plausible,
    All,
}

/// A plan with the part of its price that no tier changes.
#[derive(Clone, Copy)]
struct Priced {
    plan: Plan,
    extra: f64,
}

impl Priced {
    /// `prices` has none for mailers: all of theirs is in `extra`.
    fn at(&self, prices: &[f64]) -> f64 {
        let each = |stock: u16| prices.get(usize::from(stock)).copied().unwrap_or(0.0);
        f64::from(self.plan.full) * each(self.plan.main) + each(self.plan.last) + self.extra
    }
}

/// The plans of one line at a time. Lines of one product share work if they follow each other.
pub struct Splits<'p> {
    planner: &'p Planner<'p>,
    product: Option<u32>,
    /// By stock and units.
    extras: FxHashMap<(usize, u32), f64>,
    /// The published plan is first. The others include it again.
    plans: Vec<Priced>,
    ranked: Vec<(f64, Priced)>,
}

impl<'p> Splits<'p> {
    pub fn new(planner: &'p Planner<'p>) -> Self {
        Self { planner, product: None, extras: FxHashMap::default(), plans: Vec::new(), ranked: Vec::new() }
    }

    /// Turns to a line that something in stock holds.
    pub fn of(&mut self, line: Line) -> &mut Self {
        let (planner, extras) = (self.planner, &mut self.extras);
        let (loads, cartons) = (planner.loads(line), planner.cartons.len());
        let (weighed, mailed) = (planner.model.costs.freight.is_some(), planner.is_mailed(line));
        if self.product.replace(line.product) != Some(line.product) {
            extras.clear();
        }
        let mut priced = |plan: Plan| {
            let extra = |(stock, count, units): (usize, u32, u32)| {
                let work_out = || planner.extra(stock, Line { units, ..line });
                f64::from(count) * *extras.entry((stock, units)).or_insert_with(work_out)
            };
            Priced { plan, extra: if weighed || mailed { plan.parcels(loads).map(extra).sum() } else { 0.0 } }
        };
        self.plans.clear();
        self.plans.extend(planner.greedy.plan(line.units, &loads[..cartons]).map(&mut priced));
        let is_boxed = !self.plans.is_empty();
        let is_greedy = planner.model.rules.split == Split::Greedy;
        if !is_greedy || mailed {
            // The published split knows no mailers, so they alone make its rival.
            let is_allowed = |plan: Plan| !is_greedy || usize::from(plan.main.min(plan.last)) >= cartons;
            for_each_plan(line.units, loads, weighed, |plan| {
                if is_allowed(plan) {
                    self.plans.push(priced(plan));
                }
            });
        }
        if !is_boxed {
            let best = self.cheapest(&planner.cheapest);
            self.plans.insert(0, best);
        }
        self
    }

    /// The published plan; the cheapest, if only mailers hold the line.
    pub fn first(&self) -> Plan {
        self.plans[0].plan
    }

    pub fn best(&self, prices: &[f64]) -> Plan {
        self.cheapest(prices).plan
    }

    fn cheapest(&self, prices: &[f64]) -> Priced {
        let priced = self.plans.iter().map(|plan| (plan.at(prices), plan));
        *priced.reduce(|best, next| if next.0 < best.0 { next } else { best }).expect("the line is held").1
    }

    /// The plans to offer, the published one first.
    pub fn offer(&mut self, breadth: Breadth, plans: &mut Vec<Plan>) {
        let (planner, costs) = (self.planner, &self.planner.model.costs);
        plans.clear();
        plans.push(self.first());
        if breadth == Breadth::Best || planner.model.rules.split == Split::Greedy {
            plans.push(self.best(&planner.cheapest));
            return plans.dedup();
        }
        self.ranked.clear();
        self.ranked.extend(self.plans[1..].iter().map(|plan| (plan.at(&planner.cheapest), *plan)));
        self.ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let best = self.ranked[0].1;
        // A stocking cost may close a carton, so there must be a way round each.
        let first_without = |stock: u16| {
            self.ranked.iter().position(|(_, Priced { plan, .. })| plan.main != stock && plan.last != stock)
        };
        let detours = if costs.per_size > 0.0 {
            [best.plan.main, best.plan.last].map(first_without)
        } else {
            [None; 2]
        };
        let has_extras = self.plans.iter().any(|plan| plan.extra != 0.0);
        for (rank, &(_, priced)) in self.ranked.iter().enumerate() {
            let plan = priced.plan;
            let mirrored = |other: &Plan| {
                (other.full, other.main, other.last, plan.full) == (1, plan.last, plan.main, 1)
            };
            let repeats = plan == plans[0] || (!has_extras && plans.iter().any(mirrored));
            let wanted = breadth == Breadth::All || rank <= RUNNERS_UP || detours.contains(&Some(rank));
            if !repeats && (wanted || self.could_beat(priced, best)) {
                plans.push(plan);
            }
        }
    }

    /// Whether some tiers and discounts would make `rival` cheaper than `best`.
    fn could_beat(&self, rival: Priced, best: Priced) -> bool {
        let count = |plan: Plan, stock: u16| {
            f64::from(u32::from(plan.main == stock) * plan.full + u32::from(plan.last == stock))
        };
        let used = [rival.plan.main, rival.plan.last, best.plan.main, best.plan.last];
        let regret = |(position, &stock): (usize, &u16)| {
            let (carton, planner) = (usize::from(stock), self.planner);
            if used[..position].contains(&stock) || carton >= planner.cartons.len() {
                return 0.0;
            }
            let more = count(rival.plan, stock) - count(best.plan, stock);
            more * if more > 0.0 {
                DEEPEST_DISCOUNT * planner.cheapest[carton]
            } else {
                planner.dearest[carton]
            }
        };
        used.iter().enumerate().map(regret).sum::<f64>() + rival.extra < best.extra
    }
}
