//! The baskets and their plans, laid out for the vector code.

use std::ops::Range;

use crate::estimate::Table;
use crate::estimate::contents::{Boxed, ContentsTable, Give};
use crate::estimate::freight::WeightGrid;
use crate::estimate::sample::some_of;
use crate::lanes::loads::{Grain, Rounding, Stackable};
use crate::lanes::{Floats, NEVER, WIDTH, floats};
use crate::model::Model;
use crate::model::product::Product;
use crate::model::units::{cubic_metres, kilograms};
use crate::parcels::fluid::Fluid;

use super::known::{Known, ParcelGoods};
use super::{Basket, Baskets};

/// Fewer units than this have too few layouts to take any shape.
const UNITS_THAT_GIVE: u64 = 4;

/// Equal parcels of a plan.
#[derive(Clone, Copy)]
pub struct PlanPart {
    /// The lane of its contents, counted through all blocks.
    pub lane: u32,
    pub repeat: f32,
    pub ends_plan: bool,
}

pub struct Planned {
    pub orders: f64,
    pub parts: Range<u32>,
    pub by_hand: f32,
}

#[derive(Default)]
pub struct BasketTable<'a> {
    pub(super) contents: ContentsTable,
    /// The basket that each lane of the contents belongs to.
    pub(super) owners: Vec<u32>,
    pub(super) parts: Vec<PlanPart>,
    pub(super) planned: Vec<Planned>,
    pub(super) known: Vec<&'a Known>,
    pub(super) fluids: &'a [(Basket, Fluid)],
    /// The products of the fluids, and for each fluid the lanes of its lines among them.
    pub(super) fluid_products: Vec<Stackable>,
    pub(super) fluid_kg: Vec<Floats>,
    pub(super) fluid_lanes: Vec<Vec<u32>>,
    pub(in crate::estimate) fill_credit: f64,
}

impl<'a> BasketTable<'a> {
    /// For an estimate whose other orders are in `beside`.
    pub fn new(baskets: &'a Baskets, model: &Model, beside: &Table) -> Self {
        Self::of_some(baskets, f64::INFINITY, None, model, beside)
    }

    /// The same for a weighted sample of about `most` of the baskets with known plans, and all fluids.
    pub fn of_some(
        baskets: &'a Baskets,
        most: f64,
        give: Option<Give>,
        model: &Model,
        beside: &Table,
    ) -> Self {
        let facts = |Known { basket, .. }: &'a Known| {
            (basket.cost_share(), basket.orders, basket.lines.iter().map(|line| line.product))
        };
        let (known, orders): (Vec<&Known>, Vec<f64>) = some_of(baskets.known.iter().map(facts), most)
            .into_iter()
            .map(|(index, orders)| (&baskets.known[index], orders))
            .unzip();
        let of_known = known.iter().zip(&orders).map(|(known, orders)| orders * known.basket.goods_m3);
        let of_fluids = baskets.fluids.iter().map(|(basket, _)| basket.orders * basket.goods_m3);
        let fill_credit = model.costs.fill(of_known.chain(of_fluids).sum());
        let mut table = Self { known, fluids: &baskets.fluids, fill_credit, ..Self::default() };
        table.lay_out_known(&orders, beside.weight_grid, give, baskets.weighty_from);
        table.lay_out_fluids(&beside.grain);
        table
    }

    /// Comparable with that of an order group.
    pub fn trial_size(&self) -> f64 {
        super::trial_size(self.known.len(), self.fluids)
    }

    fn lay_out_known(
        &mut self,
        orders: &[f64],
        grid: Option<WeightGrid>,
        give: Option<Give>,
        weighty_from: f64,
    ) {
        let least_m3 = |contents: &ParcelGoods| {
            contents.boxes.iter().copied().map(cubic_metres).fold(f64::MAX, f64::min)
        };
        let mut all: Vec<(f64, usize, usize, &ParcelGoods)> = Vec::new();
        for (basket, known) in self.known.iter().enumerate() {
            all.extend(
                known.contents.iter().enumerate().map(|(index, each)| (least_m3(each), basket, index, each)),
            );
        }
        // Neighbours have about as many boxes, which wastes few lanes, and about the same size, so that a
        // carton can pass over whole blocks.
        all.sort_by(|a, b| a.0.total_cmp(&b.0));
        all.chunks_mut(16 * WIDTH).for_each(|run| run.sort_by_key(|entry| entry.3.boxes.len()));

        let mut lanes: Vec<Vec<u32>> = self.known.iter().map(|known| vec![0; known.contents.len()]).collect();
        for (lane, &(_, basket, index, _)) in all.iter().enumerate() {
            lanes[basket][index] = lane as u32;
        }
        let may_give = |basket: usize, contents: &ParcelGoods| {
            contents.unit_count >= UNITS_THAT_GIVE && self.known[basket].basket.cost_share() < weighty_from
        };
        let boxed = all.iter().map(|&(_, basket, _, contents)| Boxed {
            give: give.filter(|_| may_give(basket, contents)).map(|give| (give, contents.least)),
            boxes: &contents.boxes,
            weight: contents.weight,
            filling_m3: contents.filling_m3,
            upright: contents.stays_upright,
            without_carton: contents.in_bag,
        });
        self.contents = ContentsTable::new(&boxed.collect::<Vec<_>>(), grid, false);
        self.owners = all.iter().map(|entry| entry.1 as u32).collect();
        for ((known, lanes), &orders) in self.known.iter().zip(&lanes).zip(orders) {
            let first = self.parts.len() as u32;
            for plan in &known.plans {
                self.parts.extend(plan.iter().enumerate().map(|(place, &(contents, repeat))| PlanPart {
                    lane: lanes[contents],
                    repeat: repeat as f32,
                    ends_plan: place + 1 == plan.len(),
                }));
            }
            let by_hand = known.basket.by_hand;
            let parts = first..self.parts.len() as u32;
            self.planned.push(Planned { orders, parts, by_hand: (by_hand as f32).min(NEVER) });
        }
    }

    fn lay_out_fluids(&mut self, grain: &Grain) {
        let products_of = |(basket, _): &'a (Basket, Fluid)| basket.lines.iter().map(|line| line.product);
        let mut products: Vec<Product> = self.fluids.iter().flat_map(products_of).collect();
        products.sort_unstable();
        products.dedup();
        let lane = |product: Product| products.partition_point(|&other| other < product) as u32;
        self.fluid_lanes = self.fluids.iter().map(|fluid| products_of(fluid).map(lane).collect()).collect();
        for block in products.chunks(WIDTH) {
            self.fluid_products.push(Stackable::new(
                block.iter().map(|&product| (product, u32::MAX)),
                Rounding::Down(*grain),
            ));
            self.fluid_kg.push(floats(block, 0.0, |product| kilograms(product.weight)));
        }
    }
}
