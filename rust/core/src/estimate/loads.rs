//! Max loads in one room, for sixteen products at a time.

use crate::model::Loading;
use crate::model::product::{Product, Room};
use crate::model::units::{Length, Weight, cubic_metres, kilograms, longest_first, millimetres};

use super::lanes::{Column, Kernel, Lanes, MAX_WHOLE, column};

/// A little more than the error of multiplying by a rounded reciprocal.
const FLOAT_SLACK: f64 = 3e-7;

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

impl Grain {
    /// Exact where near misses are wider than float error; else it errs toward no fit.
    fn per_mm(&self, side: Length) -> f64 {
        let exact = common_divisor(side, self.divisor) as f64 > 2.0 * FLOAT_SLACK * self.longest as f64;
        let slack = if exact { FLOAT_SLACK } else { -FLOAT_SLACK };
        ((1.0 + slack) / millimetres(side)).min(f64::from(MAX_WHOLE) / millimetres(self.longest))
    }

    fn per_kg(&self, weight: Weight) -> f64 {
        ((1.0 + FLOAT_SLACK) / kilograms(weight)).min(f64::from(MAX_WHOLE) / kilograms(self.heaviest))
    }
}

/// Sixteen products. Reciprocals turn divisions into products.
pub struct Stackable {
    per_mm: [Column; 3],
    per_kg: Column,
    /// The most layers with a unit on its side, and as it stands.
    layers: [Column; 2],
    /// Loads above the largest quantity are all alike.
    most: Column,
    mm: [Column; 3],
}

impl Stackable {
    /// `facts` gives each entry's product and its largest quantity.
    pub fn new<T>(block: &[T], grain: &Grain, facts: impl Fn(&T) -> (Product, u32)) -> Self {
        let facts: Vec<(Product, u32)> = block.iter().map(facts).collect();
        let of_products =
            |padding, value: &dyn Fn(&Product) -> f64| column(&facts, padding, |(product, _)| value(product));
        let layers = |product: &Product| if product.fragile { 1.0 } else { f64::INFINITY };
        Self {
            per_mm: [0, 1, 2].map(|axis| of_products(0.0, &|product| grain.per_mm(product.sides[axis]))),
            per_kg: of_products(0.0, &|product| grain.per_kg(product.weight)),
            layers: [
                of_products(0.0, &|product| if product.upright { 0.0 } else { layers(product) }),
                of_products(0.0, &layers),
            ],
            most: column(&facts, 0.0, |&(_, most)| most.into()),
            mm: [0, 1, 2].map(|axis| of_products(1.0, &|product| millimetres(product.sides[axis]))),
        }
    }
}

/// One room in every lane.
pub struct RoomLanes<V> {
    mm: [V; 3],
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
            kg: V::splat(kilograms(room.max_weight) as f32),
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
fn load_sides<V: Lanes>(columns: &[Column; 3]) -> [V; 3] {
    [V::load(&columns[0]), V::load(&columns[1]), V::load(&columns[2])]
}

/// Writes one column for each block of products.
pub struct LoadsInRoom<'a> {
    pub products: &'a [Stackable],
    pub loading: Loading,
    pub room: &'a Room,
    pub loads: &'a mut [Column],
}

impl Kernel for LoadsInRoom<'_> {
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let space = RoomLanes::<V>::new(self.room);
        for (goods, load) in self.products.iter().zip(self.loads) {
            let mut by_size = in_one_block(goods, &space);
            if self.loading == Loading::Dense {
                let is_fragile = V::load(&goods.layers[1]).eq(V::splat(1.0));
                by_size = V::select(is_fragile, by_size, in_slabs(goods, &space));
            }
            let by_weight = (space.kg * V::load(&goods.per_kg)).floor();
            *load = by_size.min(by_weight).min(V::load(&goods.most)).store();
        }
    }
}

/// How many units go along each axis of the room, for each side of the unit.
#[inline(always)]
fn rows_along<V: Lanes>(goods: &Stackable, space: &RoomLanes<V>) -> [[V; 3]; 3] {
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

#[inline(always)]
pub fn in_one_block<V: Lanes>(goods: &Stackable, space: &RoomLanes<V>) -> V {
    let [x, y, z] = rows_along(goods, space);
    let on_side_0 = (x[1] * y[2]).max(x[2] * y[1]) * z[0];
    let on_side_1 = (x[0] * y[2]).max(x[2] * y[0]) * z[1];
    let on_side_2 = (x[0] * y[1]).max(x[1] * y[0]) * z[2];
    on_side_0.max(on_side_1).max(on_side_2)
}

/// One axis of the room, and how many units go along it for each side of the unit.
#[derive(Clone, Copy)]
struct RoomAxis<V> {
    length: V,
    fitting: [V; 3],
}

/// The best of a few mixes of two kinds of slice along a run.
/// Each kind is the side of the unit that lies along the run, and the units in one slice.
#[inline(always)]
fn mixed<V: Lanes>(goods: &Stackable, run: &RoomAxis<V>, (a, in_a): (usize, V), (b, in_b): (usize, V)) -> V {
    let zero = V::splat(0.0);
    let mut most = zero;
    for fewer in [0.0, 1.0] {
        let slices = (run.fitting[a] - V::splat(fewer)).max(zero);
        // The margin makes up for float error in what is left.
        let left = (run.length - slices * V::load(&goods.mm[a]) + run.length * V::splat(2e-7)).max(zero);
        let others = (left * V::load(&goods.per_mm[b])).floor().min(run.fitting[b]);
        most = most.max(slices * in_a + others * in_b);
    }
    most
}

/// Each ordered pair of sides, after the side that is left.
const SIDE_ORDERS: [[usize; 3]; 6] = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];

/// A lower bound on the dense load: slabs of two thicknesses, each filled with two blocks.
#[inline(always)]
fn in_slabs<V: Lanes>(goods: &Stackable, space: &RoomLanes<V>) -> V {
    let fitting = rows_along(goods, space);
    let runs = [0, 1, 2].map(|axis| RoomAxis { length: space.mm[axis], fitting: fitting[axis] });
    let mut most = V::splat(0.0);
    // Unrolled, these loops are no faster, and take minutes to compile for the portable lanes.
    let orders = std::hint::black_box(&SIDE_ORDERS[..]);
    for pair in orders.chunks_exact(2) {
        let mut in_slab = [V::splat(0.0); 3];
        for &[_, cut, across] in pair {
            for &[thickness, a, b] in orders {
                let (a, b) = ((a, runs[across].fitting[b]), (b, runs[across].fitting[a]));
                in_slab[thickness] = in_slab[thickness].max(mixed(goods, &runs[cut], a, b));
            }
        }
        for &[_, a, b] in orders {
            most = most.max(mixed(goods, &runs[pair[0][0]], (a, in_slab[a]), (b, in_slab[b])));
        }
    }
    most
}
