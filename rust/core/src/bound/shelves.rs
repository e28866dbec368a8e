//! Block loads for sixteen goods at a time. They can err only upward.

use crate::estimate::lanes::{Column, Kernel, Lanes, WIDTH};
use crate::model::product::Room;
use crate::model::units::{kilograms, millimetres};

use super::orders::Goods;

/// Outweighs the three roundings in a quotient of single floats, so that no count comes out short.
const UPWARD: f64 = 1.0 + 4e-7;
const WEIGHTLESS: f32 = 1e20;
const LIGHTEST_LIMIT_KG: f32 = 1e-15;

/// The columns of a shelf. The first three hold the units to a millimetre, for each side.
const PER_KG: usize = 3;
const MOST: usize = 4;
const MOST_LAYERS: usize = 5;
const MAY_TIP: usize = 6;
const LITRES: usize = 7;
const WORTH: usize = 8;
const ORDERS: usize = 9;
const COLUMNS: usize = 10;

pub struct Shelf {
    columns: [Column; COLUMNS],
    goods: [u32; WIDTH],
}

/// Lanes that are not filled have no worth, so no price finds them.
#[derive(Default)]
pub struct Shelves {
    pub shelves: Vec<Shelf>,
    filled: usize,
}

/// Goods of which a room may hold some.
#[derive(Clone, Copy)]
pub struct Fitting {
    pub goods: u32,
    /// Counted in lanes from the first shelf.
    pub place: u32,
    pub load: u32,
    /// In the smaller room, if there is one. It is a guide, and may be too high.
    pub least_load: u32,
    pub worth: f32,
    /// For a single unit, at least how often it is ordered. For other goods, 0.
    pub orders: f32,
}

impl Shelves {
    pub fn with_room_for(goods: usize) -> Self {
        Self { shelves: Vec::with_capacity(goods.div_ceil(WIDTH)), filled: 0 }
    }

    /// `worth` is that of its dearest order.
    pub fn push(&mut self, index: usize, goods: &Goods, worth: f32, orders: f64) {
        let (product, most) = (&goods.product, goods.most as f32);
        let mm = product.sides.map(millimetres);
        let [a, b, c] = mm.map(|side| (UPWARD / side) as f32);
        let per_kg =
            if product.weight > 0 { (UPWARD / kilograms(product.weight)) as f32 } else { WEIGHTLESS };
        let layers = if product.fragile { 1.0 } else { most };
        let litres = (mm[0] * mm[1] * mm[2] * 0.999e-6) as f32;
        let orders = if goods.most == 1 { (orders * UPWARD) as f32 } else { 0.0 };
        let values = [a, b, c, per_kg, most, layers, f32::from(!product.upright), litres, worth, orders];
        let (shelf, lane) = self.next_lane(index as u32);
        shelf.columns.iter_mut().zip(values).for_each(|(column, value)| column.0[lane] = value);
    }

    #[inline]
    pub fn push_from(&mut self, others: &[Shelf], fitting: &Fitting) {
        let (from, from_lane) = (&others[fitting.place as usize / WIDTH], fitting.place as usize % WIDTH);
        let (shelf, lane) = self.next_lane(fitting.goods);
        for column in 0..COLUMNS {
            shelf.columns[column].0[lane] = from.columns[column].0[from_lane];
        }
    }

    #[inline]
    fn next_lane(&mut self, goods: u32) -> (&mut Shelf, usize) {
        let (shelf, lane) = (self.filled / WIDTH, self.filled % WIDTH);
        if lane == 0 {
            self.shelves.push(Shelf { columns: [Column([0.0; WIDTH]); COLUMNS], goods: [0; WIDTH] });
        }
        self.filled += 1;
        self.shelves[shelf].goods[lane] = goods;
        (&mut self.shelves[shelf], lane)
    }
}

/// Finds the goods that fit the room and have an order that is worth more than `price`.
pub struct FindFitting<'a> {
    pub shelves: &'a [Shelf],
    pub room: &'a Room,
    pub smaller_room: Option<&'a Room>,
    pub price: f32,
    pub found: &'a mut Vec<Fitting>,
}

impl Kernel for FindFitting<'_> {
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let (room, smaller_room) = (measures(self.room), self.smaller_room.map(measures));
        let (price, litres) = (V::splat(self.price), V::splat(room[0] * room[1] * room[2] * 1e-6));
        self.found.clear();
        for (index, shelf) in self.shelves.iter().enumerate() {
            let mut lanes = V::bits(price.lt(V::load(&shelf.columns[WORTH])));
            lanes &= V::bits(V::load(&shelf.columns[LITRES]).lt(litres));
            if lanes == 0 {
                continue;
            }
            let loads = block_loads::<V>(shelf, room);
            lanes &= V::bits(V::splat(0.0).lt(loads));
            let least_loads = match smaller_room {
                Some(room) if lanes != 0 => block_loads::<V>(shelf, room),
                _ => loads,
            };
            let (loads, least_loads) = (loads.store(), least_loads.store());
            while lanes != 0 {
                let lane = lanes.trailing_zeros() as usize % WIDTH;
                lanes &= lanes - 1;
                self.found.push(Fitting {
                    goods: shelf.goods[lane],
                    place: (index * WIDTH + lane) as u32,
                    load: whole(loads.0[lane]),
                    least_load: whole(least_loads.0[lane]),
                    worth: shelf.columns[WORTH].0[lane],
                    orders: shelf.columns[ORDERS].0[lane],
                });
            }
        }
    }
}

/// A small whole number, read off the low bits of a sum. A cast would first check for what cannot happen.
#[inline(always)]
fn whole(count: f32) -> u32 {
    (count + (1 << 23) as f32).to_bits() & 0xffff
}

/// The sides in millimetres, and the weight limit in kilograms.
fn measures(room: &Room) -> [f32; 4] {
    let [length, width, height] = room.sides.map(|side| millimetres(side) as f32);
    [length, width, height, (kilograms(room.max_weight) as f32).max(LIGHTEST_LIMIT_KG)]
}

#[inline(always)]
fn count<V: Lanes>(space: f32, per_unit: &Column, most: V) -> V {
    (V::splat(space) * V::load(per_unit)).min(most).floor()
}

#[inline(always)]
fn rows<V: Lanes>(shelf: &Shelf, space: f32, most: V) -> [V; 3] {
    let [a, b, c, ..] = &shelf.columns;
    [count(space, a, most), count(space, b, most), count(space, c, most)]
}

#[inline(always)]
fn block_loads<V: Lanes>(shelf: &Shelf, [length, width, height, kg]: [f32; 4]) -> V {
    let most = V::load(&shelf.columns[MOST]);
    let (x, y) = (rows(shelf, length, most), rows(shelf, width, most));
    let z = rows(shelf, height, V::load(&shelf.columns[MOST_LAYERS]));
    let on_side_0 = (x[1] * y[2]).max(x[2] * y[1]) * z[0];
    let on_side_1 = (x[0] * y[2]).max(x[2] * y[0]) * z[1];
    let standing = (x[0] * y[1]).max(x[1] * y[0]) * z[2];
    let tipped = on_side_0.max(on_side_1) * V::load(&shelf.columns[MAY_TIP]);
    standing.max(tipped).min(count(kg, &shelf.columns[PER_KG], most))
}
