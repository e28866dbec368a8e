//! Exact prices for the search. It keeps the cheapest suite.

use std::borrow::Cow;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::budget::{Budget, Watch, Work, work};
use crate::model::demand::Demand;
use crate::model::package::whole_and_cut;
use crate::model::scores::Scores;
use crate::model::units::{Sides, volume};
use crate::model::{Carton, Model, Packaging};
use crate::pricing::{EarlierPlan, Shipment, likely_work, price, price_suite};

use super::allowed::{AllowedCartons, Origin, Pick};
use super::candidate::Member;

#[derive(Clone, Debug)]
pub struct PricedSuite {
    pub picks: Vec<Pick>,
    pub shipment: Shipment,
}

fn in_final_order(mut picks: Vec<Pick>) -> Vec<Pick> {
    picks.sort_by_key(|pick| {
        let Carton { sides, scores, .. } = pick.carton;
        let size = (pick.origin == Origin::Designed).then(|| (volume(sides), sides, scores));
        (pick.origin, size)
    });
    picks.dedup();
    picks
}

fn cartons(picks: &[Pick]) -> Vec<Carton> {
    picks.iter().map(|pick| pick.carton).collect()
}

/// Lists a suite in its final order, without the cartons and designed depths that no order uses, and prices it.
pub fn price_picks(model: &Model, demand: &Demand, picks: Vec<Pick>, watch: &Watch) -> PricedSuite {
    let mut picks = in_final_order(picks);
    loop {
        let shipment = price(model, demand, &cartons(&picks), watch);
        let used = in_final_order(as_used(&picks, &shipment));
        // A shorter suite is priced afresh, so that evaluating the answer gives the same total.
        if used == picks {
            return PricedSuite { picks, shipment };
        }
        picks = used;
    }
}

/// A designed carton that is always cut down gets the greatest of its depths in use as its height.
fn as_used(picks: &[Pick], shipment: &Shipment) -> Vec<Pick> {
    let cartons = cartons(picks);
    let packages: Vec<(usize, Carton)> = whole_and_cut(&cartons).collect();
    let mut is_used = vec![false; packages.len()];
    for parcels in &shipment.parcels {
        if let Packaging::Carton(package) = parcels.packaging {
            is_used[package] = true;
        }
    }
    let trimmed = |(account, &pick): (usize, &Pick)| {
        let used = packages.iter().zip(&is_used).filter(|&(&(of, _), &is_used)| of == account && is_used);
        let mut sent = used.map(|((_, carton), _)| carton.as_sent());
        match (sent.next(), pick.origin) {
            (Some(sides), Origin::Designed) => {
                let scores = Scores::below(sides[2], sent.map(|[.., depth]| depth));
                Some(Pick::designed(Carton { sides, scores, ..pick.carton }))
            }
            (None, Origin::Designed | Origin::Catalog(_)) => None,
            _ => Some(pick),
        }
    };
    picks.iter().enumerate().filter_map(trimmed).collect()
}

pub struct ExactPricing<'a> {
    model: &'a Model,
    allowed: &'a AllowedCartons<'a>,
    watch: &'a Watch,
    whole: &'a Demand,
    /// The history with only the baskets that the search looks at.
    searched: Cow<'a, Demand>,
    /// What the next pricing is expected to take.
    next_work: Work,
    tried: FxHashSet<Vec<(Origin, Sides, Scores)>>,
    /// The cheapest suite so far.
    best: Option<PricedSuite>,
}

impl<'a> ExactPricing<'a> {
    pub fn new(
        model: &'a Model,
        allowed: &'a AllowedCartons<'a>,
        whole: &'a Demand,
        searched: Cow<'a, Demand>,
        watch: &'a Watch,
    ) -> Self {
        let next_work = likely_work(model, &searched);
        Self { model, allowed, watch, whole, searched, next_work, tried: FxHashSet::default(), best: None }
    }

    pub fn best(&self) -> Option<&PricedSuite> {
        self.best.as_ref()
    }

    pub fn can_afford(&self, budget: &Budget) -> bool {
        !budget.is_spent() && self.next_work <= budget.left()
    }

    fn is_new(&mut self, picks: &[Pick], budget: &Budget) -> bool {
        budget.spend(work::pricing::CALL);
        self.tried
            .insert(picks.iter().map(|pick| (pick.origin, pick.carton.sides, pick.carton.scores)).collect())
    }

    /// Tells whether the suite is the cheapest so far. One that has been priced already is not.
    pub fn price(&mut self, picks: Vec<Pick>, budget: &Budget) -> bool {
        let picks = in_final_order(picks);
        self.is_new(&picks, budget) && self.price_afresh(picks, budget)
    }

    /// The same for a suite much like the cheapest. With baskets it is first priced incrementally, from that one's
    /// plan. Only if it wins is it priced afresh, since the answer must cost what `evaluate` gives.
    pub fn price_neighbour(&mut self, picks: Vec<Pick>, budget: &Budget) -> bool {
        let picks = in_final_order(picks);
        if !self.is_new(&picks, budget) {
            return false;
        }
        if let Some(PricedSuite { picks: earlier, shipment }) =
            self.best.as_ref().filter(|best| best.shipment.has_baskets)
        {
            let (packages, suite) =
                (self.model.packages(&cartons(earlier)), self.model.suite(&cartons(&picks)));
            let earlier =
                EarlierPlan { packages: &packages, prices: &shipment.prices, parcels: &shipment.parcels };
            let repriced = price_suite(self.model, &self.searched, &suite, Some(&earlier), self.watch);
            budget.spend(repriced.work);
            if !repriced.beats(shipment) {
                return false;
            }
        }
        self.price_afresh(picks, budget)
    }

    fn price_afresh(&mut self, picks: Vec<Pick>, budget: &Budget) -> bool {
        let priced = price_picks(self.model, &self.searched, picks, self.watch);
        self.next_work = priced.shipment.work;
        budget.spend(self.next_work);
        // A pricing that was cut short is valid, but not what `evaluate` would give.
        let is_best = !self.watch.is_stopped()
            && self.best.as_ref().is_none_or(|best| priced.shipment.beats(&best.shipment));
        if is_best {
            self.best = Some(priced);
        }
        is_best
    }

    /// The cheapest suite, or this one if none has been priced, with its plan for the whole history.
    pub fn into_best(mut self, otherwise: &[Member]) -> PricedSuite {
        match (self.best.take(), &self.searched) {
            (Some(priced), Cow::Borrowed(_)) => priced,
            (Some(priced), Cow::Owned(_)) => self.price_whole(priced.picks),
            (None, _) => self.price_whole(otherwise.iter().map(|member| member.pick).collect()),
        }
    }

    /// After a stop, a long history gets a valid plan at once, and a short one still gets its best.
    pub fn price_whole(&self, picks: Vec<Pick>) -> PricedSuite {
        let is_short = likely_work(self.model, self.whole) as f64 <= self.allowed.parameters.unstoppable_work;
        let unstoppable = Watch::default();
        price_picks(self.model, self.whole, picks, if is_short { &unstoppable } else { self.watch })
    }

    /// The cheapest of these suites; the earliest on a tie. If stopped, the cheapest of those priced.
    pub fn cheapest_of(&self, suites: Vec<Vec<Pick>>) -> PricedSuite {
        let wanted =
            suites.into_par_iter().enumerate().filter(|&(index, _)| index == 0 || !self.watch.is_stopped());
        let rank = |priced: &PricedSuite| (priced.shipment.skipped_orders, priced.shipment.bill.total());
        let better = |a: PricedSuite, b: PricedSuite| if rank(&b) < rank(&a) { b } else { a };
        wanted.map(|(_, picks)| self.price_whole(picks)).reduce_with(better).expect("there is a suite")
    }
}
