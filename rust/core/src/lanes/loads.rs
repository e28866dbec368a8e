//! Block loads in one room, for sixteen products at a time. It is the vector twin of `geometry::loading`.
//!
//! Single floats cannot settle every near miss. So the caller says which way a count may err: the search must not
//! believe in a fit that fails, and the bound must not miss one that holds. Counts by weight always round up.

use crate::model::product::{Product, Room};
use crate::model::units::{Length, Weight, cubic_metres, kilograms, longest_first, millimetres};

use super::{Floats, Lanes, MAX_WHOLE};

/// A little more than the error of the three roundings in a product with a reciprocal.
const FLOAT_SLACK: f64 = 3e-7;
/// The units to a kilogram of a product that weighs nothing, and the least limit, at which any number of them fit.
const WEIGHTLESS: f64 = 1e22;
const LIGHTEST_LIMIT_KG: f32 = 1e-15;

/// What all rooms have in common, which decides how close a fit floats can tell.
#[derive(Clone, Copy, Debug)]
pub struct Grain {
    /// Every side of every room is a multiple of this.
    pub divisor: Length,
    pub longest: Length,
    pub heaviest: Weight,
}

pub fn common_divisor(a: Length, b: Length) -> Length {
    if b == 0 { a } else { common_divisor(b, a % b) }
}

#[derive(Clone, Copy)]
pub enum Rounding {
    /// No count is too low.
    Up,
    /// In rooms of this grain, counts are exact where near misses are wider than float error, and else too low.
    Down(Grain),
}

impl Rounding {
    fn per_mm(self, side: Length) -> f64 {
        let Self::Down(grain) = self else { return (1.0 + FLOAT_SLACK) / millimetres(side) };
        let exact = common_divisor(side, grain.divisor) as f64 > 2.0 * FLOAT_SLACK * grain.longest as f64;
        let slack = if exact { FLOAT_SLACK } else { -FLOAT_SLACK };
        ((1.0 + slack) / millimetres(side)).min(f64::from(MAX_WHOLE) / millimetres(grain.longest))
    }
}

/// Sixteen products. Reciprocals turn divisions into products. A room holds none of a lane that is not set.
#[derive(Default)]
pub struct Stackable {
    pub(super) per_mm: [Floats; 3],
    per_kg: Floats,
    /// The most layers with a unit on its side, and as it stands.
    layers: [Floats; 2],
    /// Its group's cap, or its largest quantity, above which loads are all alike.
    most: Floats,
}

impl Stackable {
    /// From products, each with its largest quantity.
    pub fn new(products: impl Iterator<Item = (Product, u32)>, rounding: Rounding) -> Self {
        let mut all = Self::default();
        products.enumerate().for_each(|(lane, (product, most))| all.set(lane, &product, most, rounding));
        all
    }

    pub fn set(&mut self, lane: usize, product: &Product, most: u32, rounding: Rounding) {
        let [a, b, c] = product.sides.map(|side| rounding.per_mm(side) as f32);
        let per_kg = ((1.0 + FLOAT_SLACK) / kilograms(product.weight)).min(WEIGHTLESS) as f32;
        let [on_side, standing] = [0, 2].map(|side| product.most_layers_on(side) as f32);
        let most = product.group.most_units().min(most.into());
        self.set_lane(lane, [a, b, c, per_kg, on_side, standing, (most as f32).min(MAX_WHOLE)]);
    }

    #[inline]
    pub fn copy_lane(&mut self, lane: usize, from: &Self, from_lane: usize) {
        let Self { per_mm: [a, b, c], per_kg, layers: [on_side, standing], most } = from;
        self.set_lane(lane, [a, b, c, per_kg, on_side, standing, most].map(|floats| floats.0[from_lane]));
    }

    #[inline]
    fn set_lane(&mut self, lane: usize, values: [f32; 7]) {
        let Self { per_mm: [a, b, c], per_kg, layers: [on_side, standing], most } = self;
        for (floats, value) in [a, b, c, per_kg, on_side, standing, most].into_iter().zip(values) {
            floats.0[lane] = value;
        }
    }

    /// The lanes whose units cannot be stacked.
    #[inline(always)]
    pub fn lies_in_one_layer<V: Lanes>(&self) -> V::Mask {
        V::load(&self.layers[1]).eq(V::splat(1.0))
    }

    /// The max loads, given what fits by size.
    #[inline(always)]
    pub fn capped<V: Lanes>(&self, by_size: V, room: &RoomLanes<V>) -> V {
        by_size.min((room.kg * V::load(&self.per_kg)).min(V::load(&self.most)).floor())
    }
}

/// One room in every lane.
pub struct RoomLanes<V> {
    pub(super) mm: [V; 3],
    /// The sides in the order in which an upright box lists its own, and in which a free one does.
    standing: [V; 3],
    pub sorted: [V; 3],
    pub kg: V,
    pub litres: V,
}

impl<V: Lanes> RoomLanes<V> {
    #[inline(always)]
    pub fn new(room: &Room) -> Self {
        let [length, width, height] = room.sides;
        Self {
            mm: splat_sides(room.sides),
            standing: splat_sides([length.max(width), length.min(width), height]),
            sorted: splat_sides(longest_first(room.sides)),
            kg: V::splat((kilograms(room.max_weight) as f32).max(LIGHTEST_LIMIT_KG)),
            litres: V::splat((1000.0 * cubic_metres(room.sides)) as f32),
        }
    }

    /// The sides to compare with those of boxes, of which some are upright.
    #[inline(always)]
    pub fn sides_for(&self, upright: V) -> [V; 3] {
        let (upright, [a, b, c], [x, y, z]) = (V::splat(0.0).lt(upright), self.standing, self.sorted);
        [V::select(upright, a, x), V::select(upright, b, y), V::select(upright, c, z)]
    }

    /// For each side of a box, the least and the most that it is compared with.
    #[inline(always)]
    pub fn spans(&self, any_upright: bool) -> [(V, V); 3] {
        let ([a, b, c], [x, y, z]) = (if any_upright { self.standing } else { self.sorted }, self.sorted);
        [(a.min(x), a.max(x)), (b.min(y), b.max(y)), (c.min(z), c.max(z))]
    }
}

#[inline(always)]
fn splat_sides<V: Lanes>(sides: [i64; 3]) -> [V; 3] {
    let [a, b, c] = sides.map(|side| millimetres(side) as f32);
    [V::splat(a), V::splat(b), V::splat(c)]
}

#[inline(always)]
fn load_sides<V: Lanes>(columns: &[Floats; 3]) -> [V; 3] {
    [V::load(&columns[0]), V::load(&columns[1]), V::load(&columns[2])]
}

/// How many units go along each axis of the room, for each side of the unit.
#[inline(always)]
pub(super) fn rows_along<V: Lanes>(goods: &Stackable, space: &RoomLanes<V>) -> [[V; 3]; 3] {
    let per_mm = load_sides::<V>(&goods.per_mm);
    let mut rows = [per_mm; 3];
    for (along_axis, &side) in rows.iter_mut().zip(&space.mm) {
        for count in along_axis {
            *count = (side * *count).floor();
        }
    }
    let (on_side, standing) = (V::load(&goods.layers[0]), V::load(&goods.layers[1]));
    rows[2] = [rows[2][0].min(on_side), rows[2][1].min(on_side), rows[2][2].min(standing)];
    rows
}

/// The units in the best single block, whatever they weigh.
#[inline(always)]
pub fn in_one_block<V: Lanes>(goods: &Stackable, space: &RoomLanes<V>) -> V {
    let [x, y, z] = rows_along(goods, space);
    let on_side_0 = (x[1] * y[2]).max(x[2] * y[1]) * z[0];
    let on_side_1 = (x[0] * y[2]).max(x[2] * y[0]) * z[1];
    let on_side_2 = (x[0] * y[1]).max(x[1] * y[0]) * z[2];
    on_side_0.max(on_side_1).max(on_side_2)
}
