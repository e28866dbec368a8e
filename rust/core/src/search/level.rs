//! What all anneals of one stage share: a sample of the orders, laid out for the estimate.

use std::borrow::Cow;

use rand::RngExt;

use crate::budget::work;
use crate::estimate::baskets::{BasketTable, Baskets, Give, Outline};
use crate::estimate::groups::OrderGroup;
use crate::estimate::sample::trial_size;
use crate::estimate::{Estimate, Table};
use crate::lanes::Simd;
use crate::model::{Model, Split};

use super::Random;
use super::allowed::{AllowedCartons, Moves, Pick};
use super::parameters::Parameters;

/// The orders of one product, or a sample of them.
pub struct OrderSample<'a> {
    model: &'a Model,
    groups: Cow<'a, [OrderGroup]>,
    table: Table,
    /// Every row of the groups, with the running total of their cost shares.
    rows: Vec<(f64, u32, u32)>,
}

impl<'a> OrderSample<'a> {
    pub fn new(
        model: &'a Model,
        allowed: &AllowedCartons,
        groups: Cow<'a, [OrderGroup]>,
        simd: Simd,
    ) -> Self {
        let (mut rows, mut total) = (Vec::new(), 0.0);
        for (index, group) in (0..).zip(groups.iter()) {
            for &row in &group.rows {
                total += group.row_cost_share(row);
                rows.push((total, index, row.0));
            }
        }
        Self { model, table: Table::new(&groups, model, allowed.grain(), simd), groups, rows }
    }

    pub fn cost_share(&self) -> f64 {
        self.rows.last().map_or(0.0, |row| row.0)
    }
}

/// A sample with the baskets as they are known so far: all that is fixed while they are searched.
pub struct Level<'a> {
    pub model: &'a Model,
    pub allowed: &'a AllowedCartons<'a>,
    pub parameters: &'a Parameters,
    pub moves: Moves<'a>,
    /// How readily parcel counts follow prices, as a share of how readily those of one product do.
    pub elasticity_share: f64,
    /// The share of that which a finished suite is credited with.
    pub credited_share: f64,
    pub has_baskets: bool,
    /// As in `Smoothing`.
    pub padding: f64,
    /// Moves are this many times their usual length.
    pub reach_factor: f64,
    orders: &'a OrderSample<'a>,
    baskets: BasketTable<'a>,
    /// Their cost shares are running totals, which go on from those of the rows.
    outlines: Vec<Outline>,
    trial_size: f64,
}

impl<'a> Level<'a> {
    /// It looks at about `most_baskets` of the baskets.
    pub fn new(
        allowed: &'a AllowedCartons<'a>,
        orders: &'a OrderSample<'a>,
        baskets: &'a Baskets,
        most_baskets: f64,
        give: Option<Give>,
    ) -> Self {
        let parameters = allowed.parameters;
        let table = BasketTable::of_some(baskets, most_baskets, give, orders.model, &orders.table);
        let mut outlines = baskets.outlines(&allowed.largest_room());
        let mut total = orders.cost_share();
        for Outline { cost_share: share, .. } in &mut outlines {
            total += *share;
            *share = total;
        }
        let (fluid, all) =
            (baskets.fluid_cost_share(), (baskets.cost_share() + orders.cost_share()).max(f64::MIN_POSITIVE));
        Self {
            model: orders.model,
            allowed,
            parameters,
            moves: Moves::new(allowed, baskets.lengths(), &baskets.taught),
            elasticity_share: libm::pow(parameters.fluid_elasticity, fluid / all),
            credited_share: libm::pow(parameters.basket_elasticity, (baskets.cost_share() - fluid) / all),
            has_baskets: !baskets.is_empty(),
            padding: parameters.fluid_padding * fluid / all,
            reach_factor: (1.0 + (parameters.fluid_reach_factor - 1.0) * fluid / all)
                .max(if allowed.designs_scores() { parameters.scored_reach_factor } else { 1.0 }),
            orders,
            outlines,
            trial_size: trial_size(&orders.groups) + table.trial_size(),
            baskets: table,
        }
    }

    pub fn estimate(&self) -> Estimate<'_> {
        Estimate::new(&self.orders.table, &self.baskets)
    }

    /// About the work of the average trial.
    pub fn work_per_trial(&self, k: usize) -> f64 {
        let is_slow = self.model.costs.freight.is_some() || self.model.rules.split == Split::Greedy;
        let besides_orders = self.allowed.work_per_move() + work::search::SCORING * k as u64;
        let in_one_slot =
            besides_orders as f64 + work::search::likely_trial(is_slow) as f64 * self.trial_size;
        in_one_slot * libm::pow(self.allowed.most_free_depths() as f64, self.parameters.depth_trial_exponent)
    }

    /// A carton made for a random order; costly orders come up more often.
    pub fn fresh_pick(&self, random: &mut Random) -> Option<Pick> {
        let OrderSample { rows, groups, .. } = self.orders;
        let mark = random.random::<f64>()
            * self.outlines.last().map_or(self.orders.cost_share(), |last| last.cost_share);
        let pick = match rows.get(rows.partition_point(|row| row.0 < mark)) {
            Some(&(_, group, units)) => self.moves.made_for(&groups[group as usize].unit, units, random),
            None => {
                let Outline { whole, unit, .. } =
                    self.outlines.get(self.outlines.partition_point(|each| each.cost_share < mark))?;
                self.allowed.holding(whole).or_else(|| self.allowed.holding(unit))
            }
        };
        pick.map(|pick| self.moves.freshly_scored(pick, random))
    }
}
