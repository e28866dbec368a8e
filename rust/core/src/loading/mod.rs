//! How many units of one product a carton holds, and where they go.

use crate::goods::{Product, Room};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loading {
    /// All units face the same way.
    Block,
    /// Several blocks that face different ways.
    Dense,
}

/// The most units that the room's weight limit allows.
pub fn weight_cap(product: &Product, room: &Room) -> u64 {
    room.max_weight.checked_div(product.weight).map_or(u64::MAX, |units| units.max(0) as u64)
}

/// The max load, or `wanted` if the room holds at least that many.
pub fn max_load(product: &Product, room: &Room, _loading: Loading, wanted: u64) -> u64 {
    let in_block = |unit: [i64; 3]| {
        (0..3).fold(1, |units: u64, axis| units.saturating_mul((room.sides[axis] / unit[axis]).max(0) as u64))
    };
    let by_size = product.orientations().map(in_block).max().unwrap_or(0);
    by_size.min(weight_cap(product, room)).min(wanted)
}
