//! A package's freight curve, read off at even steps of gross weight so that lanes can look it up.

use crate::model::package::Package;
use crate::model::tariff::Tariff;
use crate::model::units::Weight;

use super::lanes::{Lanes, MAX_WHOLE, NEVER};

/// A tariff with finer steps than these allow is read at coarser ones, rounding up.
const MOST_STEPS: Weight = 256;
/// Keeps float error from tipping a weight that is exactly on a step.
const ON_A_STEP: f32 = 1.0 - 1e-6;
const WORK_PER_STEP: u64 = 25;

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
    steps_per_weight: f32,
    by_steps: Vec<f32>,
}

impl Charges {
    pub fn read_off(&mut self, package: &Package, grid: WeightGrid) {
        let (tare, most) = (package.freight.tare(), package.room.max_weight);
        // Whole steps of tare are left out, so that a heavy package needs no longer table.
        let tare = tare % grid.step;
        (self.tare_steps, self.steps_per_weight) = (grid.steps(tare) as f32, grid.steps(1) as f32);
        let last = ((most + tare) / grid.step + 1).min(MOST_STEPS + 2);
        let charge = |steps: Weight| package.freight.charge((steps * grid.step - tare).clamp(0, most)) as f32;
        self.by_steps.clear();
        self.by_steps.extend((0..=last).map(|steps| charge(steps).min(NEVER)));
    }

    pub fn is_free(&self) -> bool {
        self.by_steps.is_empty()
    }

    /// What `read_off` takes, in about nanoseconds.
    pub fn work(&self) -> u64 {
        WORK_PER_STEP * self.by_steps.len() as u64
    }

    /// Whether these are never more than `margin` above the others, tares aside.
    pub fn stays_within(&self, other: &Self, margin: f32) -> bool {
        self.by_steps
            .iter()
            .zip(&other.by_steps)
            .fold(true, |within, (own, other)| within & (*own <= other + margin))
    }

    pub fn for_weight(&self, goods: Weight) -> f64 {
        self.at(goods as f32 * self.steps_per_weight).into()
    }

    #[inline(always)]
    pub fn at(&self, goods_steps: f32) -> f32 {
        let steps = ((goods_steps + self.tare_steps) * ON_A_STEP).ceil();
        self.by_steps.get(steps as usize).or(self.by_steps.last()).copied().unwrap_or(0.0)
    }

    #[inline(always)]
    pub fn for_goods<V: Lanes>(&self, goods_steps: V) -> V {
        let gross =
            ((goods_steps + V::splat(self.tare_steps)) * V::splat(ON_A_STEP)).min(V::splat(MAX_WHOLE));
        (V::splat(0.0) - (V::splat(0.0) - gross).floor()).look_up(&self.by_steps)
    }
}
