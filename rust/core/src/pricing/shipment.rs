//! A plan for every order, and what it costs.

use crate::costs::{Bill, Costs, Usage};
use crate::demand::{Demand, Line};
use crate::goods::Block;
use crate::model::Carton;
use crate::split::Plan;

use super::misfit::{Cause, Misfit};
use super::ways::{Suite, Way};

#[derive(Clone, Debug)]
pub enum Contents {
    /// Units of one product, placed by the loading rule.
    Loaded(Line),
    /// Blocks whose `item` is a line of the order.
    Packed(Vec<Block>),
    /// The whole order, boxed by hand.
    Custom,
}

impl Contents {
    /// The units of each product in one parcel, given the order's lines.
    pub fn lines(&self, order: &[Line]) -> Vec<Line> {
        match self {
            Self::Loaded(line) => vec![*line],
            Self::Custom => order.to_vec(),
            Self::Packed(blocks) => {
                let mut lines: Vec<Line> = blocks
                    .iter()
                    .map(|block| Line { units: block.units() as u32, ..order[block.item] })
                    .collect();
                lines.sort_unstable();
                let add_up = |run: &[Line]| Line { units: run.iter().map(|line| line.units).sum(), ..run[0] };
                lines.chunk_by(|a, b| a.product == b.product).map(add_up).collect()
            }
        }
    }
}

/// Identical parcels of one kind of order.
#[derive(Clone, Debug)]
pub struct Parcels {
    pub kind: usize,
    /// None for the custom carton.
    pub carton: Option<usize>,
    pub repeat: u64,
    pub contents: Contents,
    /// Of one parcel.
    pub goods_m3: f64,
    pub freight: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Shipment {
    /// By kind.
    pub parcels: Vec<Parcels>,
    pub misfits: Vec<Misfit>,
    pub usages: Vec<Usage>,
    pub bill: Bill,
    pub orders_left_out: f64,
}

impl Shipment {
    /// Coverage comes first, then cost.
    pub fn beats(&self, other: &Self) -> bool {
        (self.orders_left_out, self.bill.total())
            < (other.orders_left_out, other.bill.total() * (1.0 - 1e-12))
    }

    pub(super) fn leave_out(&mut self, suite: &Suite, kind: usize, line: Line) {
        let cause = Cause::of(suite.model, suite.cartons, suite.demand.product(line));
        self.misfits.push(Misfit { kind, product: line.product, cause });
        self.orders_left_out += suite.demand.count(kind);
    }

    pub(super) fn add(&mut self, suite: &Suite, kind: usize, lines: &[Line], way: &Way) {
        match way {
            Way::Split(plan) => self.add_plan(suite, kind, lines[0], *plan),
            Way::Apart(plans) => {
                lines.iter().zip(plans).for_each(|(&line, &plan)| self.add_plan(suite, kind, line, plan))
            }
            Way::Packed(parcels) => self.parcels.extend(parcels.iter().map(|parcel| {
                let line_of = |block: &Block| Line { units: block.units() as u32, ..lines[block.item] };
                Parcels {
                    kind,
                    carton: Some(parcel.carton),
                    repeat: parcel.repeat,
                    contents: Contents::Packed(parcel.blocks.clone()),
                    goods_m3: parcel
                        .blocks
                        .iter()
                        .map(|block| suite.demand.goods_m3(&[line_of(block)]))
                        .sum(),
                    freight: suite.freight(parcel.carton, suite.packed_weight(lines, parcel)),
                }
            })),
            Way::Custom => {
                let contents = Contents::Custom;
                self.parcels.push(Parcels {
                    kind,
                    carton: None,
                    repeat: 1,
                    contents,
                    goods_m3: 0.0,
                    freight: 0.0,
                });
            }
        }
    }

    fn add_plan(&mut self, suite: &Suite, kind: usize, line: Line, plan: Plan) {
        self.parcels.extend(plan.parcels(suite.loads(line)).map(|(carton, repeat, units)| Parcels {
            kind,
            carton: Some(carton),
            repeat: repeat.into(),
            contents: Contents::Loaded(Line { units, ..line }),
            goods_m3: suite.demand.goods_m3(&[Line { units, ..line }]),
            freight: suite.freight(carton, suite.weight(line, units.into())),
        }));
    }

    /// Works out the cost from the parcels alone.
    pub(super) fn add_up(&mut self, costs: &Costs, demand: &Demand, cartons: &[Carton]) {
        self.usages = vec![Usage::default(); cartons.len()];
        let mut custom_orders = 0.0;
        for parcels in &self.parcels {
            let count = demand.count(parcels.kind) * parcels.repeat as f64;
            let Some(usage) = parcels.carton.map(|carton| &mut self.usages[carton]) else {
                custom_orders += count;
                continue;
            };
            usage.parcels += count;
            usage.bought += count;
            usage.goods_m3 += count * parcels.goods_m3;
            usage.freight += count * parcels.freight;
        }
        self.bill = costs.bill(cartons, &self.usages, custom_orders);
    }
}
