//! The small boxes that hold an order, for the suite search to design cartons around.

use super::assembly::Assembly;
use super::budget::Budget;
use super::fit::ALWAYS_EXACT;
use super::layout::{
    LEEWAY, any_upright, bulk, by_shape, extent, hardest_first, total_bulk, total_units, turns_into, upended,
    weight_of, within,
};
use super::recipe::{OPENING_TRIES, fill};
use super::towers::towers;
use crate::geometry::blocks::grid;
use crate::model::product::{Room, SizedLine};
use crate::model::units::{Length, Sides, Weight};

const ASSEMBLY_WIDTH: usize = 32;
const WORK: usize = 16_000_000;

/// At most `most` boxes of varied shape that hold all the items and fit in `limit`, none inside another.
///
/// Each is given longest side first and may need turning to fit the limit. If an item is upright, the
/// third side is the height and only the first two are sorted.
pub fn bounding_boxes(items: &[SizedLine], limit: &Room, most: usize) -> Vec<Sides> {
    let weight =
        items.iter().map(|item| weight_of(&item.product, item.units)).fold(0, Weight::saturating_add);
    let shapes = by_shape(hardest_first(items).0);
    let each_fits =
        shapes.iter().all(|item| turns_into(item.product.sides, limit.sides, item.product.upright));
    let is_too_much = weight > limit.max_weight || total_bulk(&shapes) > bulk(limit.sides) * LEEWAY;
    if shapes.is_empty() || !each_fits || is_too_much {
        return Vec::new();
    }
    let upright = any_upright(&shapes);
    let is_allowed = |sides: Sides| turns_into(sides, limit.sides, upright);
    let budget = &Budget::new(WORK);
    let mut boxes: Vec<Sides> = match shapes[..] {
        [only] => grids(&only, limit.sides),
        _ if total_units(&shapes) <= ALWAYS_EXACT => {
            Assembly::new(&shapes, limit.sides, ASSEMBLY_WIDTH, budget).boxes().collect()
        }
        _ => towers(&shapes, is_allowed, budget).iter().map(|tower| extent(tower)).collect(),
    };
    boxes.retain(|&sides| is_allowed(sides));
    if boxes.is_empty() && shapes.len() > 1 {
        let filling = fill(&shapes, limit, 2 * OPENING_TRIES, budget);
        boxes.extend(filling.complete.then(|| extent(&filling.blocks)));
    }
    varied(boxes.into_iter().map(|sides| upended(sides, upright)).collect(), most)
}

/// Single blocks that hold the item, which are valid under either loading.
fn grids(item: &SizedLine, limit: Sides) -> Vec<Sides> {
    // Every count up to 8, then ever wider steps, and the last.
    let ladder =
        |last: u64| std::iter::successors(Some(1), move |&n| (n < last).then(|| (n + 1 + n / 8).min(last)));
    let mut boxes = Vec::new();
    let mut seen = Vec::new();
    for unit in item.product.orientations() {
        let most = grid(limit, unit).map(|count| count.min(item.units));
        // Unless the limit binds, all orientations give the same boxes.
        let mut reach = [0, 1, 2].map(|axis| (unit[axis], most[axis]));
        reach[..if item.product.upright { 2 } else { 3 }].sort_unstable();
        if most.contains(&0) || seen.contains(&reach) {
            continue;
        }
        seen.push(reach);
        for columns in ladder(most[0]) {
            for rows in ladder(most[1].min(item.units.div_ceil(columns))) {
                let layers = item.units.div_ceil(columns * rows);
                if layers <= most[2] {
                    let rows = item.units.div_ceil(columns * layers);
                    let counts = [item.units.div_ceil(rows * layers), rows, layers];
                    boxes.push([0, 1, 2].map(|axis| unit[axis] * counts[axis] as Length));
                }
            }
        }
    }
    boxes
}

/// The box that takes least board, then each time the one that a carton for those chosen serves worst.
fn varied(mut boxes: Vec<Sides>, most: usize) -> Vec<Sides> {
    boxes.sort_by(|&a, &b| surface(a).total_cmp(&surface(b)).then(a.cmp(&b)));
    let mut candidates: Vec<Sides> = Vec::new();
    for sides in boxes {
        if candidates.len() < most.saturating_mul(8) && !candidates.iter().any(|&other| within(other, sides))
        {
            candidates.push(sides);
        }
    }
    if candidates.len() <= most {
        return candidates;
    }
    let mut chosen = Vec::with_capacity(most);
    // How much a carton made for each candidate must grow to take a chosen box, discounted if it is dear.
    let mut novelty = vec![f64::INFINITY; candidates.len()];
    while chosen.len() < most {
        let next =
            (0..candidates.len()).fold(0, |best, at| if novelty[at] > novelty[best] { at } else { best });
        let taken = candidates[next];
        chosen.push(taken);
        for (novelty, &sides) in novelty.iter_mut().zip(&candidates) {
            let both = [0, 1, 2].map(|axis| sides[axis].max(taken[axis]));
            let thrift = surface(candidates[0]) / surface(sides) * bulk(candidates[0]) / bulk(sides);
            *novelty = novelty.min((1.0 - surface(sides) / surface(both)) * thrift * thrift);
        }
        novelty[next] = f64::NEG_INFINITY;
    }
    chosen
}

fn surface(sides: Sides) -> f64 {
    let [a, b, c] = sides.map(|side| side as f64);
    a * b + b * c + c * a
}
