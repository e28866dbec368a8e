//! Whether some goods fit one space, with as much search as the answer is worth.

use super::assembly::{self, Assembly};
use super::budget::Budget;
use super::layout::{any_upright, bulk, extent, total_bulk, total_units, turned_into, turns_into};
use super::recipe::{OPENING_TRIES, fill};
use super::separation::{self, Verdict};
use super::towers::towers;
use super::{refutation, stacks, zones};
use crate::geometry::loading::arrange;
use crate::model::Loading;
use crate::model::product::{Block, Room, SizedLine};
use crate::model::units::{Length, Sides, Weight};

/// Up to this many units, even a quick search is complete.
pub const ALWAYS_EXACT: u64 = 4;
/// Zones pay when there are few products and many units of them.
const MOST_ZONES: usize = 4;
const UNITS_PER_ZONE: u64 = 6;
/// Above this share of the space, little may be wasted and assembly is quick.
const TIGHT: f64 = 0.9;
const BUNDLINGS: u64 = 24;
const STACKING_STEPS: usize = 60_000;
const TRIES_IN_RESERVE: usize = 40;
const BOUND_WORK: usize = 500;
const MOST_SETS: u64 = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Effort {
    Quick,
    Careful,
    /// For a whole order of a few units, in which a packer would see a missed fit at once.
    Persistent,
    /// For an order that would otherwise fit no single carton.
    Utmost,
}

impl Effort {
    pub fn next(self) -> Option<Self> {
        [Self::Careful, Self::Persistent, Self::Utmost].into_iter().find(|&next| next > self)
    }

    /// How many layouts the greedy packer may try. Longer lists of items get fewer.
    pub fn tries(self, items: usize) -> usize {
        let work = match self {
            Self::Quick | Self::Persistent => 0,
            Self::Careful => 220,
            Self::Utmost => 16_000,
        };
        OPENING_TRIES + work / items.max(4)
    }

    fn separation_steps(self) -> usize {
        match self {
            // It is asked only about `ALWAYS_EXACT` units.
            Self::Quick => usize::MAX,
            Self::Careful => 400,
            Self::Persistent => 10_000,
            Self::Utmost => 200_000,
        }
    }
}

/// Searches for a layout of weightless items that each fit the space alone.
///
/// Each effort takes up where the one below it gave up, so ask for them in order.
pub fn fit(items: &[SizedLine], space: Sides, effort: Effort, budget: &Budget) -> Verdict {
    let room = Room::new(space, Weight::MAX);
    let varied = || greedily(items, &room, effort.tries(items.len()), budget);
    let layout = match effort {
        Effort::Quick => return quick_fit(items, &room, budget),
        Effort::Careful => {
            let is_tight = total_bulk(items) > TIGHT * bulk(space);
            repeated(items, space, budget)
                .or_else(|| zoned(items, space, budget))
                .or_else(|| is_tight.then(|| assembled(items, space, 200, budget))?)
                .or_else(varied)
        }
        Effort::Persistent => assembled(items, space, 600, budget),
        Effort::Utmost => stacked(items, space, budget)
            .or_else(|| interlocked(items, space, budget))
            .or_else(varied)
            .or_else(|| assembled(items, space, 3_600, budget)),
    };
    match layout {
        Some(blocks) => Verdict::Found(blocks),
        None if total_units(items) > separation::MOST_UNITS as u64 => Verdict::OutOfSteps,
        None => separation::search(items, space, effort.separation_steps(), budget),
    }
}

fn quick_fit(items: &[SizedLine], room: &Room, budget: &Budget) -> Verdict {
    let space = room.sides;
    if let [SizedLine { product, units }] = *items
        && budget.max_load(&product, room, Loading::Dense, units) == units
    {
        return Verdict::Found(arrange(&product, room, Loading::Dense, units));
    }
    if refutation::two_units_clash(items, space) {
        return Verdict::Impossible;
    }
    let before = budget.left();
    if let Some(blocks) = greedily(items, room, 1, budget) {
        return Verdict::Found(blocks);
    }
    if total_units(items) <= ALWAYS_EXACT {
        return separation::search(items, space, Effort::Quick.separation_steps(), budget);
    }
    budget.spend(BOUND_WORK);
    if refutation::rescaled_volume_overflows(items, space) {
        return Verdict::Impossible;
    }
    // In a very long order, a first try at the next carton is a better use of the budget.
    if (before - budget.left()) * TRIES_IN_RESERVE > budget.left() {
        return Verdict::OutOfSteps;
    }
    let upright = any_upright(items);
    let piled = || {
        let is_inside = |sides| turns_into(sides, space, upright);
        let tower = towers(items, is_inside, budget).into_iter().find(|tower| is_inside(extent(tower)))?;
        turned_into(&tower, space, upright)
    };
    greedily(items, room, OPENING_TRIES, budget).or_else(piled).map_or(Verdict::OutOfSteps, Verdict::Found)
}

fn greedily(items: &[SizedLine], room: &Room, tries: usize, budget: &Budget) -> Option<Vec<Block>> {
    let filling = (!budget.is_spent()).then(|| fill(items, room, tries, budget))?;
    filling.complete.then_some(filling.blocks)
}

/// Several equal sets of goods, each laid out alike in its own slice of the space.
fn repeated(items: &[SizedLine], space: Sides, budget: &Budget) -> Option<Vec<Block>> {
    let sets =
        (2..=MOST_SETS).rev().find(|&sets| items.iter().all(|item| item.units.is_multiple_of(sets)))?;
    let set: Vec<SizedLine> =
        items.iter().map(|item| SizedLine { units: item.units / sets, ..*item }).collect();
    [2, 0, 1].into_iter().find_map(|axis| {
        let mut slice = space;
        slice[axis] /= sets as Length;
        if !set.iter().all(|item| turns_into(item.product.sides, slice, item.product.upright)) {
            return None;
        }
        let outcome = match fit(&set, slice, Effort::Quick, budget) {
            Verdict::OutOfSteps => fit(&set, slice, Effort::Careful, budget),
            settled => settled,
        };
        let Verdict::Found(blocks) = outcome else { return None };
        let pitch = extent(&blocks)[axis];
        let copy = |index: u64| {
            blocks.iter().copied().map(move |mut block| {
                block.origin[axis] += index as Length * pitch;
                block
            })
        };
        Some((0..sets).flat_map(copy).collect())
    })
}

fn zoned(items: &[SizedLine], space: Sides, budget: &Budget) -> Option<Vec<Block>> {
    let suits = items.len() <= MOST_ZONES && total_units(items) >= UNITS_PER_ZONE * items.len() as u64;
    suits.then(|| zones::side_by_side(items, space, budget))?
}

fn stacked(items: &[SizedLine], space: Sides, budget: &Budget) -> Option<Vec<Block>> {
    let suits = items.len() <= separation::MOST_UNITS && items.iter().any(|item| item.units > 1);
    suits.then(|| stacks::one_block_each(items, space, STACKING_STEPS, budget))?
}

fn interlocked(items: &[SizedLine], space: Sides, budget: &Budget) -> Option<Vec<Block>> {
    let suits = (2..=assembly::MOST_UNITS).contains(&total_units(items));
    suits.then(|| (0..BUNDLINGS).find_map(|attempt| assembly::interlock(items, space, attempt, budget)))?
}

fn assembled(items: &[SizedLine], space: Sides, parts: u64, budget: &Budget) -> Option<Vec<Block>> {
    let units = Some(total_units(items)).filter(|&units| units <= assembly::MOST_UNITS)?;
    turned_into(
        &Assembly::new(items, space, (parts / units) as usize, budget).layout()?,
        space,
        any_upright(items),
    )
}
