//! The demand as the search sees it: goods, each with the quantities in which it is ordered.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::geometry::bounding_boxes;
use crate::geometry::loading::weight_cap;
use crate::model::demand::{Demand, Line};
use crate::model::product::{Product, Room, SizedLine};
use crate::model::units::{Weight, cubic_metres, volume};
use crate::watch::Watch;

use super::lanes::{MAX_WHOLE, WIDTH};
use super::sample::{extremes, some_kinds};

/// More baskets than this are sampled before their bounding boxes are found.
const MOST_BASKETS: usize = 30_000;
/// How many bounding boxes stand for a whole basket, and for each finer share of it.
const BOXES_BY_SHARE: [usize; 3] = [8, 4, 3];

/// A box that holds `load` of a basket's units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Share {
    pub outline: Product,
    pub load: u32,
}

#[derive(Clone, Debug)]
pub struct OrderGroup {
    /// One unit; for a basket, a box that holds any one of its units.
    pub unit: Product,
    /// For a basket, boxes for the whole and for equal parts. It then splits like an order of one product.
    pub shares: Vec<Share>,
    pub unit_m3: f64,
    pub unit_weight: Weight,
    /// Quantities, and how many orders have each. The counts are whole numbers.
    pub rows: Vec<(u32, f64)>,
}

impl OrderGroup {
    pub fn of(unit: Product, rows: Vec<(u32, f64)>) -> Self {
        Self { unit, shares: Vec::new(), unit_m3: cubic_metres(unit.sides), unit_weight: unit.weight, rows }
    }

    pub fn is_single(&self) -> bool {
        self.shares.is_empty() && matches!(self.rows[..], [(1, _)])
    }

    pub fn largest_quantity(&self) -> u32 {
        self.rows.iter().map(|&(units, _)| units).max().unwrap_or(0)
    }

    /// Roughly proportional to the cost of packing that many units.
    pub fn row_cost_share(&self, (units, orders): (u32, f64)) -> f64 {
        orders * libm::pow(f64::from(units) * self.unit_m3, 0.75)
    }

    pub fn cost_share(&self) -> f64 {
        self.rows.iter().map(|&row| self.row_cost_share(row)).sum()
    }

    /// Roughly proportional to the time that these goods add to a trial.
    pub fn trial_work(&self) -> f64 {
        if self.is_single() {
            0.125
        } else {
            (1 + self.rows.len().div_ceil(WIDTH) + self.shares.len() / 8) as f64
        }
    }
}

/// What the search needs to know about the cartons that it may choose.
pub struct Scope<'a> {
    /// Whether some allowed carton holds one unit.
    pub can_hold: &'a (dyn Fn(&Product) -> bool + Sync),
    /// A room that no allowed carton exceeds.
    pub largest: Room,
    /// Whether a weight matters only through the cap that it sets in `largest`.
    pub one_weight_limit: bool,
    pub mix_products: bool,
}

/// The goods of all orders that can ship, in an order that depends on their sizes alone.
pub fn gather(demand: &Demand, scope: &Scope, watch: &Watch) -> Vec<OrderGroup> {
    let holdable: Vec<bool> = demand.products.par_iter().map(scope.can_hold).collect();
    let ships = |&kind: &usize| demand.lines(kind).iter().all(|line| holdable[line.product as usize]);
    let (all_baskets, apart): (Vec<usize>, Vec<usize>) =
        demand.kinds().filter(ships).partition(|&kind| scope.mix_products && demand.lines(kind).len() > 1);
    let baskets = some_kinds(demand, &all_baskets, MOST_BASKETS);

    let outlined: Vec<Option<OrderGroup>> = baskets
        .par_iter()
        .map(|&(kind, orders)| if watch.is_stopped() { None } else { basket(demand, kind, orders, scope) })
        .collect();
    let taken_apart =
        baskets.iter().zip(&outlined).filter(|(_, goods)| goods.is_none()).map(|(&basket, _)| basket);
    let apart = apart.into_iter().map(|kind| (kind, demand.count(kind))).chain(taken_apart);

    let lines = apart.flat_map(|(kind, orders)| demand.lines(kind).iter().map(move |&line| (line, orders)));
    let mut all = merged(demand, scope, lines);
    if baskets.len() < all_baskets.len() {
        let lines = all_baskets.iter().flat_map(|&kind| demand.lines(kind));
        let mut units: Vec<Product> = lines.map(|&line| *demand.product(line)).collect();
        units.par_sort_unstable();
        units.dedup();
        all.extend(extremes(units.into_iter()));
    }
    all.extend(outlined.into_iter().flatten());
    all.par_sort_by(|a, b| (a.unit, &a.shares, a.rows[0].0).cmp(&(b.unit, &b.shares, b.rows[0].0)));
    all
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
    let goods = |((unit, _), mut rows): ((Product, bool), Vec<(u32, f64)>)| {
        rows.sort_unstable_by_key(|&(units, _)| units);
        let same_quantity = rows.chunk_by(|a, b| a.0 == b.0);
        OrderGroup::of(unit, same_quantity.map(|run| (run[0].0, run.iter().map(|row| row.1).sum())).collect())
    };
    rows_by_unit.into_iter().map(goods).collect()
}

/// Stands in several smaller orders for one whose quantity the vector code cannot hold.
fn within_float_range(units: u64, orders: f64) -> (u32, f64) {
    let parts = units.div_ceil(MAX_WHOLE as u64);
    ((units / parts) as u32, orders * parts as f64)
}

/// A basket as goods; none if its products had better be taken apart.
fn basket(demand: &Demand, kind: usize, orders: f64, scope: &Scope) -> Option<OrderGroup> {
    let mut items = demand.items(kind);
    items.sort_by_key(|item| std::cmp::Reverse((volume(item.product.sides), *item)));
    let units: u64 = items.iter().map(|item| item.units).sum();
    let unit = items.iter().map(|item| item.product).reduce(|a, b| a.enclosing(&b)).filter(scope.can_hold)?;
    let upright = unit.upright;
    let weight_of = |items: &[SizedLine]| {
        items.iter().map(|item| item.product.weight as f64 * item.units as f64).sum::<f64>()
    };

    let mut shares = Vec::new();
    let mut box_counts = BOXES_BY_SHARE.iter().peekable();
    let mut parts = 1;
    while let Some(&&most) = box_counts.peek().filter(|_| parts < units) {
        let part = largest_part(&items, parts);
        let load = units.div_ceil(parts).min(MAX_WHOLE as u64) as u32;
        let weight = weight_of(&part) as Weight;
        let boxes = bounding_boxes(&part, &scope.largest, most);
        if !boxes.is_empty() {
            box_counts.next();
        } else if units <= 4 {
            return None;
        }
        shares.extend(
            boxes.into_iter().map(|sides| Share { outline: Product::new(sides, weight, upright), load }),
        );
        parts *= 2;
    }
    shares.push(Share { outline: unit, load: 1 });
    let goods_m3: f64 = items.iter().map(|item| cubic_metres(item.product.sides) * item.units as f64).sum();
    Some(OrderGroup {
        unit,
        shares,
        unit_m3: goods_m3 / units as f64,
        unit_weight: (weight_of(&items) / units as f64) as Weight,
        rows: vec![within_float_range(units, orders)],
    })
}

/// The first hand when the units, largest first, are dealt into this many parts.
fn largest_part(items: &[SizedLine], parts: u64) -> Vec<SizedLine> {
    let mut dealt: u64 = 0;
    let mut hand = |item: &SizedLine| {
        let before = dealt.div_ceil(parts);
        dealt += item.units;
        SizedLine { product: item.product, units: dealt.div_ceil(parts) - before }
    };
    items.iter().map(&mut hand).filter(|item| item.units > 0).collect()
}
