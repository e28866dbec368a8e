//! The plan options of one order, and what each adds to the menu.

use crate::geometry::layout::extent;
use crate::model::Packaging;
use crate::model::demand::Line;
use crate::model::product::Block;
use crate::parcels::basket::Parcel;
use crate::parcels::split::Plan;

use super::menu::Use;
use super::planner::Planner;

#[derive(Clone, Debug)]
pub enum PlanOption {
    /// The order's only line.
    Split(Plan),
    /// Each line by itself.
    Apart(Box<[Plan]>),
    /// A parcel's `carton` is its place in the stock.
    Packed(Box<[Parcel]>),
    Custom,
}

/// A line for each block, whose `item` is a line of the order.
pub fn lines_of(blocks: &[Block], order: &[Line]) -> Vec<Line> {
    blocks.iter().map(|block| Line { units: block.units() as u32, ..order[block.item] }).collect()
}

impl Planner<'_> {
    /// Boxing these lines by hand, if that is allowed.
    pub fn custom_option(&self, lines: &[Line]) -> Option<PlanOption> {
        (self.model.costs.custom_carton.is_some() && self.custom_price(lines).is_finite())
            .then_some(PlanOption::Custom)
    }

    fn custom_price(&self, lines: &[Line]) -> f64 {
        self.model.custom_price(self.demand, lines)
    }

    /// Appends the option's cartons to `uses`, and returns the part of its cost that no tier changes.
    pub fn tally(&self, lines: &[Line], option: &PlanOption, uses: &mut Vec<Use>) -> f64 {
        let mut add_plan = |line: Line, plan: Plan| -> f64 {
            let extra = |(stock, count, units)| f64::from(count) * self.extra(stock, Line { units, ..line });
            self.add_split(plan, uses) + plan.parcels().map(extra).sum::<f64>()
        };
        match option {
            PlanOption::Split(plan) => add_plan(lines[0], *plan),
            PlanOption::Apart(plans) => {
                lines.iter().zip(plans).map(|(&line, &plan)| add_plan(line, plan)).sum()
            }
            PlanOption::Packed(parcels) => {
                let add = |parcel: &Parcel| {
                    let supplement = self.add_parcels(parcel.carton, parcel.repeat, uses);
                    supplement + parcel.repeat as f64 * self.packed_extra(lines, parcel)
                };
                parcels.iter().map(add).sum()
            }
            PlanOption::Custom => self.custom_price(lines),
        }
    }

    /// Appends the plan's parcels to `uses`, and returns their supplements.
    pub fn add_split(&self, plan: Plan, uses: &mut Vec<Use>) -> f64 {
        self.add_parcels(plan.main.into(), plan.full.into(), uses)
            + self.add_parcels(plan.last.into(), 1, uses)
    }

    fn add_parcels(&self, stock: usize, parcels: u64, uses: &mut Vec<Use>) -> f64 {
        let Some(&account) = self.suite.account_of.get(stock).filter(|_| parcels > 0) else { return 0.0 };
        uses.push(Use { account: account as u32, parcels });
        parcels as f64 * self.supplement(stock)
    }

    /// What a basket's parcels cost at these prices of the packages.
    pub fn price_of(&self, kind: usize, parcels: &[Parcel], prices: &[f64]) -> f64 {
        let each = |parcel: &Parcel| {
            prices.get(parcel.carton).unwrap_or(&0.0) + self.packed_extra(self.demand.lines(kind), parcel)
        };
        parcels.iter().map(|parcel| parcel.repeat as f64 * each(parcel)).sum()
    }

    fn packed_extra(&self, order: &[Line], parcel: &Parcel) -> f64 {
        if self.model.costs.freight.is_none() && parcel.carton < self.packages.len() {
            return 0.0;
        }
        let goods = lines_of(&parcel.blocks, order);
        let weight = self.demand.weight(&goods);
        match self.packaging(parcel.carton) {
            Packaging::Mailer(index) => {
                let mailer = &self.model.mailers[index];
                self.model.bag_price(mailer, extent(&parcel.blocks), weight, self.demand.goods_m3(&goods))
            }
            _ => self.packages[parcel.carton].freight.charge(weight),
        }
    }
}
