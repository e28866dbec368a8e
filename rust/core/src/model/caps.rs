//! Caps on a sum over a parcel's units: their weight, their volume, and their number in one group.

use super::units::{Length, Sides, cubic_metres, whole_above, whole_below};

/// Nanolitres.
pub type Volume = i64;

const M3: Volume = 1_000_000_000_000;

/// What is left below a limit.
#[derive(Clone, Copy)]
pub struct Cap(pub i64);

impl Cap {
    /// How many of the wanted units it has room for, if each adds this much.
    #[inline]
    pub fn admits(self, each: i64, wanted: u64) -> u64 {
        if sum(each, wanted) <= self.0 { wanted } else { (self.0.max(0) / each.max(1)) as u64 }
    }

    #[inline]
    pub fn take(&mut self, each: i64, units: u64) {
        self.0 = self.0.saturating_sub(sum(each, units));
    }
}

#[inline]
fn sum(each: i64, units: u64) -> i64 {
    each.saturating_mul(units.try_into().unwrap_or(i64::MAX))
}

/// The most volume that a parcel of several products may hold, by their listed sizes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FillLimit {
    pub most: Volume,
    /// What each side of a product has beyond its listed size.
    tolerance: Length,
}

impl FillLimit {
    pub const NONE: Self = Self { most: Volume::MAX, tolerance: 0 };

    pub fn new(share: f64, inner_sides: Sides, tolerance: Length) -> Self {
        Self { most: whole_above(share * cubic_metres(inner_sides), M3), tolerance }
    }

    #[inline]
    pub fn is_set(&self) -> bool {
        self.most < Volume::MAX
    }

    pub fn most_m3(&self) -> f64 {
        self.most as f64 / M3 as f64
    }

    /// What a unit counts for, from the sides that must fit.
    #[inline]
    pub fn volume_of(&self, sides: Sides) -> Volume {
        if self.is_set() { whole_below(cubic_metres(sides.map(|side| side - self.tolerance)), M3) } else { 0 }
    }
}
