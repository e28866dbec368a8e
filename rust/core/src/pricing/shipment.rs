//! A plan for every order, and what it costs.

use crate::model::bill::{Bill, Billed};
use crate::model::demand::Line;
use crate::model::product::Block;
use crate::parcels::split::Plan;

use super::planner::{PlanOption, Planner};
use super::skipped::{Cause, SkippedKind};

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
    pub skipped: Vec<SkippedKind>,
    pub bill: Bill,
    pub skipped_orders: f64,
}

impl Shipment {
    /// Coverage comes first, then cost.
    pub fn beats(&self, other: &Self) -> bool {
        (self.skipped_orders, self.bill.total()) < (other.skipped_orders, other.bill.total() * (1.0 - 1e-12))
    }

    pub(super) fn skip(&mut self, planner: &Planner, kind: usize, line: Line) {
        let cause = Cause::of(planner.model, planner.cartons, planner.demand.product(line));
        self.skipped.push(SkippedKind { kind, product: line.product, cause });
        self.skipped_orders += planner.demand.count(kind);
    }

    pub(super) fn add(&mut self, planner: &Planner, kind: usize, lines: &[Line], option: &PlanOption) {
        match option {
            PlanOption::Split(plan) => self.add_plan(planner, kind, lines[0], *plan),
            PlanOption::Apart(plans) => {
                lines.iter().zip(plans).for_each(|(&line, &plan)| self.add_plan(planner, kind, line, plan))
            }
            PlanOption::Packed(parcels) => self.parcels.extend(parcels.iter().map(|parcel| {
                let line_of = |block: &Block| Line { units: block.units() as u32, ..lines[block.item] };
                Parcels {
                    kind,
                    carton: Some(parcel.carton),
                    repeat: parcel.repeat,
                    contents: Contents::Packed(parcel.blocks.clone()),
                    goods_m3: parcel
                        .blocks
                        .iter()
                        .map(|block| planner.demand.goods_m3(&[line_of(block)]))
                        .sum(),
                    freight: planner.freight(parcel.carton, planner.packed_weight(lines, parcel)),
                }
            })),
            PlanOption::Custom => {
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

    fn add_plan(&mut self, planner: &Planner, kind: usize, line: Line, plan: Plan) {
        self.parcels.extend(plan.parcels(planner.loads(line)).map(|(carton, repeat, units)| Parcels {
            kind,
            carton: Some(carton),
            repeat: repeat.into(),
            contents: Contents::Loaded(Line { units, ..line }),
            goods_m3: planner.demand.goods_m3(&[Line { units, ..line }]),
            freight: planner.freight(carton, planner.weight(line, units.into())),
        }));
    }

    /// Works out the cost from the parcels alone.
    pub(super) fn add_up(&mut self, planner: &Planner) {
        let billed = self.parcels.iter().map(|parcels| Billed {
            package: parcels.carton,
            parcels: planner.demand.count(parcels.kind) * parcels.repeat as f64,
            goods_m3: parcels.goods_m3,
            freight: parcels.freight,
        });
        self.bill = Bill::new(&planner.model.costs, &planner.packages, billed, None);
    }
}
