//! Whether some goods fit one space, with as much search as the answer is worth.

use super::assembly::{self, Assembly};
use super::layout::{any_upright, bulk, extent, total_bulk, total_units, turned_into, turns_into};
use super::recipe::{OPENING_TRIES, fill};
use super::separation::{self, Outcome};
use super::towers::towers;
use super::{bounds, zones};
use crate::goods::{Block, Item, Room};
use crate::loading::{Loading, arrange, max_load};
use crate::units::{Sides, Weight};

/// Up to this many units, even a quick search is complete.
pub const ALWAYS_EXACT: u64 = 4;
/// Zones pay when there are few products and many units of them.
const MOST_ZONES: usize = 4;
const UNITS_PER_ZONE: u64 = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Effort {
    Quick,
    Careful,
    /// For an order that would otherwise fit no single carton.
    Utmost,
}

impl Effort {
    /// How many layouts the greedy packer may try. Longer lists of items get fewer.
    pub fn tries(self, items: usize) -> usize {
        let work = match self {
            Self::Quick => 0,
            Self::Careful => 300,
            Self::Utmost => 12_000,
        };
        OPENING_TRIES + work / items.max(4)
    }
}

/// Searches for a layout of items that come from `by_shape` and each fit the space alone.
///
/// Each effort takes up where the one below it gave up, so ask for them in order.
pub fn fit(items: &[Item], space: Sides, effort: Effort) -> Outcome {
    let room = Room { sides: space, max_weight: Weight::MAX };
    let layout = match effort {
        Effort::Quick => return quick_fit(items, &room),
        Effort::Careful | Effort::Utmost => zoned(items, space).or_else(|| assembled(items, space, effort)),
    };
    if let Some(blocks) = layout.or_else(|| greedily(items, &room, effort.tries(items.len()))) {
        return Outcome::Found(blocks);
    }
    let steps = match (effort, total_units(items)) {
        (_, units) if units > separation::MOST_UNITS as u64 => return Outcome::OutOfSteps,
        (Effort::Utmost, _) => 200_000,
        (_, ..=6) => 4_000,
        _ => 400,
    };
    separation::search(items, space, steps)
}

fn quick_fit(items: &[Item], room: &Room) -> Outcome {
    let space = room.sides;
    if let [Item { product, units }] = *items
        && max_load(&product, room, Loading::Dense, units) == units
    {
        return Outcome::Found(arrange(&product, room, Loading::Dense, units));
    }
    if bounds::two_units_clash(items, space) {
        return Outcome::Impossible;
    }
    if let Some(blocks) = greedily(items, room, 1) {
        return Outcome::Found(blocks);
    }
    if total_units(items) <= ALWAYS_EXACT {
        return separation::search(items, space, usize::MAX);
    }
    if bounds::rescaled_volume_overflows(items, space) {
        return Outcome::Impossible;
    }
    let upright = any_upright(items);
    let piled = || {
        let is_inside = |sides| turns_into(sides, space, upright);
        let tower = towers(items, is_inside).into_iter().find(|tower| is_inside(extent(tower)))?;
        turned_into(&tower, space, upright)
    };
    greedily(items, room, OPENING_TRIES).or_else(piled).map_or(Outcome::OutOfSteps, Outcome::Found)
}

fn greedily(items: &[Item], room: &Room, tries: usize) -> Option<Vec<Block>> {
    let filling = fill(items, room, tries);
    filling.complete.then_some(filling.blocks)
}

fn zoned(items: &[Item], space: Sides) -> Option<Vec<Block>> {
    let suits = items.len() <= MOST_ZONES && total_units(items) >= UNITS_PER_ZONE * items.len() as u64;
    suits.then(|| zones::side_by_side(items, space))?
}

fn assembled(items: &[Item], space: Sides, effort: Effort) -> Option<Vec<Block>> {
    let units = total_units(items);
    let width = match effort {
        _ if units > assembly::MOST_UNITS => return None,
        Effort::Utmost => 2_400 / units,
        _ if total_bulk(items) > 0.9 * bulk(space) => 200 / units,
        _ => return None,
    };
    turned_into(&Assembly::new(items, space, width as usize).layout()?, space, any_upright(items))
}
