//! The demand as the search sees it: groups of orders for one product, and a sample of the baskets.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::geometry::loading::weight_cap;
use crate::model::Model;
use crate::model::demand::{Demand, Line};
use crate::model::product::{Product, Room};
use crate::model::units::{Weight, volume};

use super::lanes::{MAX_WHOLE, WIDTH};
use super::sample::{extremes, some_baskets};

/// The search looks at no fuller mailers than this.
const MOST_UNITS_IN_A_BAG: u32 = 256;

/// The orders for some quantity of one product, or of several that behave alike.
#[derive(Clone, Debug)]
pub struct OrderGroup {
    pub unit: Product,
    pub unit_m3: f64,
    /// Quantities, and how many orders have each. The counts are whole numbers.
    pub rows: Vec<(u32, f64)>,
}

/// Roughly proportional to the cost of packing these orders.
pub fn cost_share(goods_m3: f64, orders: f64) -> f64 {
    let root = goods_m3.sqrt();
    orders * root * root.sqrt()
}

impl OrderGroup {
    pub fn is_single(&self) -> bool {
        matches!(self.rows[..], [(1, _)])
    }

    pub fn largest_quantity(&self) -> u32 {
        self.rows.iter().map(|&(units, _)| units).max().unwrap_or(0)
    }

    pub fn row_cost_share(&self, (units, orders): (u32, f64)) -> f64 {
        cost_share(f64::from(units) * self.unit_m3, orders)
    }

    pub fn cost_share(&self) -> f64 {
        self.rows.iter().map(|&row| self.row_cost_share(row)).sum()
    }

    /// Roughly proportional to the time that the group adds to a trial.
    pub fn trial_work(&self) -> f64 {
        if self.is_single() { 0.05 } else { (1 + self.rows.len().div_ceil(WIDTH)) as f64 }
    }

    /// The price of the cheapest mailer by its units, from none, for as many as one takes.
    pub(super) fn bag_prices(&self, model: &Model) -> Vec<f64> {
        let quantities = 1..=self.largest_quantity().min(MOST_UNITS_IN_A_BAG);
        let prices =
            quantities.map_while(|units| model.mailer_for_units(&self.unit, units.into(), self.unit_m3));
        std::iter::once(0.0).chain(prices.map(|(_, price)| price)).collect()
    }

    /// The price of an order in mailers alone or boxed by hand; infinite if it needs a carton.
    pub(super) fn without_cartons(&self, model: &Model, units: u32, bag_prices: &[f64]) -> f64 {
        let in_bags = |load: u32| {
            f64::from(units / load) * bag_prices[load as usize] + bag_prices[(units % load) as usize]
        };
        let by_hand = model
            .custom_price(self.unit_m3 * f64::from(units), self.unit.weight.saturating_mul(units.into()));
        (1..bag_prices.len() as u32).map(in_bags).fold(by_hand, f64::min)
    }
}

/// What the search needs to know about the cartons that it may choose.
pub struct Scope<'a> {
    /// Whether some allowed carton or a mailer holds one unit.
    pub can_hold: &'a (dyn Fn(&Product) -> bool + Sync),
    /// A room that no allowed carton exceeds.
    pub largest: Room,
    /// Whether a weight matters only through the cap that it sets in `largest`.
    pub one_weight_limit: bool,
    pub mix_products: bool,
    /// Baskets are sampled down to about this many units.
    pub basket_units: f64,
}

pub struct BasketSample {
    /// Each with the number of orders that it stands for.
    pub kinds: Vec<(usize, f64)>,
    pub is_all: bool,
}

/// The orders that can ship. The groups come in an order that depends on their sizes alone.
pub fn gather(demand: &Demand, scope: &Scope) -> (Vec<OrderGroup>, BasketSample) {
    let holdable: Vec<bool> = demand.products.par_iter().with_min_len(512).map(scope.can_hold).collect();
    let ships = |&kind: &usize| demand.lines(kind).iter().all(|line| holdable[line.product as usize]);
    let (all_baskets, apart): (Vec<usize>, Vec<usize>) =
        demand.kinds().filter(ships).partition(|&kind| scope.mix_products && demand.lines(kind).len() > 1);
    let baskets = some_baskets(demand, &all_baskets, scope.basket_units);

    let lines =
        apart.iter().flat_map(|&kind| demand.lines(kind).iter().map(move |&line| (line, demand.count(kind))));
    let mut groups = merged(demand, scope, lines);
    if baskets.len() < all_baskets.len() {
        let mut in_baskets = vec![false; demand.products.len()];
        all_baskets
            .iter()
            .flat_map(|&kind| demand.lines(kind))
            .for_each(|line| in_baskets[line.product as usize] = true);
        let units = demand.products.iter().zip(in_baskets).filter(|&(_, is_in)| is_in);
        let mut units: Vec<(Product, f64)> = units.map(|(unit, _)| (*unit, demand.unit_m3(unit))).collect();
        units.par_sort_unstable_by_key(|&(unit, _)| unit);
        groups.extend(extremes(units.into_iter()));
    }
    groups.par_sort_by_key(|group| (group.unit, group.rows[0].0));
    (groups, BasketSample { is_all: baskets.len() == all_baskets.len(), kinds: baskets })
}

/// Joins products that behave alike. Orders of one unit stand apart, since a fit test settles them.
fn merged(demand: &Demand, scope: &Scope, lines: impl Iterator<Item = (Line, f64)>) -> Vec<OrderGroup> {
    let largest = demand.largest_quantities();
    let mut rows_by_unit: FxHashMap<(Product, bool), Vec<(u32, f64)>> = FxHashMap::default();
    for (line, orders) in lines {
        let mut unit = *demand.product(line);
        if scope.one_weight_limit {
            let most = if line.units == 1 { 1 } else { largest[line.product as usize] };
            let cap = weight_cap(&unit, &scope.largest);
            let binds =
                cap < most.into() && volume(unit.sides) * i128::from(cap) < volume(scope.largest.sides);
            unit.weight = if binds { scope.largest.max_weight / cap.max(1) as Weight } else { 0 };
        }
        rows_by_unit
            .entry((unit, line.units == 1))
            .or_default()
            .push(within_float_range(line.units.into(), orders));
    }
    let group = |((unit, _), mut rows): ((Product, bool), Vec<(u32, f64)>)| {
        rows.sort_unstable_by_key(|&(units, _)| units);
        rows.dedup_by(|next, kept| {
            kept.1 += if next.0 == kept.0 { next.1 } else { 0.0 };
            next.0 == kept.0
        });
        OrderGroup { unit, unit_m3: demand.unit_m3(&unit), rows }
    };
    rows_by_unit.into_iter().map(group).collect()
}

/// Stands in several smaller orders for one whose quantity the vector code cannot hold.
fn within_float_range(units: u64, orders: f64) -> (u32, f64) {
    let parts = units.div_ceil(MAX_WHOLE as u64);
    ((units / parts) as u32, orders * parts as f64)
}
