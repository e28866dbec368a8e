//! A lesson packs every basket in one suite, and keeps each plan that beats those known.

use rayon::prelude::*;

use crate::budget::{Budget, Work, work};
use crate::model::{Carton, Model};
use crate::parcels::basket::{Hints, Thoroughness};
use crate::parcels::fluid::Fluid;
use crate::pricing::Planner;

use super::known::Known;
use super::{Basket, Baskets};

/// A known plan of more parcels than this is challenged by a fresh draft, and a shorter one by branch and bound.
const FEW_PARCELS: u64 = 3;
/// A price must be below this share of another to count as lower.
const SURELY_LESS: f64 = 1.0 - 1e-6;

/// A suite to pack the baskets in, at these choosing prices.
pub struct Lesson {
    pub cartons: Vec<Carton>,
    pub prices: Vec<f64>,
    /// A light lesson leaves out the fluids, whose fill it would get wrong.
    pub thoroughness: Thoroughness,
}

impl Baskets {
    /// Whether a light lesson has anything to teach.
    pub fn has_known(&self) -> bool {
        !self.known.is_empty()
    }

    /// Packs the baskets in a suite and takes in their plans, as far as the time allows.
    pub fn learn(&mut self, model: &Model, lesson: &Lesson, budget: &Budget) -> Work {
        let (suite, Lesson { prices, thoroughness, .. }) = (model.suite(&lesson.cartons), lesson);
        self.taught.extend(lesson.cartons.iter().filter(|_| !self.known.is_empty()));
        let planner = Planner::new(model, &self.demand, &suite);
        let prices = &planner.package_prices(prices);
        let (weighty_from, is_full) = (self.weighty_from, *thoroughness == Thoroughness::Full);
        let pack = |basket: &Basket, price: Option<f64>, thoroughness: Thoroughness| {
            let hints = Hints { price, ..Default::default() };
            let (parcels, work) = if budget.is_late() {
                Default::default()
            } else {
                planner.pack(basket.kind, prices, hints, thoroughness)
            };
            (planner.price_of(basket.kind, &parcels, prices), parcels, work)
        };
        let teach_known = |known: &mut Known| {
            let best = known.cheapest(&suite.packages, prices);
            let thoroughness = match (known.basket.cost_share() >= weighty_from, is_full) {
                (true, true) => Thoroughness::Broad,
                (false, false) => Thoroughness::Light,
                _ => Thoroughness::Full,
            };
            let to_beat = best.filter(|&(plan, _)| {
                thoroughness == Thoroughness::Light && known.parcels_in(plan) <= FEW_PARCELS
            });
            let (paid, parcels, mut spent) =
                pack(&known.basket, to_beat.map(|(_, price)| price * SURELY_LESS), thoroughness);
            match best {
                Some((plan, price)) if parcels.is_empty() || price * SURELY_LESS < paid => {
                    if is_full && price < paid * SURELY_LESS {
                        spent += known.check(plan, &suite.packages, prices);
                    }
                    known.mark_useful(plan);
                }
                _ if parcels.is_empty() => {}
                _ => known.learn(model, &parcels),
            }
            spent + work::estimate::LESSON + work::estimate::LESSON_CONTENTS * known.contents.len() as Work
        };
        let teach_fluid = |(basket, fluid): &mut (Basket, Fluid)| {
            let (paid, _, work) = pack(basket, None, Thoroughness::Full);
            fluid.learn(&suite.packages, prices, paid);
            work
        };
        let on_fluids: Work =
            if is_full { self.fluids.par_iter_mut().with_max_len(1).map(teach_fluid).sum() } else { 0 };
        on_fluids + self.known.par_iter_mut().with_max_len(16).map(teach_known).sum::<Work>()
    }
}
