//! Packs orders of several products in three dimensions.
//!
//! `split` chooses the parcels. It asks `packer` which goods a carton holds, and `packer` remembers
//! the answers of `fit`, which tries the ways of laying out one parcel from the quickest up.

mod assembly;
mod bounds;
mod boxes;
mod fit;
mod greedy;
mod layout;
mod packer;
mod recipe;
mod separation;
mod spaces;
mod split;
mod tariff;
mod towers;
mod zones;

use crate::goods::{Block, Item, Room};
use crate::loading::Loading;
use crate::units::Weight;
use packer::Packer;
use split::Plan;
use tariff::Tariff;

pub use boxes::bounding_boxes;

/// One packed carton, or several that are packed alike.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parcel {
    /// Which of the rooms this is.
    pub carton: usize,
    pub repeat: u64,
    /// In an order in which they can be packed, the lower ones first.
    pub blocks: Vec<Block>,
}

/// The cheapest packing found for each price list, without duplicates; none if a unit fits no room.
///
/// A price list gives the price of one parcel from its carton and the weight of its goods, and never
/// falls with the weight. The first list gets most of the search, and its packing comes first. Unless
/// `thorough`, there is no search: the answer is one valid packing.
pub fn cheapest_packings(
    items: &[Item],
    rooms: &[Room],
    loading: Loading,
    price_lists: &[&dyn Fn(usize, Weight) -> f64],
    thorough: bool,
) -> Vec<Vec<Parcel>> {
    let Some(mut packer) = Packer::new(items, rooms, loading) else { return Vec::new() };
    let mut plans: Vec<Plan> = Vec::new();
    for price in price_lists.iter().take(if thorough { usize::MAX } else { 1 }) {
        let tariff = Tariff::new(&packer, price);
        let plan = split::cheapest_plan(&mut packer, &tariff, &plans, thorough);
        if !plans.contains(&plan) {
            plans.push(plan);
        }
    }
    plans.iter().map(|plan| plan.iter().map(|load| packer.parcel(load)).collect()).collect()
}
