//! The prices at which baskets are first packed.
//!
//! Baskets fill a tier only if they are packed with that in mind. So the tiers are first solved for a sample of the
//! orders, each taken as the same fluid that the search takes a large basket for.

use crate::budget::Watch;
use crate::parcels::fluid::Fluid;
use crate::pricing::menu::{Assignment, MenuBuilder, Slices, Use};
use crate::pricing::planner::Planner;
use crate::pricing::tiers::TierSearch;

/// With this many times the orders that the last tier needs for each carton, no tier is in doubt.
const BEYOND_DOUBT: f64 = 10.0;
/// The forecast is rough, so it grants a tier at this share of its count.
const WITHIN_REACH: f64 = 0.88;
const SAMPLED_ORDERS: f64 = 300.0;
/// Each order is tried with this many cartons as its main one.
const MAIN_CARTONS: usize = 8;
/// A fluid takes fractions of parcels, which the menu counts in so many parts.
const PARTS_OF_A_PARCEL: f64 = 16.0;

impl Planner<'_> {
    fn orders_for_each(&self) -> f64 {
        self.orders / self.account_rates.len() as f64
    }

    /// Whether orders may have to move to fill a tier, or to empty a carton.
    pub fn may_move_orders(&self) -> bool {
        let costs = &self.model.costs;
        let is_in_doubt = self.orders_for_each() < BEYOND_DOUBT * costs.tiers.cheapest().from;
        costs.per_size > 0.0 || (is_in_doubt && self.cheapest != self.dearest)
    }

    /// For each account, the tier that it would reach with an even share of the orders.
    pub fn even_tiers(&self) -> Vec<usize> {
        vec![self.model.costs.tiers.index_for(self.orders_for_each()); self.account_rates.len()]
    }

    /// For each account, the tier that it is likely to reach.
    pub fn forecast_tiers(&self) -> Vec<usize> {
        let (demand, costs) = (self.demand, self.model.costs.clone().for_share(WITHIN_REACH));
        let (stride, mut due) = ((self.orders / SAMPLED_ORDERS).max(1.0), 0.5);
        let (mut menu, mut rows) = (MenuBuilder::default(), Vec::new());
        for kind in demand.kinds() {
            due += demand.count(kind) / stride;
            let (orders, is_drawn) = (due.floor() * stride, due >= 1.0);
            due = due.fract();
            if is_drawn && let Some((extras, uses)) = self.fluid_options(kind) {
                let entries = extras.iter().enumerate().map(|(entry, &extra)| (extra, uses.get(entry)));
                rows.push((menu.add_list(entries), orders / PARTS_OF_A_PARCEL));
            }
        }
        let (menu, rates) = (menu.with_rows(rows.into_iter()), &self.account_rates);
        let start = Assignment::first(&menu, rates.len());
        let solved = TierSearch::new(&menu, &costs, rates, &Watch::default()).far(true).solve(start);
        solved.assignment.parcels.iter().map(|&parcels| costs.tiers.index_for(parcels)).collect()
    }

    /// For each main carton, an option's extra and its parcels. None if some unit fits no carton.
    fn fluid_options(&self, kind: usize) -> Option<(Vec<f64>, Slices<Use>)> {
        let fluid = Fluid::new(self.demand, self.demand.items(kind));
        let cartons = fluid.measure(self.packages, &self.cheapest);
        let (mut extras, mut uses, mut parcels) = (Vec::new(), Slices::default(), Vec::new());
        for main in fluid.likeliest_mains(&cartons).into_iter().take(MAIN_CARTONS) {
            fluid.around(&cartons, main, &mut parcels).then_some(())?;
            let parts = |package: usize| (PARTS_OF_A_PARCEL * f64::from(parcels[package])).round();
            let (mut extra, start) = (0.0, uses.items.len());
            for package in (0..parcels.len()).filter(|&package| parts(package) > 0.0) {
                extra += parts(package) * (cartons.freight(package) + self.supplement(package));
                uses.items.push(Use {
                    account: self.suite.account_of[package] as u32,
                    parcels: parts(package) as u64,
                });
            }
            Use::merge_from(start, &mut uses.items);
            uses.close();
            extras.push(extra);
        }
        (!extras.is_empty()).then_some((extras, uses))
    }
}
