//! What all anneals on one level of detail share.

use rand::RngExt;

use crate::estimate::baskets::{BasketTable, Baskets, Outline};
use crate::estimate::groups::OrderGroup;
use crate::estimate::sample::trial_work;
use crate::estimate::{Estimate, Simd, Table};
use crate::model::Model;

use super::Random;
use super::allowed::{AllowedCartons, Moves, Pick};

/// Pricing can steer a basket among few plans only, and a fluid hardly at all, so there the sizes must do
/// more to reach the tiers.
const PLIANCY_OF_BASKETS: f64 = 0.4;
const PLIANCY_OF_FLUIDS: f64 = 0.02;
const PADDING_OF_FLUIDS: f64 = 0.08;
/// A fluid's main carton may have to leap over sizes at which it would lose its tier.
const STRIDE_OF_FLUIDS: f64 = 3.5;

/// The orders of one product, or a sample of them.
pub struct Detail<'a> {
    model: &'a Model,
    groups: &'a [OrderGroup],
    table: Table,
    /// Every row of the groups, with the running total of their cost shares.
    rows: Vec<(f64, u32, u32)>,
}

impl<'a> Detail<'a> {
    pub fn new(model: &'a Model, allowed: &AllowedCartons, groups: &'a [OrderGroup], simd: Simd) -> Self {
        let (mut rows, mut total) = (Vec::new(), 0.0);
        for (index, group) in (0..).zip(groups) {
            for &row in &group.rows {
                total += group.row_cost_share(row);
                rows.push((total, index, row.0));
            }
        }
        Self { model, groups, table: Table::new(groups, model, allowed.grain(), simd), rows }
    }

    pub fn cost_share(&self) -> f64 {
        self.rows.last().map_or(0.0, |row| row.0)
    }
}

/// One detail with the baskets as they are known so far: all that is fixed while they are searched.
pub struct SearchLevel<'a> {
    pub model: &'a Model,
    pub allowed: &'a AllowedCartons<'a>,
    pub moves: Moves<'a>,
    /// How readily parcel counts follow prices, as a share of how readily those of one product do.
    pub pliancy: f64,
    /// As in `Slack`.
    pub padding: f64,
    /// Moves are this many times their usual length.
    pub stride: f64,
    detail: &'a Detail<'a>,
    baskets: BasketTable<'a>,
    /// Their cost shares are running totals, which go on from those of the rows.
    outlines: Vec<Outline>,
    trial_work: f64,
}

impl<'a> SearchLevel<'a> {
    pub fn new(allowed: &'a AllowedCartons<'a>, detail: &'a Detail<'a>, baskets: &'a Baskets) -> Self {
        Self::with_some_baskets(allowed, detail, baskets, f64::INFINITY)
    }

    pub fn with_some_baskets(
        allowed: &'a AllowedCartons<'a>,
        detail: &'a Detail<'a>,
        baskets: &'a Baskets,
        most: f64,
    ) -> Self {
        let table = BasketTable::of_some(baskets, most, detail.model, &detail.table);
        let mut outlines = baskets.outlines(&allowed.largest_room());
        let mut total = detail.cost_share();
        for Outline { cost_share: share, .. } in &mut outlines {
            total += *share;
            *share = total;
        }
        let (fluid, all) =
            (baskets.fluid_cost_share(), (baskets.cost_share() + detail.cost_share()).max(f64::MIN_POSITIVE));
        let known = baskets.cost_share() - fluid;
        Self {
            model: detail.model,
            allowed,
            moves: Moves::new(allowed, baskets.lengths()),
            pliancy: libm::pow(PLIANCY_OF_BASKETS, known / all) * libm::pow(PLIANCY_OF_FLUIDS, fluid / all),
            padding: PADDING_OF_FLUIDS * fluid / all,
            stride: 1.0 + (STRIDE_OF_FLUIDS - 1.0) * fluid / all,
            detail,
            outlines,
            trial_work: trial_work(detail.groups) + table.trial_work(),
            baskets: table,
        }
    }

    pub fn estimate(&self) -> Estimate<'_> {
        Estimate::new(&self.detail.table, &self.baskets)
    }

    /// About the work of the average trial.
    pub fn work_per_trial(&self, k: usize) -> f64 {
        let is_plain =
            self.model.costs.freight.is_none() && self.model.rules.split == crate::model::Split::Cheapest;
        let slower = if is_plain { 1.0 } else { 8.0 };
        (self.allowed.work_per_move() + 100 * k as u64) as f64 + 2.0 * slower * self.trial_work
    }

    /// A carton made for a random order; costly orders come up more often.
    pub fn fresh_pick(&self, random: &mut Random) -> Option<Pick> {
        let Detail { rows, groups, .. } = self.detail;
        let mark = random.random::<f64>()
            * self.outlines.last().map_or(self.detail.cost_share(), |last| last.cost_share);
        match rows.get(rows.partition_point(|row| row.0 < mark)) {
            Some(&(_, group, units)) => self.moves.made_for(&groups[group as usize].unit, units, random),
            None => {
                let Outline { whole, unit, .. } =
                    self.outlines.get(self.outlines.partition_point(|each| each.cost_share < mark))?;
                self.allowed.holding(whole).or_else(|| self.allowed.holding(unit))
            }
        }
    }
}
