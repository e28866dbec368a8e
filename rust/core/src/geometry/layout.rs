//! Measures of goods and of the blocks that they are laid out in.

use std::cmp::Reverse;

use crate::geometry::blocks::far_corner;
use crate::model::product::{Block, Product, SizedLine};
use crate::model::units::{Sides, Weight, allowed_turns, longest_first};

/// Volumes are floats, so a bound on them must give this much to stay true.
pub const LEEWAY: f64 = 1.0 + 1e-9;

pub fn bulk([a, b, c]: Sides) -> f64 {
    a as f64 * b as f64 * c as f64
}

pub fn total_bulk(lines: &[SizedLine]) -> f64 {
    lines.iter().map(|line| bulk(line.product.sides) * line.units as f64).sum()
}

pub fn weight_of(product: &Product, units: u64) -> Weight {
    product.weight.saturating_mul(units.try_into().unwrap_or(Weight::MAX))
}

pub fn total_units(lines: &[SizedLine]) -> u64 {
    lines.iter().map(|line| line.units).fold(0, u64::saturating_add)
}

pub fn any_upright(lines: &[SizedLine]) -> bool {
    lines.iter().any(|line| line.product.upright)
}

pub fn within(inner: Sides, outer: Sides) -> bool {
    (inner[0] <= outer[0]) & (inner[1] <= outer[1]) & (inner[2] <= outer[2])
}

/// A box's sides in the one order that compares it with others that may turn as it does.
pub fn upended(sides: Sides, upright: bool) -> Sides {
    let [a, b, height] = sides;
    if upright { [a.max(b), a.min(b), height] } else { longest_first(sides) }
}

/// Whether a box fits a space in some allowed turn.
pub fn turns_into(sides: Sides, space: Sides, upright: bool) -> bool {
    within(upended(sides, upright), upended(space, upright))
}

/// The lines with the hardest to place first, each with its place in the given list.
///
/// The order depends on the lines alone, and those of one shape end up side by side.
pub fn hardest_first(lines: &[SizedLine]) -> (Vec<SizedLine>, Vec<usize>) {
    let tidy = |line: usize| {
        let SizedLine { product, units } = lines[line];
        SizedLine { product: Product { sides: upended(product.sides, product.upright), ..product }, units }
    };
    let mut listed: Vec<usize> = (0..lines.len()).filter(|&line| lines[line].units > 0).collect();
    listed.sort_by_cached_key(|&line| {
        let line = tidy(line);
        let [long, wide, _] = longest_first(line.product.sides);
        let shape = line.product.shape();
        Reverse((i128::from(long) * i128::from(wide), shape, line))
    });
    (listed.iter().map(|&line| tidy(line)).collect(), listed)
}

/// The shapes: neighbouring lines that differ only in weight and group, joined and without either.
pub fn by_shape(lines: impl IntoIterator<Item = SizedLine>) -> Vec<SizedLine> {
    let mut shapes: Vec<SizedLine> = Vec::new();
    for SizedLine { product, units } in lines.into_iter().filter(|line| line.units > 0) {
        let product = product.shape();
        match shapes.last_mut() {
            Some(last) if last.product == product => last.units += units,
            _ => shapes.push(SizedLine { product, units }),
        }
    }
    shapes
}

/// The sides of the least box around the blocks.
pub fn extent(blocks: &[Block]) -> Sides {
    blocks.iter().map(far_corner).fold([0; 3], |most, end| [0, 1, 2].map(|axis| most[axis].max(end[axis])))
}

/// Each turn of a box, as the old axis that each new axis takes.
pub fn axis_orders(upright: bool) -> impl Iterator<Item = [usize; 3]> {
    allowed_turns([0, 1, 2], upright)
}

pub fn reorder<T: Copy>(values: [T; 3], axes: [usize; 3]) -> [T; 3] {
    axes.map(|axis| values[axis])
}

/// The layout turned as a whole, in each way that fits the space, with the units lying flattest first.
/// Turns that differ only about the vertical count as one.
pub fn turned_into(blocks: &[Block], space: Sides, upright: bool) -> impl Iterator<Item = Vec<Block>> {
    let size = extent(blocks);
    let footprint = |up: usize| -> f64 {
        blocks.iter().map(|block| block.units() as f64 * bulk(block.unit) / block.unit[up] as f64).sum()
    };
    let mut turns = [2, 1, 0].map(|up| {
        let axes = axis_orders(upright).find(|&axes| axes[2] == up && within(reorder(size, axes), space))?;
        Some((footprint(up), axes))
    });
    let flatness = |turn: &Option<(f64, _)>| turn.map_or(0.0, |(footprint, _)| footprint);
    turns.sort_by(|a, b| flatness(b).total_cmp(&flatness(a)));
    turns.into_iter().flatten().map(|(_, axes)| {
        let turn = |block: &Block| Block {
            item: block.item,
            origin: reorder(block.origin, axes),
            unit: reorder(block.unit, axes),
            counts: reorder(block.counts, axes),
        };
        blocks.iter().map(turn).collect()
    })
}

/// Whether most of the goods are in the upper half, with the gaps beneath them.
pub fn is_top_heavy(blocks: &[Block]) -> bool {
    let height = extent(blocks)[2];
    let moment = |block: &Block| {
        let above_middle = block.origin[2] + far_corner(block)[2] - height;
        above_middle as f64 * bulk(block.unit) * block.units() as f64
    };
    blocks.iter().map(moment).sum::<f64>() > 0.0
}

/// The layout mirrored from top to bottom. The units themselves stay the right way up.
pub fn mirrored(blocks: &[Block]) -> Vec<Block> {
    let height = extent(blocks)[2];
    let mirror = |block: &Block| Block {
        origin: [block.origin[0], block.origin[1], height - far_corner(block)[2]],
        ..*block
    };
    blocks.iter().map(mirror).collect()
}
