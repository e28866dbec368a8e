//! The goods laid out by column, sixteen to a block, for the vector code.

use crate::model::Loading;
use crate::model::costs::Costs;
use crate::model::product::Product;
use crate::model::units::{Length, Weight, kilograms, millimetres};
use crate::model::{Model, Split};

use super::freight::WeightGrid;
use super::groups::{OrderGroup, Share};
use super::lanes::{Column, MAX_WHOLE, Simd, WIDTH};

/// A little more than the error of multiplying by a rounded reciprocal.
const FLOAT_SLACK: f64 = 3e-7;
/// Dearer than any plan, and still safe to add to.
pub const NEVER: f32 = 1e30;

/// Products that are ordered in numbers. Reciprocals turn divisions into products.
pub struct Stackable {
    pub mm: [Column; 3],
    pub per_mm: [Column; 3],
    pub per_kg: Column,
    pub upright: Column,
    /// Loads above the largest quantity are all alike.
    pub most: Column,
}

/// Boxes that either fit or do not.
pub struct Outlines {
    pub mm: [Column; 3],
    pub kg: Column,
    pub upright: Column,
    pub load: Column,
}

/// Up to sixteen kinds of order.
pub struct Rows {
    pub units: Column,
    pub orders: Column,
}

/// What the freight and the custom carton need to know about one unit.
pub struct UnitFacts {
    pub weight_steps: Column,
    pub fill_credit: Column,
}

/// Blocks are numbered through the stackables, the baskets and the singles, in that order.
pub struct Table {
    pub(super) simd: Simd,
    pub(super) loading: Loading,
    pub(super) split: Split,
    pub(super) weight_grid: Option<WeightGrid>,
    pub(super) custom_price: Option<f32>,
    pub(super) stackables: Vec<Stackable>,
    pub(super) baskets: Vec<Vec<Outlines>>,
    pub(super) singles: Vec<Outlines>,
    pub(super) single_orders: Vec<Column>,
    pub(super) facts: Vec<UnitFacts>,
    /// Each stackable product and basket has its own run of rows.
    pub(super) rows: Vec<Rows>,
    pub(super) row_starts: Vec<usize>,
    /// One unit for each lane of each block.
    pub(super) units: Vec<Option<Product>>,
    pub(super) singles_need_weighing: bool,
    pub any_upright: bool,
    /// The fill that all goods displace.
    pub fill_credit: f64,
}

/// What all rooms have in common, which decides how close a fit floats can tell.
#[derive(Clone, Copy, Debug)]
pub struct Grain {
    /// Every side of every room is a multiple of this.
    pub divisor: Length,
    pub longest: Length,
    pub heaviest: Weight,
}

pub fn common_divisor(a: Length, b: Length) -> Length {
    if b == 0 { a } else { common_divisor(b, a % b) }
}

impl Grain {
    /// Exact where near misses are wider than float error; else it errs toward no fit.
    fn per_mm(&self, side: Length) -> f64 {
        let exact = common_divisor(side, self.divisor) as f64 > 2.0 * FLOAT_SLACK * self.longest as f64;
        let slack = if exact { FLOAT_SLACK } else { -FLOAT_SLACK };
        ((1.0 + slack) / millimetres(side)).min(f64::from(MAX_WHOLE) / millimetres(self.longest))
    }

    fn per_kg(&self, weight: Weight) -> f64 {
        ((1.0 + FLOAT_SLACK) / kilograms(weight)).min(f64::from(MAX_WHOLE) / kilograms(self.heaviest))
    }
}

fn column<T>(block: &[T], padding: f32, value: impl Fn(&T) -> f64) -> Column {
    Column(std::array::from_fn(|lane| block.get(lane).map_or(padding, |entry| value(entry) as f32)))
}

fn outlines(block: &[Share]) -> Outlines {
    Outlines {
        mm: [0, 1, 2].map(|axis| column(block, NEVER, |share| millimetres(share.outline.sides[axis]))),
        kg: column(block, 0.0, |share| kilograms(share.outline.weight)),
        upright: column(block, 0.0, |share| f64::from(share.outline.upright)),
        load: column(block, 0.0, |share| share.load.into()),
    }
}

fn basket_outlines(block: &[&OrderGroup]) -> Vec<Outlines> {
    let nth =
        |n: usize| -> Vec<Share> { block.iter().map(|goods| goods.shares[n % goods.shares.len()]).collect() };
    let most = block.iter().map(|goods| goods.shares.len()).max().unwrap_or(0);
    (0..most).map(|n| outlines(&nth(n))).collect()
}

fn stackable(block: &[&OrderGroup], grain: &Grain) -> Stackable {
    Stackable {
        mm: [0, 1, 2].map(|axis| column(block, 1.0, |goods| millimetres(goods.unit.sides[axis]))),
        per_mm: [0, 1, 2].map(|axis| column(block, 0.0, |goods| grain.per_mm(goods.unit.sides[axis]))),
        per_kg: column(block, 0.0, |goods| grain.per_kg(goods.unit.weight)),
        upright: column(block, 0.0, |goods| f64::from(goods.unit.upright)),
        most: column(block, 0.0, |goods| goods.largest_quantity().into()),
    }
}

fn rows(block: &[(u32, f64)]) -> Rows {
    Rows { units: column(block, 1.0, |row| row.0.into()), orders: column(block, 0.0, |row| row.1) }
}

impl Table {
    pub fn new(goods: &[OrderGroup], model: &Model, grain: Grain, simd: Simd) -> Self {
        let costs: &Costs = &model.costs;
        let group = |wanted: fn(&&OrderGroup) -> bool| goods.iter().filter(wanted).collect::<Vec<_>>();
        let stackables = group(|goods| goods.shares.is_empty() && !goods.is_single());
        let baskets = group(|goods| !goods.shares.is_empty());
        let singles = group(|goods| goods.is_single());
        let split_blocks = || stackables.chunks(WIDTH).chain(baskets.chunks(WIDTH));
        let blocks = || split_blocks().chain(singles.chunks(WIDTH));
        fn lanes<'g>(block: &[&'g OrderGroup]) -> [Option<&'g OrderGroup>; WIDTH] {
            std::array::from_fn(|lane| block.get(lane).copied())
        }

        let (mut all_rows, mut row_starts) = (Vec::new(), vec![0]);
        for goods in split_blocks().flat_map(lanes) {
            all_rows.extend(goods.iter().flat_map(|goods| goods.rows.chunks(WIDTH).map(rows)));
            row_starts.push(all_rows.len());
        }
        let single_shares: Vec<Share> =
            singles.iter().map(|goods| Share { outline: goods.unit, load: 1 }).collect();

        let weight_grid = costs.freight.as_ref().map(|freight| WeightGrid::new(freight, grain.heaviest));
        let facts = |block: &[&OrderGroup]| UnitFacts {
            weight_steps: column(block, 0.0, |goods| {
                weight_grid.as_ref().map_or(0.0, |grid| grid.steps(goods.unit_weight))
            }),
            fill_credit: column(block, 0.0, |goods| costs.fill(goods.unit_m3)),
        };
        let each_row = || goods.iter().flat_map(|goods| goods.rows.iter().map(move |&row| (goods, row)));
        Self {
            simd,
            loading: model.rules.loading,
            split: model.rules.split,
            custom_price: costs.custom_rate(0.0).map(|price| price as f32),
            stackables: stackables.chunks(WIDTH).map(|block| stackable(block, &grain)).collect(),
            baskets: baskets.chunks(WIDTH).map(basket_outlines).collect(),
            singles: single_shares.chunks(WIDTH).map(outlines).collect(),
            single_orders: singles
                .chunks(WIDTH)
                .map(|block| column(block, 0.0, |goods| goods.rows[0].1))
                .collect(),
            facts: blocks().map(facts).collect(),
            weight_grid,
            rows: all_rows,
            row_starts,
            units: blocks().flat_map(lanes).map(|goods| goods.map(|goods| goods.unit)).collect(),
            singles_need_weighing: singles.iter().any(|goods| goods.unit.weight > 0),
            any_upright: goods.iter().any(|goods| goods.unit.upright),
            fill_credit: costs
                .fill(each_row().map(|(goods, (units, n))| goods.unit_m3 * f64::from(units) * n).sum()),
        }
    }

    pub(super) fn blocks(&self) -> usize {
        self.facts.len()
    }

    /// The blocks whose orders may take several parcels.
    pub(super) fn split_blocks(&self) -> usize {
        self.stackables.len() + self.baskets.len()
    }

    /// Whether plans carry a cost besides their parcel counts.
    pub(super) fn has_extras(&self) -> bool {
        self.weight_grid.is_some() || self.custom_price.is_some()
    }

    /// Whether the cost follows from counts at any choosing prices, so that these may lag behind a move.
    pub fn tolerates_stale_prices(&self) -> bool {
        self.weight_grid.is_none() && self.split == Split::Cheapest
    }
}
