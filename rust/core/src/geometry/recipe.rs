//! Fills one room as well as it can, by varying the steps that the placer follows.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::budget::Budget;
use super::layout::{axis_orders, bulk, total_bulk};
use super::placer::{Aim, Pin, Placer, Rule, Step, plain_steps};
use crate::model::product::{Block, Room, SizedLine};

const OPENINGS: [Rule; 4] = [
    Rule::LAYERS,
    Rule { aim: Aim::Snug, axes: [2, 1, 0] },
    Rule { aim: Aim::Tiling, axes: [1, 2, 0] },
    Rule { aim: Aim::Low, axes: [0, 2, 1] },
];
/// This many tries use each opening rule once and vary nothing.
pub const OPENING_TRIES: usize = OPENINGS.len();
/// After so many tries without a gain, the next change is kept even if it is worse.
const PATIENCE: usize = 60;
/// Worths that differ by less than this share are equal.
const NOISE: f64 = 1e-12;

pub struct Filling {
    pub blocks: Vec<Block>,
    pub complete: bool,
}

/// The fullest layout of so many tries, and at least one.
///
/// It holds a unit of the first line, if that fits at all.
pub fn fill(lines: &[SizedLine], room: &Room, tries: usize, budget: &Budget) -> Filling {
    let mut placer = Placer::new(lines, budget);
    let mut steps = plain_steps(lines, OPENINGS[0]);
    let complete = placer.run(&steps, room);
    if complete || tries <= 1 {
        return Filling { blocks: placer.blocks, complete };
    }
    let worth = unit_worth(lines, room);
    let whole_worth: f64 = lines.iter().zip(&worth).map(|(line, worth)| line.units as f64 * worth).sum();
    let packed_worth = |placer: &Placer| -> f64 {
        let has_first = placer.left[0] < lines[0].units;
        let worth = placer.blocks.iter().map(|block| block.units() as f64 * worth[block.item]);
        if has_first { worth.sum() } else { 0.0 }
    };
    let mut random = Xoshiro256PlusPlus::seed_from_u64(tries as u64);
    let (mut best, mut best_worth) = (placer.blocks.clone(), packed_worth(&placer));
    let (mut current_worth, mut left, mut last_gain) = (best_worth, placer.left.clone(), 0);
    let mut trial = Vec::new();
    for attempt in (1..tries).take_while(|_| !budget.is_spent()) {
        trial.clone_from(&steps);
        match OPENINGS.get(attempt) {
            Some(&rule) => trial.iter_mut().for_each(|step| step.rule = rule),
            None => (0..random.random_range(1..=2)).for_each(|_| vary(&mut trial, lines, &left, &mut random)),
        }
        let is_stuck = attempt - last_gain > PATIENCE;
        let mut reachable = whole_worth;
        let can_match = |line: usize, units: u64| {
            reachable -= units as f64 * worth[line];
            is_stuck || reachable + whole_worth * NOISE >= current_worth
        };
        if placer.run_while(&trial, room, can_match) {
            return Filling { blocks: placer.blocks, complete: true };
        }
        let trial_worth = packed_worth(&placer);
        if trial_worth > best_worth {
            best.clone_from(&placer.blocks);
            best_worth = trial_worth;
        }
        if trial_worth > current_worth * (1.0 + NOISE) || is_stuck {
            last_gain = attempt;
        }
        if trial_worth >= current_worth * (1.0 - NOISE) || is_stuck {
            std::mem::swap(&mut steps, &mut trial);
            left.clone_from(&placer.left);
            current_worth = trial_worth;
        }
    }
    Filling { blocks: best, complete: false }
}

/// A unit's share of the room's volume and of its weight limit, the scarcer counting for more.
fn unit_worth(lines: &[SizedLine], room: &Room) -> Vec<f64> {
    let (volume, limit) = (bulk(room.sides), room.max_weight.max(1) as f64);
    let weight: f64 = lines.iter().map(|line| line.product.weight as f64 * line.units as f64).sum();
    let squared = |demand: f64| demand * demand;
    let (per_volume, per_weight) =
        (squared(total_bulk(lines) / volume) / volume, squared(weight / limit) / limit);
    lines
        .iter()
        .map(|line| bulk(line.product.sides) * per_volume + line.product.weight as f64 * per_weight)
        .collect()
}

fn vary(steps: &mut Vec<Step>, lines: &[SizedLine], left: &[u64], random: &mut Xoshiro256PlusPlus) {
    let aim = [Aim::Low, Aim::Snug, Aim::Tiling][below(3, random)];
    let rule = Rule { aim, axes: axis_orders(false).nth(below(6, random)).unwrap_or(Rule::LAYERS.axes) };
    let chosen = below(steps.len(), random);
    match below(8, random) {
        0 => steps[chosen..].iter_mut().for_each(|step| step.rule = rule),
        1 => steps[chosen].rule = rule,
        2 => {
            let other = below(steps.len(), random);
            steps.swap(chosen, other);
        }
        3 => {
            // What found no place gets an earlier turn.
            let late =
                (chosen..steps.len()).chain(0..chosen).find(|&at| left[steps[at].line] > 0).unwrap_or(chosen);
            steps[below(late + 1, random)..=late].rotate_right(1);
        }
        _ if steps[chosen].pinned.is_some() && random.random() => {
            steps.remove(chosen);
        }
        _ => {
            let line = steps[chosen].line;
            let SizedLine { product, units } = lines[line];
            let placed = (units - left[line]).max(1);
            let most_units = if random.random() { units } else { random.random_range(1..=placed) };
            let pinned = Some(Pin { turn: below(product.orientations().count(), random), most_units });
            let step = Step { line, rule, pinned };
            if steps[chosen].pinned.is_some() {
                steps[chosen] = step;
            } else {
                let at = if random.random() { chosen } else { below(chosen + 1, random) };
                steps.insert(at, step);
            }
        }
    }
}

/// Drawn as 32 bits, so that every platform draws the same.
fn below(end: usize, random: &mut Xoshiro256PlusPlus) -> usize {
    random.random_range(0..end as u32) as usize
}
