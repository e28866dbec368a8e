//! One corner of a free space, and how well a block sits in it. All turns of a shape are rated at once.

use wide::{f32x4, f32x8};

use super::shapes::{Shape, bits, third_side_masks, vector, within};
use super::spaces::Cuboid;

/// The two axes across each axis.
const ACROSS: [[usize; 2]; 3] = [[1, 2], [0, 2], [0, 1]];
/// A block that stands on several others has at most so many units in a layer.
const MOST_CHECKED: f32 = 1024.0;

/// Where a face of a placed block starts and ends along two axes, measured from the site's corner.
#[derive(Clone, Copy)]
struct Face {
    from: [f32; 2],
    to: [f32; 2],
}

impl Face {
    fn shared(&self, from: [f32x8; 2], to: [f32x8; 2]) -> f32x8 {
        let along = |axis: usize| {
            (to[axis].fast_min(self.to[axis].into()) - from[axis].fast_max(self.from[axis].into()))
                .fast_max(f32x8::ZERO)
        };
        along(0) * along(1)
    }
}

/// The run's `Rule` for growing blocks, and what makes one better than another.
/// The figures were chosen on trials with varied goods.
#[derive(Clone, Copy, Default)]
pub struct Taste {
    pub axes: [usize; 3],
    pub piles: bool,
    /// The share of its base that a unit needs carried. At 0 it may hang, to be let down afterwards.
    pub support: f32,
    /// What contact with the corner's walls is worth, beside contact with the space's far sides.
    pub walls: f32,
    /// A gap of this width is half as good as contact.
    pub near: f32,
    /// A gap below this width is lost, and counts as this share of its size against the block.
    pub useless: f32,
    pub loss: f32,
    /// Whether a block's merit grows with its units, or only with their root: when lines compete for a
    /// space, many small units must not crowd out a large one.
    pub counts_units: bool,
}

/// A shape's block in each of its turns.
#[derive(Clone, Copy, Default)]
pub struct Rated {
    /// Zero where the block does not fit or stand.
    pub merit: f32x8,
    pub counts: [f32x8; 3],
    /// How far the block is moved from the corner, to stand on what is below.
    pub shift: [f32x8; 2],
}

#[derive(Default)]
pub struct Site {
    space: Cuboid,
    is_far: f32x4,
    size: [f32; 3],
    /// By axis, the faces that the corner's walls are made of.
    walls: [Vec<Face>; 3],
    /// Whether blocks need carriers here. If so, those are the last of the walls.
    is_raised: bool,
    /// Whether other blocks lie on the space, which a fragile one must then not reach.
    is_covered: bool,
    /// The least rectangle around the carriers.
    platform: [[f32; 2]; 2],
}

impl Site {
    /// Looks at the corner of a space that is far along the axes in `is_far`.
    /// False if nothing can stand there.
    pub fn survey(
        &mut self,
        space: &Cuboid,
        is_far: f32x4,
        room: f32x4,
        placed: &[Cuboid],
        taste: &Taste,
    ) -> bool {
        let size = space.high - space.low;
        (self.space, self.is_far) = (*space, is_far);
        self.size = [0, 1, 2].map(|axis| size.as_array()[axis]);
        self.walls.iter_mut().for_each(Vec::clear);
        let at_wall = is_far.select(room - space.high, space.low).simd_eq(f32x4::ZERO).to_bitmask() & 0b111;
        for axis in bits(at_wall) {
            self.walls[axis].push(Face { from: [0.0; 2], to: ACROSS[axis].map(|other| self.size[other]) });
        }
        self.is_raised = taste.support > 0.0 && at_wall & 0b100 == 0;
        self.is_covered = space.high.as_array()[2] < room.as_array()[2];
        let near = taste.near * 0.7;
        let reach = f32x4::new([-near, -near, if self.is_raised { 0.0 } else { -near }, 0.0]);
        if at_wall != 0b111 {
            for block in placed {
                let from = is_far.select(space.high - block.high, block.low - space.low);
                let to = is_far.select(space.high - block.low, block.high - space.low);
                let behind = to.simd_le(f32x4::ZERO).to_bitmask() & 0b111;
                let is_beside = from.simd_lt(size).to_bitmask() & 0b111 == 0b111;
                if within(reach, to) & is_beside & behind.is_power_of_two() {
                    let axis = behind.trailing_zeros() as usize;
                    let [from, to] = [from.fast_max(f32x4::ZERO), to.fast_min(size)]
                        .map(|corner| ACROSS[axis].map(|other| corner.as_array()[other]));
                    self.walls[axis].push(Face { from, to });
                }
            }
        }
        if self.is_raised {
            let around = |[from, to]: [[f32; 2]; 2], face: &Face| {
                [
                    [0, 1].map(|axis| from[axis].min(face.from[axis])),
                    [0, 1].map(|axis| to[axis].max(face.to[axis])),
                ]
            };
            self.platform = self.walls[2].iter().fold([[f32::INFINITY; 2], [0.0; 2]], around);
        }
        !(self.is_raised && self.walls[2].is_empty())
    }

    /// Rates the largest block of at most `wanted` units.
    #[inline]
    pub fn rate(&self, shape: &Shape, wanted: f32, taste: &Taste) -> Option<Rated> {
        let (unit, size) = (shape.turns, self.size.map(f32x8::splat));
        let mut fits = unit[0].simd_le(size[0]) & unit[1].simd_le(size[1]) & unit[2].simd_le(size[2]);
        if shape.fragile && self.is_covered {
            fits &= unit[2].simd_lt(size[2]);
        }
        let mut counts = [f32x8::ONE; 3];
        if wanted > 1.0 {
            let mut reach = size;
            if self.is_raised {
                for axis in 0..2 {
                    let carried = self.platform[1][axis] - self.platform[0][axis];
                    reach[axis] = size[axis].fast_min(unit[axis] * (1.0 - taste.support) + carried);
                }
            }
            if shape.fragile {
                reach[2] = unit[2];
            }
            let mut wanted = f32x8::splat(wanted);
            let most = [0, 1, 2].map(|axis| whole(reach[axis] / unit[axis]).fast_max(f32x8::ONE));
            let mut is_piled = [f32x8::ZERO; 3];
            let mut pile = f32x8::ONE;
            if taste.piles {
                is_piled = third_side_masks();
                pile = is_piled[0].select(most[0], is_piled[1].select(most[1], most[2])).fast_min(wanted);
                wanted = whole(wanted / pile);
            }
            for axis in taste.axes {
                let along = is_piled[axis].select(f32x8::ONE, most[axis].fast_min(wanted));
                counts[axis] = is_piled[axis].select(pile, along);
                wanted = whole(wanted / along);
            }
        }
        let sides = [0, 1, 2].map(|axis| unit[axis] * counts[axis]);
        let gaps = [0, 1, 2].map(|axis| (size[axis] - sides[axis]).fast_max(f32x8::ZERO));
        let faces = ACROSS.map(|[a, b]| sides[a] * sides[b]);
        let touching = |axis: usize, from: [f32x8; 2]| {
            let to = [0, 1].map(|at| from[at] + sides[ACROSS[axis][at]]);
            self.walls[axis].iter().fold(f32x8::ZERO, |sum, face| sum + face.shared(from, to))
        };
        let mut shift = [f32x8::ZERO; 2];
        let mut contact = [0, 1, 2].map(|axis| touching(axis, shift));
        if self.is_raised {
            let needed = faces[2] * taste.support;
            let slips = contact[2].simd_lt(needed);
            if self.platform[0] != [0.0; 2] && (slips & fits).any() {
                for axis in 0..2 {
                    shift[axis] = slips & gaps[axis].fast_min(self.platform[0][axis].into());
                    contact[axis] &= shift[axis].simd_eq(f32x8::ZERO);
                }
                contact[2] = touching(2, shift);
            }
            fits &= contact[2].simd_ge(needed);
        }
        if fits.none() {
            return None;
        }
        let (mut snug, mut spoilt) = (f32x8::ZERO, f32x8::ONE);
        for axis in 0..3 {
            snug += contact[axis] * taste.walls + faces[axis] * taste.near / (gaps[axis] + taste.near);
            // Nothing will stand on a fragile unit, so all above it is lost.
            let lost = if axis == 2 && shape.fragile {
                gaps[axis]
            } else {
                gaps[axis] & gaps[axis].simd_lt(f32x8::splat(taste.useless))
            };
            spoilt *= sides[axis] + lost * taste.loss;
        }
        let snug = snug / ((faces[0] + faces[1] + faces[2]) * 2.0);
        let snug = snug * snug;
        let units = counts[0] * counts[1] * counts[2];
        let units = if taste.counts_units { units } else { (units.sqrt() + 1.0) * 0.5 };
        let merit = fits & (snug * snug * (faces[2] * sides[2] / spoilt) * units);
        Some(Rated { merit, counts, shift })
    }

    /// The place and counts of a rated block in one turn. It loses units that would not be carried.
    pub fn place(
        &self,
        shape: &Shape,
        block: &Rated,
        turn: usize,
        support: f32,
    ) -> Option<(Cuboid, [f32; 3])> {
        let lane = |values: f32x8| values.as_array()[turn];
        let (unit, mut counts, shift) =
            (shape.turns.map(lane), block.counts.map(lane), block.shift.map(lane));
        let [x, y, z] = counts;
        if self.is_raised && x * y > 1.0 {
            let fewer = [counts, [x - 1.0, y, z], [x, y - 1.0, z], [x - 1.0, y - 1.0, z], [1.0, 1.0, z]];
            let stands =
                |counts: &[f32; 3]| !counts.contains(&0.0) && self.carries(shift, unit, *counts, support);
            counts = fewer.into_iter().find(stands)?;
        }
        let (sides, shift) = (vector(unit) * vector(counts), vector([shift[0], shift[1], 0.0]));
        let low = self.is_far.select(self.space.high - shift - sides, self.space.low + shift);
        // Half a step more keeps anything from standing on a fragile block.
        let clearance = vector([0.0, 0.0, if shape.fragile { 0.5 } else { 0.0 }]);
        Some((Cuboid { low, high: low + sides + clearance }, counts))
    }

    fn carries(&self, shift: [f32; 2], unit: [f32; 3], counts: [f32; 3], support: f32) -> bool {
        let is_carried = |cell: [f32; 2]| {
            let from = [0, 1].map(|axis| shift[axis] + cell[axis] * unit[axis]);
            let shared = |face: &Face| {
                let along = |axis: usize| {
                    (face.to[axis].min(from[axis] + unit[axis]) - face.from[axis].max(from[axis])).max(0.0)
                };
                along(0) * along(1)
            };
            self.walls[2].iter().map(shared).sum::<f32>() >= unit[0] * unit[1] * support
        };
        let [columns, rows, _] = counts;
        if self.walls[2].len() == 1 {
            // On one carrier the corners are worst off.
            return [0.0, columns - 1.0]
                .iter()
                .all(|&x| [0.0, rows - 1.0].iter().all(|&y| is_carried([x, y])));
        }
        columns * rows <= MOST_CHECKED
            && (0..columns as u32).all(|x| (0..rows as u32).all(|y| is_carried([x as f32, y as f32])))
    }
}

/// Rounds down numbers from 0 to a few million.
fn whole(values: f32x8) -> f32x8 {
    values.fast_trunc_int().round_float()
}
