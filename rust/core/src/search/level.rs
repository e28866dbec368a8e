//! What all anneals on one level of detail share.

use rand::RngExt;

use crate::estimate::groups::OrderGroup;
use crate::estimate::sample::trial_work;
use crate::estimate::table::Table;
use crate::model::Model;

use super::Random;
use super::allowed::{AllowedCartons, Pick};

/// The goods at one level of detail, with all that is fixed while they are searched.
pub struct SearchLevel<'a> {
    pub model: &'a Model,
    pub allowed: &'a AllowedCartons<'a>,
    pub table: Table,
    goods: &'a [OrderGroup],
    /// Every row of the goods, with the running total of their cost_shares.
    rows: Vec<(f64, usize, u32)>,
}

impl<'a> SearchLevel<'a> {
    pub fn new(
        model: &'a Model,
        allowed: &'a AllowedCartons<'a>,
        goods: &'a [OrderGroup],
        table: Table,
    ) -> Self {
        let mut total = 0.0;
        let each_row = goods
            .iter()
            .enumerate()
            .flat_map(|(index, goods)| goods.rows.iter().map(move |&row| (index, row)));
        let rows = each_row.map(|(index, row)| {
            total += goods[index].row_cost_share(row);
            (total, index, row.0)
        });
        Self { model, allowed, table, goods, rows: rows.collect() }
    }

    /// About the work of the average trial.
    pub fn work_per_trial(&self, k: usize) -> f64 {
        let slower = if self.table.tolerates_stale_prices() { 1.0 } else { 12.0 };
        (self.allowed.work_per_move() + 100 * k as u64) as f64 + 2.0 * slower * trial_work(self.goods)
    }

    /// A carton made for a random order; costly orders come up more often.
    pub fn fresh_pick(&self, random: &mut Random) -> Option<Pick> {
        let mark = random.random::<f64>() * self.rows.last()?.0;
        let &(_, goods, units) = self.rows.get(self.rows.partition_point(|row| row.0 < mark))?;
        self.allowed.made_for(&self.goods[goods], units, random)
    }
}
