//! A package's freight curve, read off at even steps of gross weight so that lanes can look it up.

use crate::model::package::Package;
use crate::model::tariff::Tariff;
use crate::model::units::Weight;

use super::lanes::{Lanes, MAX_WHOLE};
use super::table::NEVER;

/// A tariff with finer steps than these allow is read at coarser ones, rounding up.
const MOST_STEPS: Weight = 256;

#[derive(Clone, Copy)]
pub struct WeightGrid {
    step: Weight,
}

impl WeightGrid {
    pub fn new(tariff: &Tariff, heaviest: Weight) -> Self {
        let grain = tariff.weight_grain();
        Self { step: grain * (1 + heaviest / grain / MOST_STEPS) }
    }

    pub fn steps(&self, weight: Weight) -> f64 {
        weight as f64 / self.step as f64
    }
}

/// Empty without freight.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Charges {
    tare_steps: f32,
    by_steps: Vec<f32>,
}

impl Charges {
    pub fn read_off(&mut self, package: &Package, grid: WeightGrid) {
        let (tare, most) = (package.freight.tare(), package.room.max_weight);
        // Whole steps of tare are left out, so that a heavy package needs no longer table.
        let tare = tare % grid.step;
        self.tare_steps = grid.steps(tare) as f32;
        let last = ((most + tare) / grid.step + 1).min(MOST_STEPS + 2);
        let charge = |steps: Weight| package.freight.charge((steps * grid.step - tare).clamp(0, most)) as f32;
        self.by_steps.clear();
        self.by_steps.extend((0..=last).map(|steps| charge(steps).min(NEVER)));
    }

    #[inline(always)]
    pub fn for_goods<V: Lanes>(&self, goods_steps: V) -> V {
        // The margin keeps float error from tipping a weight that is exactly on a step.
        let gross =
            ((goods_steps + V::splat(self.tare_steps)) * V::splat(1.0 - 1e-6)).min(V::splat(MAX_WHOLE));
        (V::splat(0.0) - (V::splat(0.0) - gross).floor()).look_up(&self.by_steps)
    }
}
