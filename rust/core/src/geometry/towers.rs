//! Compact layouts that do not depend on any room: the goods piled up on a few likely bases.
//!
//! The suite search designs cartons around these, and the packer tries the very same ones, so it
//! finds again the fits that a carton was designed for.

use super::budget::Budget;
use super::layout::{bulk, total_bulk};
use super::placer::{Placer, Rule, plain_steps};
use crate::model::product::{Block, Room, SizedLine};
use crate::model::units::{Length, Sides, Weight};

type Base = [Length; 2];

/// Base sides as multiples of the side of a cube of the goods' volume: cubic, flat and long.
const PROPORTIONS: [[f64; 2]; 5] = [[1.1, 1.1], [1.5, 1.1], [1.7, 1.5], [2.3, 1.0], [2.4, 2.0]];
/// Higher than any room, and low enough to add to.
const SKY: Length = 1 << 50;

/// One layout for each base that `is_wanted`.
pub fn towers(lines: &[SizedLine], is_wanted: impl Fn(Sides) -> bool, budget: &Budget) -> Vec<Vec<Block>> {
    let steps = plain_steps(lines, Rule::LAYERS);
    let mut placer = Placer::new(lines, budget);
    let volume = total_bulk(lines);
    let mut towers = Vec::new();
    for [length, width] in bases(lines).into_iter().take_while(|_| !budget.is_spent()) {
        let least_height = (volume / length as f64 / width as f64 * 0.999) as Length;
        if is_wanted([length, width, least_height])
            && placer.run(&steps, &Room::new([length, width, SKY], Weight::MAX))
        {
            towers.push(placer.blocks.clone());
        }
    }
    towers
}

fn bases(lines: &[SizedLine]) -> Vec<Base> {
    let face = |line: &SizedLine| [line.product.sides[0], line.product.sides[1]];
    let least = lines.iter().map(face).fold([0; 2], |most, [a, b]| [most[0].max(a), most[1].max(b)]);
    let widened = |[a, b]: Base| [a.max(b).max(least[0]), a.min(b).max(least[1])];
    let [length, width] = face(&lines[0]);
    let mut bases = vec![least];
    // Room beside the largest unit for another, lying flat or on its edge.
    let second = &lines[usize::from(lines[0].units == 1 && lines.len() > 1)];
    let [long, wide, thin] = second.product.sides;
    bases.extend([[length.max(long), width + wide], [length + wide, width.max(long)]].map(widened));
    bases.extend([[length + long, width], [length, width + thin]].map(widened));
    // Whole grids of the product that takes most volume.
    let share = |line: &&SizedLine| bulk(line.product.sides) * line.units as f64;
    let main = lines.iter().max_by(|a, b| share(a).total_cmp(&share(b))).map_or(least, face);
    let cube = libm::cbrt(total_bulk(lines));
    let whole = |target: f64, side: Length| side * (target * cube / side as f64 + 0.5).max(1.0) as Length;
    for [long, wide] in PROPORTIONS {
        bases.push(widened([whole(long, main[0]), whole(wide, main[1])]));
        bases.push(widened([whole(long, main[1]), whole(wide, main[0])]));
    }
    bases.sort_unstable();
    bases.dedup();
    bases
}
