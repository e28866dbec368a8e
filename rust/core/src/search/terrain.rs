//! What all anneals on one level of detail share.

use rand::RngExt;

use crate::estimate::cargo::Goods;
use crate::estimate::sample::burden;
use crate::estimate::table::Table;
use crate::model::Model;

use super::Random;
use super::space::{Pick, Space};

/// The goods at one level of detail, with all that is fixed while they are searched.
pub struct Terrain<'a> {
    pub model: &'a Model,
    pub space: &'a Space<'a>,
    pub table: Table,
    goods: &'a [Goods],
    /// Every row of the goods, with the running total of their stakes.
    rows: Vec<(f64, usize, u32)>,
}

impl<'a> Terrain<'a> {
    pub fn new(model: &'a Model, space: &'a Space<'a>, goods: &'a [Goods], table: Table) -> Self {
        let mut total = 0.0;
        let each_row = goods
            .iter()
            .enumerate()
            .flat_map(|(index, goods)| goods.rows.iter().map(move |&row| (index, row)));
        let rows = each_row.map(|(index, row)| {
            total += goods[index].stake(row);
            (total, index, row.0)
        });
        Self { model, space, table, goods, rows: rows.collect() }
    }

    /// About the work of the average trial.
    pub fn work_per_trial(&self, k: usize) -> f64 {
        let slower = if self.table.tolerates_stale_prices() { 1.0 } else { 12.0 };
        (self.space.work_per_move() + 100 * k as u64) as f64 + 2.0 * slower * burden(self.goods)
    }

    /// A carton made for a random order; costly orders come up more often.
    pub fn fresh_pick(&self, random: &mut Random) -> Option<Pick> {
        let mark = random.random::<f64>() * self.rows.last()?.0;
        let &(_, goods, units) = self.rows.get(self.rows.partition_point(|row| row.0 < mark))?;
        self.space.made_for(&self.goods[goods], units, random)
    }
}
