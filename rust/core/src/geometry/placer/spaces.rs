//! The free part of a room, as the largest empty boxes in it. They overlap one another.

use wide::f32x4;

use super::shapes::{bits, vector, within};

/// Beyond this the last in line are forgotten, which keeps orders of hundreds of lines quick.
/// A set of spaces fits the bits of a `u128`.
const MOST_SPACES: usize = 96;
/// A large space is filled a little before a small one that is as near a corner.
const ROOMINESS: f32 = 0.04;
const AXES: [f32x4; 3] =
    [f32x4::new([1.0, 0.0, 0.0, 0.0]), f32x4::new([0.0, 1.0, 0.0, 0.0]), f32x4::new([0.0, 0.0, 1.0, 0.0])];

#[derive(Clone, Copy, Default)]
pub struct Cuboid {
    pub low: f32x4,
    pub high: f32x4,
}

impl Cuboid {
    fn contains(&self, other: &Self) -> bool {
        (self.low.simd_gt(other.low) | other.high.simd_gt(self.high)).to_bitmask() == 0
    }

    /// Negative along the axes on which the two lie apart.
    pub fn overlap(&self, other: &Self) -> f32x4 {
        self.high.fast_min(other.high) - self.low.fast_max(other.low)
    }

    fn sorted(&self) -> f32x4 {
        let [a, b, c, _] = (self.high - self.low).to_array();
        let (high, low) = if a > b { (a, b) } else { (b, a) };
        let (longest, other) = if high > c { (high, c) } else { (c, high) };
        vector(if low > other { [longest, low, other] } else { [longest, other, low] })
    }
}

#[derive(Clone, Copy, Default)]
pub struct FreeSpace {
    pub bounds: Cuboid,
    /// Its sides, longest first.
    pub sorted: f32x4,
    /// The lowest is filled first.
    rank: f32,
}

/// Which spaces are filled first: those with a corner near one of the room's.
#[derive(Clone, Copy, Default)]
pub struct Bearings {
    /// The far corner. Along an axis that is filled from its start alone, it is out of reach.
    pub far: f32x4,
    /// How much the distance along each axis counts.
    pub weights: f32x4,
}

#[derive(Default)]
pub struct FreeSpaces {
    free: Vec<FreeSpace>,
    bearings: Bearings,
    /// Those that the last box cut into.
    cut: Vec<Cuboid>,
    /// Those that it only touches.
    touched: Vec<Cuboid>,
}

impl FreeSpaces {
    pub fn reset(&mut self, room: f32x4, bearings: Bearings) {
        let bounds = Cuboid { low: f32x4::ZERO, high: room };
        self.bearings = bearings;
        self.free.clear();
        self.free.push(FreeSpace { bounds, sorted: bounds.sorted(), rank: 0.0 });
    }

    pub fn count(&self) -> usize {
        self.free.len()
    }

    /// The space to fill next, and its place in the list.
    pub fn next(&self) -> Option<(usize, FreeSpace)> {
        let (mut first, mut rank) = (0, f32::INFINITY);
        for (at, space) in self.free.iter().enumerate() {
            (first, rank) = if space.rank < rank { (at, space.rank) } else { (first, rank) };
        }
        self.free.get(first).map(|&space| (first, space))
    }

    /// The next space that holds a box, given longest side first, among those not yet `seen`.
    pub fn next_for(&self, sorted: f32x4, seen: u128) -> Option<(usize, FreeSpace)> {
        let (mut first, mut rank) = (usize::MAX, f32::INFINITY);
        for (at, space) in self.free.iter().enumerate() {
            let is_better = (space.rank < rank) & within(sorted, space.sorted) & (seen >> at & 1 == 0);
            (first, rank) = if is_better { (at, space.rank) } else { (first, rank) };
        }
        self.free.get(first).map(|&space| (first, space))
    }

    /// The axes along which a space is filled from its far end, as a mask.
    pub fn far_ends(&self, space: &Cuboid) -> f32x4 {
        (self.bearings.far - space.high).simd_lt(space.low)
    }

    pub fn give_up(&mut self, at: usize) {
        self.free.swap_remove(at);
    }

    /// Takes a box out, keeping only the offcuts that hold `smallest`, given longest side first.
    pub fn occupy(&mut self, taken: &Cuboid, smallest: f32x4) {
        let Self { free, bearings, cut, touched } = self;
        if cut.len() < free.len() {
            cut.resize(2 * free.len() + 16, Cuboid::default());
            touched.resize(cut.len(), Cuboid::default());
        }
        // Each space is written to all three lists and counted in its own, since branches here are unpredictable.
        let (mut kept, mut cuts, mut touches) = (0, 0, 0);
        for at in 0..free.len() {
            let space = free[at];
            let overlap = space.bounds.overlap(taken);
            let is_cut = overlap.simd_gt(f32x4::ZERO).to_bitmask() == 0b111;
            let is_near = within(f32x4::ZERO, overlap);
            (free[kept], cut[cuts], touched[touches]) = (space, space.bounds, space.bounds);
            kept += usize::from(!is_cut);
            cuts += usize::from(is_cut);
            touches += usize::from(is_near & !is_cut);
        }
        free.truncate(kept);
        let (cut, touched) = (&cut[..cuts], &touched[..touches]);
        let thinnest = f32x4::splat(smallest.as_array()[2]);
        for (at, space) in cut.iter().enumerate() {
            let gaps = [taken.low - space.low, space.high - taken.high];
            let [before, after] = gaps.map(|gap| gap.simd_ge(thinnest).to_bitmask());
            for face in bits(before | after << 4) {
                let along = AXES[face % 4].simd_gt(f32x4::ZERO);
                let [start, end] = [[f32x4::ZERO, along], [along, f32x4::ZERO]][face / 4];
                let bounds = Cuboid {
                    low: start.select(taken.high, space.low),
                    high: end.select(taken.low, space.high),
                };
                let sorted = bounds.sorted();
                if !within(smallest, sorted) {
                    continue;
                }
                // A space that is cut too has a like offcut, which is then as large. Of two equals the first stays.
                let mut is_covered =
                    touched.iter().fold(false, |found, other| found | other.contains(&bounds));
                for (other_at, other) in cut.iter().enumerate() {
                    let like = Cuboid {
                        low: start.select(taken.high, other.low),
                        high: end.select(taken.low, other.high),
                    };
                    is_covered |= like.contains(&bounds) & ((other_at < at) | !bounds.contains(&like));
                }
                if !is_covered {
                    let [x, y, z, _] =
                        (bounds.low.fast_min(bearings.far - bounds.high) * bearings.weights).to_array();
                    let [long, wide, thin, _] = sorted.to_array();
                    free.push(FreeSpace {
                        bounds,
                        sorted,
                        rank: x + y + z - ROOMINESS * (long + wide + thin),
                    });
                }
            }
        }
        if free.len() > MOST_SPACES {
            free.sort_by(|a, b| a.rank.total_cmp(&b.rank));
            free.truncate(MOST_SPACES * 3 / 4);
        }
    }
}
