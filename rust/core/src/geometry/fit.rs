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

    /// How many layouts the placer may try. Longer lists of lines get fewer.
    pub fn tries(self, lines: usize) -> usize {
        let work = match self {
            Self::Quick | Self::Persistent => 0,
            Self::Careful => 220,
            Self::Utmost => 16_000,
        };
        OPENING_TRIES + work / lines.max(4)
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

/// Searches for a layout of weightless lines that each fit the space alone.
///
/// Each effort takes up where the one below it gave up, so ask for them in order.
pub fn fit(lines: &[SizedLine], space: Sides, effort: Effort, budget: &Budget) -> Verdict {
    let room = Room::new(space, Weight::MAX);
    let varied = || placed(lines, &room, effort.tries(lines.len()), budget);
    let layout = match effort {
        Effort::Quick => return quick_fit(lines, &room, budget),
        Effort::Careful => {
            let is_tight = total_bulk(lines) > TIGHT * bulk(space);
            repeated(lines, space, budget)
                .or_else(|| zoned(lines, space, budget))
                .or_else(|| is_tight.then(|| assembled(lines, space, 200, budget))?)
                .or_else(varied)
        }
        Effort::Persistent => assembled(lines, space, 600, budget),
        Effort::Utmost => stacked(lines, space, budget)
            .or_else(|| interlocked(lines, space, budget))
            .or_else(varied)
            .or_else(|| assembled(lines, space, 3_600, budget)),
    };
    match layout {
        Some(blocks) => Verdict::Found(blocks),
        None if total_units(lines) > separation::MOST_UNITS as u64 => Verdict::OutOfSteps,
        None => separation::search(lines, space, effort.separation_steps(), budget),
    }
}

fn quick_fit(lines: &[SizedLine], room: &Room, budget: &Budget) -> Verdict {
    let space = room.sides;
    if let [SizedLine { product, units }] = *lines
        && budget.max_load(&product, room, Loading::Dense, units) == units
    {
        return Verdict::Found(arrange(&product, room, Loading::Dense, units));
    }
    if refutation::two_units_clash(lines, space) {
        return Verdict::Impossible;
    }
    let before = budget.left();
    if let Some(blocks) = placed(lines, room, 1, budget) {
        return Verdict::Found(blocks);
    }
    if total_units(lines) <= ALWAYS_EXACT {
        return separation::search(lines, space, Effort::Quick.separation_steps(), budget);
    }
    budget.spend(BOUND_WORK);
    if refutation::rescaled_volume_overflows(lines, space) {
        return Verdict::Impossible;
    }
    // In a very long order, a first try at the next carton is a better use of the budget.
    if (before - budget.left()) * TRIES_IN_RESERVE > budget.left() {
        return Verdict::OutOfSteps;
    }
    let upright = any_upright(lines);
    let piled = || {
        let is_inside = |sides| turns_into(sides, space, upright);
        let tower = towers(lines, is_inside, budget).into_iter().find(|tower| is_inside(extent(tower)))?;
        turned_into(&tower, space, upright)
    };
    placed(lines, room, OPENING_TRIES, budget).or_else(piled).map_or(Verdict::OutOfSteps, Verdict::Found)
}

fn placed(lines: &[SizedLine], room: &Room, tries: usize, budget: &Budget) -> Option<Vec<Block>> {
    let filling = (!budget.is_spent()).then(|| fill(lines, room, tries, budget))?;
    filling.complete.then_some(filling.blocks)
}

/// Several equal sets of goods, each laid out alike in its own slice of the space.
fn repeated(lines: &[SizedLine], space: Sides, budget: &Budget) -> Option<Vec<Block>> {
    let sets =
        (2..=MOST_SETS).rev().find(|&sets| lines.iter().all(|line| line.units.is_multiple_of(sets)))?;
    let set: Vec<SizedLine> =
        lines.iter().map(|line| SizedLine { units: line.units / sets, ..*line }).collect();
    [2, 0, 1].into_iter().find_map(|axis| {
        let mut slice = space;
        slice[axis] /= sets as Length;
        if !set.iter().all(|line| turns_into(line.product.sides, slice, line.product.upright)) {
            return None;
        }
        let verdict = match fit(&set, slice, Effort::Quick, budget) {
            Verdict::OutOfSteps => fit(&set, slice, Effort::Careful, budget),
            settled => settled,
        };
        let Verdict::Found(blocks) = verdict else { return None };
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

fn zoned(lines: &[SizedLine], space: Sides, budget: &Budget) -> Option<Vec<Block>> {
    let suits = lines.len() <= MOST_ZONES && total_units(lines) >= UNITS_PER_ZONE * lines.len() as u64;
    suits.then(|| zones::side_by_side(lines, space, budget))?
}

fn stacked(lines: &[SizedLine], space: Sides, budget: &Budget) -> Option<Vec<Block>> {
    let suits = lines.len() <= separation::MOST_UNITS && lines.iter().any(|line| line.units > 1);
    suits.then(|| stacks::one_block_each(lines, space, STACKING_STEPS, budget))?
}

fn interlocked(lines: &[SizedLine], space: Sides, budget: &Budget) -> Option<Vec<Block>> {
    let suits = (2..=assembly::MOST_UNITS).contains(&total_units(lines));
    suits.then(|| (0..BUNDLINGS).find_map(|attempt| assembly::interlock(lines, space, attempt, budget)))?
}

fn assembled(lines: &[SizedLine], space: Sides, parts: u64, budget: &Budget) -> Option<Vec<Block>> {
    let units = Some(total_units(lines)).filter(|&units| units <= assembly::MOST_UNITS)?;
    turned_into(
        &Assembly::new(lines, space, (parts / units) as usize, budget).layout()?,
        space,
        any_upright(lines),
    )
}
