//! The demand as the bound sees it: rows of equal orders, each made of parts that get a dual.

pub mod baskets;
pub mod capacity;

use std::collections::BTreeMap;
use std::ops::Range;

use crate::model::demand::{Demand, Line};
use crate::model::product::Product;
use crate::model::units::{Length, Weight, volume};
use crate::model::{Loading, Model};

use baskets::RelaxedBasket;
use capacity::row_lengths;

/// Each unit of a line is a part, up to the first of these quantities that keeps within `MOST_PARTS`.
const LONGEST_LINES: [u32; 4] = [1024, 256, 64, 16];
const MOST_PARTS: u64 = 2_000_000;

/// Equal orders. Its entries in a table of duals are `start..=start + parts`.
#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub start: usize,
    pub parts: usize,
    pub count: f64,
}

impl Row {
    pub fn entries(&self) -> Range<usize> {
        self.start..self.start + self.parts + 1
    }
}

/// Products that every carton treats alike, with their orders of one line.
pub struct Goods {
    pub product: Product,
    pub unit_m3: f64,
    /// The largest quantity.
    pub most: u32,
    pub rows: Range<usize>,
    /// Where its loads from 1 to `most` start in a list of all goods' loads.
    pub first_load: usize,
    /// For dense loading.
    pub row_lengths: Vec<Length>,
}

/// The rows of an order that can be boxed by hand, and that price.
pub struct ByHand {
    pub rows: Vec<usize>,
    pub price: f64,
}

/// The goods that are ordered one at a time come first, lightest first, with one row each. Rows follow the goods, then the baskets.
#[derive(Default)]
pub struct Orders {
    pub rows: Vec<Row>,
    pub goods: Vec<Goods>,
    pub baskets: Vec<RelaxedBasket>,
    pub by_hand: Vec<ByHand>,
}

/// An order that may be boxed by hand: the bits of that price, and its kind if it has several lines.
type Escape = Option<(u64, Option<usize>)>;

impl Orders {
    /// Every carton carries at least `always_carried`, if weight changes nothing else.
    pub fn new(model: &Model, demand: &Demand, always_carried: Option<Weight>, longest: Length) -> Self {
        let (mut lines, mut baskets) = (BTreeMap::new(), Vec::new());
        for kind in demand.kinds() {
            let (order, count) = (demand.lines(kind), demand.count(kind));
            let price = by_hand_price(model, demand, order);
            let escape: Escape =
                price.is_finite().then(|| (price.to_bits(), (order.len() > 1).then_some(kind)));
            if model.rules.is_basket(order) {
                baskets.push((RelaxedBasket::new(demand.items(kind), demand.goods_m3(order)), count, escape));
                continue;
            }
            for &line in order {
                let mut product = *demand.product(line);
                if always_carried.is_some_and(|most| product.weight.saturating_mul(line.units.into()) <= most)
                    && line.units == 1
                {
                    product.weight = 0;
                }
                // Neighbours by volume mostly fit the same cartons.
                let goods = (
                    line.units > 1,
                    product.weight * Weight::from(line.units == 1),
                    volume(product.sides),
                    product,
                );
                lines.entry((goods, line.units, escape)).or_insert((line, 0.0)).1 += count;
            }
        }

        let parts =
            |longest: u32| lines.keys().filter(move |key| key.1 <= longest).map(|key| u64::from(key.1));
        let affordable = LONGEST_LINES.into_iter().find(|&longest| parts(longest).sum::<u64>() <= MOST_PARTS);
        let longest_line = affordable.unwrap_or(1);
        let (mut orders, mut escapes, mut last_goods) = (Self::default(), BTreeMap::new(), None);
        for ((key @ (.., product), units, escape), (line, count)) in lines {
            if units > longest_line {
                baskets.push((
                    RelaxedBasket::of_one(product, units, demand.goods_m3(&[line])),
                    count,
                    escape,
                ));
                continue;
            }
            if last_goods.replace(key) != Some(key) || units == 1 {
                let is_dense = model.rules.loading == Loading::Dense && units > 1;
                orders.goods.push(Goods {
                    product,
                    unit_m3: demand.goods_m3(&[Line { units: 1, ..line }]),
                    most: 0,
                    rows: orders.rows.len()..orders.rows.len(),
                    first_load: orders.loads(),
                    row_lengths: if is_dense { row_lengths(&product, longest) } else { Vec::new() },
                });
            }
            orders.push_row(units as usize, count, escape, &mut escapes);
            let goods = orders.goods.last_mut().expect("just pushed");
            (goods.most, goods.rows.end) = (units, orders.rows.len());
        }
        for (basket, count, escape) in baskets {
            orders.push_row(basket.parts(), count, escape, &mut escapes);
            orders.baskets.push(basket);
        }
        for ((bits, kind), rows) in escapes {
            let orders_of = rows.chunks(if kind.is_some() { rows.len() } else { 1 });
            let by_hand = |rows: &[usize]| ByHand { rows: rows.to_vec(), price: f64::from_bits(bits) };
            orders.by_hand.extend(orders_of.map(by_hand));
        }
        orders
    }

    fn push_row(
        &mut self,
        parts: usize,
        count: f64,
        escape: Escape,
        escapes: &mut BTreeMap<(u64, Option<usize>), Vec<usize>>,
    ) {
        if let Some(escape) = escape {
            escapes.entry(escape).or_default().push(self.rows.len());
        }
        self.rows.push(Row { start: self.entries(), parts, count });
    }

    /// The length of a table of duals.
    pub fn entries(&self) -> usize {
        self.rows.last().map_or(0, |row| row.entries().end)
    }

    /// How many pairs of goods and load there are.
    pub fn loads(&self) -> usize {
        self.goods.last().map_or(0, |goods| goods.first_load + goods.most as usize)
    }

    pub fn basket_row(&self, basket: usize) -> &Row {
        &self.rows[self.rows.len() - self.baskets.len() + basket]
    }
}

/// On the scale of a carton's rate; infinite where an order cannot be boxed by hand.
pub fn by_hand_price(model: &Model, demand: &Demand, order: &[Line]) -> f64 {
    model.custom_price(demand, order)
}
