//! Proofs that goods do not fit a space.

use super::layout::{LEEWAY, within};
use crate::model::product::{Product, SizedLine};
use crate::model::units::{Length, Sides};

/// Only the largest lines are looked at: they settle nearly every case.
const MOST_LINES: usize = 12;
const SCALES: usize = 4;

/// The least that a unit takes along each axis, over the orientations in which it fits.
fn least_extents(product: &Product, space: Sides) -> Sides {
    let fitting = product.orientations().filter(|&unit| within(unit, space));
    fitting.fold([Length::MAX / 4; 3], |least, unit| [0, 1, 2].map(|axis| least[axis].min(unit[axis])))
}

/// Whether some two units can lie side by side along no axis.
pub fn two_units_clash(lines: &[SizedLine], space: Sides) -> bool {
    let mut least = [[0; 3]; MOST_LINES];
    lines.iter().take(MOST_LINES).enumerate().any(|(index, line)| {
        least[index] = least_extents(&line.product, space);
        let others = &least[..index + usize::from(line.units > 1)];
        others.iter().any(|other| (0..3).all(|axis| other[axis] + least[index][axis] > space[axis]))
    })
}

/// Whether the goods exceed the space's volume once their sides are rescaled.
///
/// Sides that fit in a row still do on each scale (they are Fekete and Schepers' dual feasible
/// functions), but a side just over a half, a third or a quarter of the space counts for more.
pub fn rescaled_volume_overflows(lines: &[SizedLine], space: Sides) -> bool {
    let mut totals = [0.0; SCALES.pow(3)];
    for line in lines.iter().take(MOST_LINES) {
        let mut least = [f64::INFINITY; SCALES.pow(3)];
        for unit in line.product.orientations().filter(|&unit| within(unit, space)) {
            let [x, y, z] = [0, 1, 2].map(|axis| shares(unit[axis], space[axis]));
            for (at, least) in least.iter_mut().enumerate() {
                let volume = x[at / SCALES / SCALES] * y[at / SCALES % SCALES] * z[at % SCALES];
                *least = if volume < *least { volume } else { *least };
            }
        }
        totals.iter_mut().zip(least).for_each(|(total, least)| *total += least * line.units as f64);
    }
    totals.iter().any(|&total| total > LEEWAY)
}

fn shares(side: Length, space: Length) -> [f64; SCALES] {
    std::array::from_fn(|scale| {
        let stretched = side * (scale as Length + 1);
        if scale == 0 || stretched % space == 0 {
            side as f64 / space as f64
        } else {
            (stretched / space) as f64 / scale as f64
        }
    })
}
