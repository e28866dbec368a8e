//! A finished layout also fits other cartons. Offering those takes no packing, and lets baskets fill a tier.

use crate::geometry::layout::{extent, reorder, within};
use crate::model::product::Block;
use crate::parcels::basket::Parcel;

use super::options::lines_of;
use super::planner::Planner;

/// Only packings of so few distinct parcels are varied.
const MOST_PARCELS: usize = 3;
/// Each of their parcels is offered in so many other cartons, the cheapest.
const OTHER_CARTONS: usize = 3;
/// Turned about the vertical, which keeps every unit on what carries it.
const TURNED: [usize; 3] = [1, 0, 2];

impl Planner<'_> {
    /// Adds packings that differ from a given one in the carton of one parcel.
    pub fn add_reboxed(&self, kind: usize, packings: &mut Vec<Vec<Parcel>>) {
        let stock_of = |packing: &[Parcel]| {
            let mut stock: Vec<_> = packing.iter().map(|parcel| (parcel.carton, parcel.repeat)).collect();
            stock.sort_unstable();
            stock
        };
        let mut offered: Vec<_> = packings.iter().map(|packing| stock_of(packing)).collect();
        for given in 0..packings.len() {
            let parcels = packings[given].len();
            for place in (0..parcels).filter(|_| parcels <= MOST_PARCELS) {
                for parcel in self.reboxed(kind, &packings[given][place]) {
                    let mut packing = packings[given].clone();
                    packing[place] = parcel;
                    let stock = stock_of(&packing);
                    if !offered.contains(&stock) {
                        offered.push(stock);
                        packings.push(packing);
                    }
                }
            }
        }
    }

    fn reboxed(&self, kind: usize, parcel: &Parcel) -> Vec<Parcel> {
        let size = extent(&parcel.blocks);
        let weight = self.demand.weight(&lines_of(&parcel.blocks, self.demand.lines(kind)));
        let takes = |&carton: &usize| {
            let room = self.rooms[carton];
            let is_inside = within(size, room.sides) || within(reorder(size, TURNED), room.sides);
            carton != parcel.carton && is_inside && weight <= room.max_weight
        };
        let price =
            |carton: usize| (self.cheapest[carton] + self.packages[carton].freight.charge(weight), carton);
        let mut cartons: Vec<(f64, usize)> = (0..self.cartons.len()).filter(takes).map(price).collect();
        cartons.sort_by(|a, b| a.0.total_cmp(&b.0));
        let into = |&(_, carton): &(f64, usize)| {
            let axes = if within(size, self.rooms[carton].sides) { [0, 1, 2] } else { TURNED };
            let turned = |block: &Block| Block {
                origin: reorder(block.origin, axes),
                unit: reorder(block.unit, axes),
                counts: reorder(block.counts, axes),
                ..*block
            };
            Parcel { carton, repeat: parcel.repeat, blocks: parcel.blocks.iter().map(turned).collect() }
        };
        cartons.iter().take(OTHER_CARTONS).map(into).collect()
    }
}
