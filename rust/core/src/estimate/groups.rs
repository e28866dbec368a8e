//! The orders of one product, as the search sees them.

use crate::lanes::WIDTH;
use crate::model::Model;
use crate::model::product::{Product, SizedLine};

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

    /// The measure in which samples are sized. It is roughly proportional to the time that the group adds to a trial.
    pub fn trial_size(&self) -> f64 {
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
        let goods = [SizedLine { product: self.unit, units: units.into() }];
        let by_hand = model.custom_price_of(
            goods,
            self.unit_m3 * f64::from(units),
            self.unit.weight.saturating_mul(units.into()),
        );
        (1..bag_prices.len() as u32).map(in_bags).fold(by_hand, f64::min)
    }
}
