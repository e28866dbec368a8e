//! Packs orders of several products in three dimensions.
//!
//! `draft` chooses parcels and `repack` improves on them. Both ask `packer` which goods a carton holds,
//! and it remembers the answers of `fit`, which tries the ways of laying out one parcel from the
//! quickest up.

mod backlog;
mod draft;
mod lot;
mod packer;
mod price_list;
mod repack;

use crate::geometry::budget::Budget;
use crate::model::Loading;
use crate::model::product::{Block, Room, SizedLine};
use crate::model::units::Weight;
use packer::Packer;
use price_list::PriceList;

/// All price lists after the first share this much search.
const ADAPTING_WORK: usize = 5_000_000;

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
    lines: &[SizedLine],
    rooms: &[Room],
    loading: Loading,
    price_lists: &[&dyn Fn(usize, Weight) -> f64],
    thorough: bool,
) -> Vec<Vec<Parcel>> {
    let Some(mut packer) = Packer::new(lines, rooms, loading) else { return Vec::new() };
    let Some((first, others)) = price_lists.split_first() else { return Vec::new() };
    let price_list = PriceList::new(&packer, first);
    let search = if thorough { repack::cheapest_packing } else { repack::hasty_packing };
    let mut packings = vec![search(&mut packer, &price_list)];
    packer.budget = Budget::new(if thorough { ADAPTING_WORK } else { 0 });
    for price in others {
        if packer.budget.is_spent() {
            break;
        }
        let price_list = PriceList::new(&packer, price);
        let packing = repack::adapted_packing(&mut packer, &price_list, &packings);
        if !packings.contains(&packing) {
            packings.push(packing);
        }
    }
    packings.iter().map(|packing| packing.iter().map(|batch| packer.parcel(batch)).collect()).collect()
}
