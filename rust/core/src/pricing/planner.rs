//! The plan options of one order in a suite.

use crate::geometry::loading::max_load;
use crate::model::demand::{Demand, Line};
use crate::model::package::{Package, Rate};
use crate::model::product::{Product, Room};
use crate::model::tiers::Tier;
use crate::model::units::Weight;
use crate::model::{Carton, Model, Split};
use crate::parcels::basket::{Parcel, cheapest_packings};
use crate::parcels::split::{GreedySplit, Plan, for_each_plan};
use crate::watch::Watch;

use super::menu::Use;
use super::price_lists::price_lists;
use super::tasks::in_runs;

/// A plan is kept if it would be the cheapest with its cartons at this share of their lowest price.
const DEEPEST_DISCOUNT: f64 = 0.85;
/// However dear, the next few plans are kept too: one of them may be what fills a tier.
const RUNNERS_UP: usize = 3;
/// Fewer products than this are not worth handing to another thread.
pub const PER_TASK: usize = 256;

#[derive(Clone, Debug)]
pub enum PlanOption {
    /// The order's only line.
    Split(Plan),
    /// Each line by itself.
    Apart(Box<[Plan]>),
    Packed(Box<[Parcel]>),
    Custom,
}

/// How many of a line's plans to offer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Breadth {
    /// The cheapest at the cheapest tier.
    Best,
    /// Those that a tier could make worthwhile.
    Plausible,
    All,
}

/// A suite, with all that is known about it before any order is planned.
pub struct Planner<'a> {
    pub model: &'a Model,
    pub demand: &'a Demand,
    pub cartons: &'a [Carton],
    pub packages: Vec<Package<'a>>,
    pub rooms: Vec<Room>,
    pub rates: Vec<Rate>,
    pub cheapest: Vec<f64>,
    dearest: Vec<f64>,
    greedy: GreedySplit,
    /// By product, then carton; never above the product's largest quantity.
    loads: Vec<u32>,
    price_lists: Vec<Vec<f64>>,
}

impl<'a> Planner<'a> {
    pub fn new(model: &'a Model, demand: &'a Demand, cartons: &'a [Carton]) -> Self {
        let costs = &model.costs;
        let packages = model.packages(cartons);
        let rooms: Vec<Room> = packages.iter().map(|package| package.room).collect();
        let rates: Vec<Rate> = packages.iter().map(|package| package.rate).collect();
        let at = |tier: &Tier| rates.iter().map(|rate| rate.at(tier)).collect::<Vec<f64>>();
        let wanted: Vec<(Product, u32)> =
            demand.products.iter().copied().zip(demand.largest_quantities()).collect();
        let of_product = |&(product, wanted): &(Product, u32)| {
            rooms
                .iter()
                .map(move |room| max_load(&product, room, model.rules.loading, u64::from(wanted)) as u32)
        };
        let loads =
            in_runs(&wanted, PER_TASK, |run| run.iter().flat_map(of_product).collect::<Vec<u32>>()).concat();

        Self {
            model,
            demand,
            cartons,
            cheapest: at(costs.tiers.cheapest()),
            dearest: at(&costs.tiers[0]),
            packages,
            greedy: GreedySplit::new(cartons.iter().map(|carton| carton.sides)),
            loads,
            price_lists: price_lists(costs, demand, &rates),
            rooms,
            rates,
        }
    }

    pub fn loads(&self, line: Line) -> &[u32] {
        &self.loads[line.product as usize * self.rooms.len()..][..self.rooms.len()]
    }

    pub fn holds(&self, line: Line) -> bool {
        self.loads(line).iter().any(|&load| load > 0)
    }

    pub fn freight(&self, carton: usize, goods: Weight) -> f64 {
        self.packages[carton].freight.charge(goods)
    }

    pub fn weight(&self, line: Line, units: u64) -> Weight {
        self.demand.product(line).weight * units as Weight
    }

    pub fn packed_weight(&self, lines: &[Line], parcel: &Parcel) -> Weight {
        parcel.blocks.iter().map(|block| self.weight(lines[block.item], block.units())).sum()
    }

    fn plan_freight(&self, line: Line, plan: Plan) -> f64 {
        if self.model.costs.freight.is_none() {
            return 0.0;
        }
        let charge = |(carton, count, units): (usize, u32, u32)| {
            f64::from(count) * self.freight(carton, self.weight(line, units.into()))
        };
        plan.parcels(self.loads(line)).map(charge).sum()
    }

    fn plan_price(&self, line: Line, plan: Plan, prices: &[f64]) -> f64 {
        f64::from(plan.full) * prices[usize::from(plan.main)]
            + prices[usize::from(plan.last)]
            + self.plan_freight(line, plan)
    }

    /// Appends the option's parcels to `uses`, and returns the part of its cost that no tier changes.
    pub fn tally(&self, lines: &[Line], option: &PlanOption, uses: &mut Vec<Use>) -> f64 {
        let mut add_plan = |line: Line, plan: Plan| {
            uses.extend(
                plan.parcels(self.loads(line))
                    .map(|(carton, count, _)| Use { carton, parcels: count.into() }),
            );
            self.plan_freight(line, plan)
        };
        match option {
            PlanOption::Split(plan) => add_plan(lines[0], *plan),
            PlanOption::Apart(plans) => {
                lines.iter().zip(plans).map(|(&line, &plan)| add_plan(line, plan)).sum()
            }
            PlanOption::Packed(parcels) => {
                uses.extend(
                    parcels.iter().map(|parcel| Use { carton: parcel.carton, parcels: parcel.repeat as f64 }),
                );
                let charge = |parcel: &Parcel| {
                    parcel.repeat as f64 * self.freight(parcel.carton, self.packed_weight(lines, parcel))
                };
                parcels.iter().map(charge).sum()
            }
            PlanOption::Custom => {
                self.model.costs.custom_rate(self.demand.goods_m3(lines)).expect("a custom price")
            }
        }
    }

    fn greedy_plan(&self, line: Line) -> Plan {
        self.greedy.plan(line.units, self.loads(line)).expect("a carton holds the product")
    }

    fn for_each_plan(&self, line: Line, visit: impl FnMut(Plan)) {
        for_each_plan(line.units, self.loads(line), self.model.costs.freight.is_some(), visit);
    }

    fn best_plan(&self, line: Line, prices: &[f64]) -> Plan {
        let mut best = self.greedy_plan(line);
        if self.model.rules.split == Split::Cheapest {
            let mut lowest = self.plan_price(line, best, prices);
            self.for_each_plan(line, |plan| {
                let price = self.plan_price(line, plan, prices);
                if price < lowest {
                    (best, lowest) = (plan, price);
                }
            });
        }
        best
    }

    /// Whether some tiers and discounts would make `plan` cheaper than `best`.
    fn could_beat(&self, line: Line, plan: Plan, best: Plan) -> bool {
        let count = |plan: Plan, carton: u16| {
            f64::from(u32::from(plan.main == carton) * plan.full + u32::from(plan.last == carton))
        };
        let cartons = [plan.main, plan.last, best.main, best.last];
        let regret = |(position, &carton): (usize, &u16)| {
            let more = if cartons[..position].contains(&carton) {
                0.0
            } else {
                count(plan, carton) - count(best, carton)
            };
            let carton = usize::from(carton);
            more * if more > 0.0 { DEEPEST_DISCOUNT * self.cheapest[carton] } else { self.dearest[carton] }
        };
        cartons.iter().enumerate().map(regret).sum::<f64>() + self.plan_freight(line, plan)
            < self.plan_freight(line, best)
    }

    /// The plans of a line that some carton holds. The greedy one is first.
    pub fn plans(&self, line: Line, breadth: Breadth) -> Vec<Plan> {
        let mut plans = vec![self.greedy_plan(line)];
        if self.model.rules.split == Split::Greedy {
            return plans;
        } else if breadth == Breadth::Best {
            plans.push(self.best_plan(line, &self.cheapest));
            plans.dedup();
            return plans;
        }
        let mut priced = Vec::new();
        self.for_each_plan(line, |plan| priced.push((self.plan_price(line, plan, &self.cheapest), plan)));
        priced.sort_by(|a, b| a.0.total_cmp(&b.0));
        let best = priced[0].1;
        // A stocking cost may close a carton, so there must be a way round each.
        let first_without =
            |carton: u16| priced.iter().position(|(_, plan)| plan.main != carton && plan.last != carton);
        let detours = if self.model.costs.per_size > 0.0 {
            [best.main, best.last].map(first_without)
        } else {
            [None; 2]
        };
        for (rank, &(_, plan)) in priced.iter().enumerate() {
            let mirrored = |other: &Plan| {
                (other.full, other.main, other.last, plan.full) == (1, plan.last, plan.main, 1)
            };
            let repeats =
                plan == plans[0] || (self.model.costs.freight.is_none() && plans.iter().any(mirrored));
            let wanted = breadth == Breadth::All || rank <= RUNNERS_UP || detours.contains(&Some(rank));
            if !repeats && (wanted || self.could_beat(line, plan, best)) {
                plans.push(plan);
            }
        }
        plans
    }

    /// The options of an order with several lines, all of which some carton holds. The greedy one is first.
    pub fn basket_options(&self, kind: usize, mixed: bool, watch: &Watch) -> Vec<PlanOption> {
        let lines = self.demand.lines(kind);
        let mut apart: Vec<Box<[Plan]>> = vec![lines.iter().map(|&line| self.greedy_plan(line)).collect()];
        if !watch.is_stopped() {
            for prices in &self.price_lists {
                let plans = lines.iter().map(|&line| self.best_plan(line, prices)).collect();
                if !apart.contains(&plans) {
                    apart.push(plans);
                }
            }
        }
        let mut options: Vec<PlanOption> = apart.into_iter().map(PlanOption::Apart).collect();
        if mixed {
            let thorough = !watch.is_stopped();
            let lists = &self.price_lists[..if thorough { self.price_lists.len() } else { 1 }];
            let pricers: Vec<_> = lists
                .iter()
                .map(|prices| |carton: usize, goods: Weight| prices[carton] + self.freight(carton, goods))
                .collect();
            let pricers: Vec<&dyn Fn(usize, Weight) -> f64> =
                pricers.iter().map(|pricer| pricer as _).collect();
            let items = self.demand.items(kind);
            let packings =
                cheapest_packings(&items, &self.rooms, self.model.rules.loading, &pricers, thorough);
            options.extend(packings.into_iter().map(|parcels| PlanOption::Packed(parcels.into())));
        }
        options
    }
}
