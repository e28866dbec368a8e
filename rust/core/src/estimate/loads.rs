//! Max loads in one room, for sixteen goods at a time.

use crate::model::Loading;
use crate::model::product::Room;
use crate::model::units::{kilograms, longest_first, millimetres};

use super::lanes::{Column, Kernel, Lanes};
use super::table::{Outlines, Stackable, Table};

/// Writes one column for each block of the table.
pub struct LoadsInRoom<'a> {
    pub table: &'a Table,
    pub room: &'a Room,
    pub loads: &'a mut [Column],
}

struct RoomLanes<V> {
    mm: [V; 3],
    /// The sides in the order in which an upright box lists its own, and in which a free one does.
    standing: [V; 3],
    sorted: [V; 3],
    kg: V,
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

impl Kernel for LoadsInRoom<'_> {
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self { table, room, loads } = self;
        let [length, width, height] = room.sides;
        let space = RoomLanes {
            mm: splat_sides::<V>(room.sides),
            standing: splat_sides([length.max(width), length.min(width), height]),
            sorted: splat_sides(longest_first(room.sides)),
            kg: V::splat(kilograms(room.max_weight) as f32),
        };
        let (stackable_loads, rest) = loads.split_at_mut(table.stackables.len());
        let (basket_loads, single_loads) = rest.split_at_mut(table.baskets.len());
        for (goods, load) in table.stackables.iter().zip(stackable_loads) {
            let by_size = match table.loading {
                Loading::Block => in_one_block(goods, &space),
                Loading::Dense => in_slabs(goods, &space),
            };
            let by_weight = (space.kg * V::load(&goods.per_kg)).floor();
            *load = by_size.min(by_weight).min(V::load(&goods.most)).store();
        }
        for (shares, load) in table.baskets.iter().zip(basket_loads) {
            let mut most = V::splat(0.0);
            for share in shares {
                most = most.max(if_fitting(share, &space, V::load(&share.load), table.any_upright, true));
            }
            *load = most.store();
        }
        for (goods, load) in table.singles.iter().zip(single_loads) {
            *load = if_fitting(goods, &space, V::splat(1.0), table.any_upright, table.singles_need_weighing)
                .store();
        }
    }
}

#[inline(always)]
fn if_fitting<V: Lanes>(
    boxes: &Outlines,
    space: &RoomLanes<V>,
    load: V,
    any_upright: bool,
    weigh: bool,
) -> V {
    let zero = V::splat(0.0);
    let mut slack = if weigh { space.kg - V::load(&boxes.kg) } else { zero };
    for axis in 0..3 {
        let side = if any_upright {
            V::select(zero.lt(V::load(&boxes.upright)), space.standing[axis], space.sorted[axis])
        } else {
            space.sorted[axis]
        };
        slack = slack.min(side - V::load(&boxes.mm[axis]));
    }
    V::select(slack.lt(zero), zero, load)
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
    // An upright unit cannot put its length or width on the vertical.
    let free = V::splat(1.0) - V::load(&goods.upright);
    rows[2] = [rows[2][0] * free, rows[2][1] * free, rows[2][2]];
    rows
}

#[inline(always)]
fn in_one_block<V: Lanes>(goods: &Stackable, space: &RoomLanes<V>) -> V {
    let [x, y, z] = rows_along(goods, space);
    let on_side_0 = (x[1] * y[2]).max(x[2] * y[1]) * z[0];
    let on_side_1 = (x[0] * y[2]).max(x[2] * y[0]) * z[1];
    let on_side_2 = (x[0] * y[1]).max(x[1] * y[0]) * z[2];
    on_side_0.max(on_side_1).max(on_side_2)
}

/// One axis of the room, and how many units go along it for each side of the unit.
#[derive(Clone, Copy)]
struct Run<V> {
    length: V,
    fitting: [V; 3],
}

/// The best of a few mixes of two kinds of slice along a run.
/// Each kind is the side of the unit that lies along the run, and the units in one slice.
#[inline(always)]
fn mixed<V: Lanes>(goods: &Stackable, run: &Run<V>, (a, in_a): (usize, V), (b, in_b): (usize, V)) -> V {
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
    let runs = [0, 1, 2].map(|axis| Run { length: space.mm[axis], fitting: fitting[axis] });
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
