//! A finished layout also fits other cartons. Offering those takes no packing, and lets baskets fill a tier.

use crate::geometry::layout::{extent, turns_into, within};
use crate::geometry::support::finish;
use crate::model::product::{Block, SizedLine};
use crate::parcels::basket::Parcel;
use crate::pricing::options::lines_of;
use crate::pricing::planner::Planner;

/// In a packing of so few distinct parcels, each is offered in the cheapest few other cartons.
const FEW_PARCELS: usize = 3;
const OTHER_CARTONS: usize = 3;

impl Planner<'_> {
    /// Packings that differ from this in the carton of one parcel, or that move all they can to its main carton.
    pub fn reboxed_packings(&self, kind: usize, packing: &[Parcel]) -> Vec<Vec<Parcel>> {
        let items = &self.demand.items(kind);
        let elsewhere = |parcel: &Parcel| {
            let parcel = parcel.clone();
            let others =
                self.homes(kind, items, parcel.clone()).filter(move |&carton| carton != parcel.carton);
            others.take(OTHER_CARTONS)
        };
        let mut varied = Vec::new();
        if packing.len() <= FEW_PARCELS {
            for (place, parcel) in packing.iter().enumerate() {
                for carton in elsewhere(parcel) {
                    varied.push(packing.to_vec());
                    varied.last_mut().into_iter().for_each(|packing| packing[place].carton = carton);
                }
            }
            return varied;
        }
        let count = |carton| {
            packing.iter().filter(|parcel| parcel.carton == carton).map(|parcel| parcel.repeat).sum::<u64>()
        };
        let Some(main) = (0..self.packages.len()).max_by_key(|&carton| count(carton)) else { return varied };
        let moved = |parcel: &Parcel| {
            let fits_main =
                parcel.carton != main && self.homes(kind, items, parcel.clone()).any(|carton| carton == main);
            Parcel { carton: if fits_main { main } else { parcel.carton }, ..parcel.clone() }
        };
        vec![packing.iter().map(moved).collect()]
    }

    /// The packages that hold a parcel's layout in some turn, the cheapest first.
    pub(super) fn homes(
        &self,
        kind: usize,
        items: &[SizedLine],
        parcel: Parcel,
    ) -> impl Iterator<Item = usize> {
        let (size, order) = (extent(&parcel.blocks), self.demand.lines(kind));
        let goods = lines_of(&parcel.blocks, order);
        let (weight, is_mixed) =
            (self.demand.weight(&goods), goods.iter().any(|line| line.product != goods[0].product));
        let upright = parcel.blocks.iter().any(|block| items[block.item].product.upright);
        let may_take = |&carton: &usize| {
            let room = &self.rooms[carton];
            turns_into(size, room.sides, upright) && room.allows(self.demand.sized(&goods), is_mixed)
        };
        let price =
            |carton: usize| (self.cheapest[carton] + self.packages[carton].freight.charge(weight), carton);
        let mut cartons: Vec<(f64, usize)> = (0..self.packages.len()).filter(may_take).map(price).collect();
        cartons.sort_by(|a, b| a.0.total_cmp(&b.0));
        cartons.into_iter().map(|(_, carton)| carton).filter(move |&carton| {
            let [length, width, height] = self.rooms[carton].sides;
            // A turn about the vertical keeps every unit on what carries it.
            let stays_upright =
                within(size, [length, width, height]) || within(size, [width, length, height]);
            stays_upright || finish(&parcel.blocks, items, &self.rooms[carton]).is_some()
        })
    }

    /// A parcel's blocks as they lie in its package. A reboxed one is turned only now, if it is chosen.
    pub fn placed_blocks(&self, kind: usize, parcel: &Parcel) -> Vec<Block> {
        match self.rooms.get(parcel.carton) {
            Some(room) if !within(extent(&parcel.blocks), room.sides) => {
                finish(&parcel.blocks, &self.demand.items(kind), room)
                    .expect("the carton is one of its homes")
            }
            _ => parcel.blocks.to_vec(),
        }
    }
}
