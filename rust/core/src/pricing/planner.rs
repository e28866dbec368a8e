//! A suite, with all that is known about it before any order is planned.

use crate::geometry::loading::max_load;
use crate::model::demand::{Demand, Line};
use crate::model::package::{Package, Rate, Suite, price_when_cut};
use crate::model::product::{Product, Room};
use crate::model::tiers::Tier;
use crate::model::{Model, Packaging};
use crate::parcels::split::GreedySplit;

use super::tasks::in_runs;

/// Fewer products than this are not worth handing to another thread.
pub const PER_TASK: usize = 256;

/// Plans number cartons and mailers as [`Packaging::in_stock`] does.
pub struct Planner<'a> {
    pub model: &'a Model,
    pub demand: &'a Demand,
    pub suite: &'a Suite<'a>,
    /// Of the whole demand.
    pub orders: f64,
    pub account_rates: Vec<Rate>,
    /// These five have an entry for each package.
    pub packages: &'a [Package<'a>],
    pub rooms: Vec<Room>,
    pub rates: Vec<Rate>,
    pub cheapest: Vec<f64>,
    pub dearest: Vec<f64>,
    pub greedy: GreedySplit,
    /// By product, then stock; never above the product's largest quantity.
    loads: Vec<u32>,
}

impl<'a> Planner<'a> {
    pub fn new(model: &'a Model, demand: &'a Demand, suite: &'a Suite<'a>) -> Self {
        let costs = &model.costs;
        let packages = &suite.packages[..];
        let rooms: Vec<Room> = packages.iter().map(|package| package.room).collect();
        let rates: Vec<Rate> = packages.iter().map(|package| package.rate).collect();
        let at = |tier: &Tier| rates.iter().map(|rate| rate.at(tier)).collect::<Vec<f64>>();
        let wanted: Vec<(Product, u32)> =
            demand.products.iter().copied().zip(demand.largest_quantities()).collect();
        let loads_of = |run: &[(Product, u32)]| {
            let mut loads = Vec::with_capacity(run.len() * (rooms.len() + model.mailers.len()));
            for (product, wanted) in run.iter().map(|(product, wanted)| (product, u64::from(*wanted))) {
                match wanted {
                    0 | 1 => loads
                        .extend(rooms.iter().map(|room| u32::from(wanted == 1 && room.holds_one(product)))),
                    _ => loads.extend(
                        rooms.iter().map(|room| max_load(product, room, model.rules.loading, wanted) as u32),
                    ),
                }
                loads.extend(
                    model.mailers.iter().map(|mailer| model.mailer_load(mailer, product, wanted) as u32),
                );
            }
            loads
        };
        let loads = in_runs(&wanted, PER_TASK, loads_of).concat();

        Self {
            model,
            demand,
            suite,
            orders: demand.orders(),
            account_rates: suite.account_rates(),
            cheapest: at(costs.tiers.cheapest()),
            dearest: at(&costs.tiers[0]),
            packages,
            greedy: GreedySplit::new(packages.iter().map(|package| package.sides)),
            loads,
            rooms,
            rates,
        }
    }

    /// Whether the orders are so many, or the price so even, that each may well take its cheapest plan.
    pub fn tiers_are_sure(&self) -> bool {
        let (costs, orders) = (&self.model.costs, self.orders);
        let enough = self.account_rates.len() as f64 * costs.tiers.cheapest().from;
        costs.per_size == 0.0 && (orders >= 2.0 * enough || self.cheapest == self.dearest)
    }

    pub fn packaging(&self, stock: usize) -> Packaging {
        Packaging::in_stock(stock, self.packages.len())
    }

    pub fn loads(&self, line: Line) -> &[u32] {
        let stock = self.packages.len() + self.model.mailers.len();
        &self.loads[line.product as usize * stock..][..stock]
    }

    pub fn holds(&self, line: Line) -> bool {
        self.loads(line).iter().any(|&load| load > 0)
    }

    pub fn is_mailed(&self, line: Line) -> bool {
        self.loads(line)[self.packages.len()..].iter().any(|&load| load > 0)
    }

    pub fn account_prices_at(&self, tiers: &[usize]) -> Vec<f64> {
        self.account_rates
            .iter()
            .zip(tiers)
            .map(|(rate, &tier)| rate.at(&self.model.costs.tiers[tier]))
            .collect()
    }

    pub fn package_prices(&self, account_prices: &[f64]) -> Vec<f64> {
        let accounts = self.suite.account_of.iter().enumerate();
        let price = |(package, &account): (usize, &usize)| match self.suite.cartons[package].cut_to {
            Some(_) => price_when_cut(account_prices[account], self.rates[account], self.rates[package]),
            None => account_prices[account],
        };
        accounts.map(price).collect()
    }

    /// What a parcel of this package costs beyond its account's rate, freight aside.
    pub fn supplement(&self, package: usize) -> f64 {
        self.rates[package].flat - self.account_rates[self.suite.account_of[package]].flat
    }

    /// What no tier changes in the price of one parcel with this line: a carton's freight, or all of a mailer.
    pub fn extra(&self, stock: usize, line: Line) -> f64 {
        let (model, product) = (self.model, self.demand.product(line));
        match self.packages.get(stock) {
            Some(carton) => carton.freight.charge(self.demand.weight(&[line])),
            None => {
                let mailer = &model.mailers[stock - self.packages.len()];
                model.mailer_price(mailer, product, line.units.into(), self.demand.unit_m3(product))
            }
        }
    }
}
