//! The free part of a room, as the largest empty boxes in it. They overlap one another.

use super::layout::{bulk, within};
use crate::model::units::{Sides, longest_first};

/// Beyond this the smallest are forgotten, which keeps orders of hundreds of lines quick.
const MOST_SPACES: usize = 96;

#[derive(Clone, Copy)]
pub struct FreeSpace {
    pub low: Sides,
    pub high: Sides,
    /// Its sides, longest first.
    sorted: Sides,
}

impl FreeSpace {
    fn new(low: Sides, high: Sides) -> Self {
        Self { low, high, sorted: longest_first([0, 1, 2].map(|axis| high[axis] - low[axis])) }
    }

    pub fn size(&self) -> Sides {
        [0, 1, 2].map(|axis| self.high[axis] - self.low[axis])
    }

    fn contains(&self, other: &Self) -> bool {
        within(self.low, other.low) & within(other.high, self.high)
    }
}

#[derive(Default)]
pub struct FreeSpaces {
    free: Vec<FreeSpace>,
    /// Those that the last box cut into.
    cut: Vec<FreeSpace>,
    /// Those that it only touches.
    touched: Vec<FreeSpace>,
}

impl FreeSpaces {
    pub fn reset(&mut self, room: Sides) {
        self.free.clear();
        self.free.push(FreeSpace::new([0; 3], room));
    }

    pub fn count(&self) -> usize {
        self.free.len()
    }

    /// The spaces that hold a box, given longest side first, in some turn.
    pub fn holding(&self, sides: Sides) -> impl Iterator<Item = &FreeSpace> {
        self.free.iter().filter(move |space| within(sides, space.sorted))
    }

    /// Takes a box out, keeping only the offcuts that hold `smallest`, given longest side first.
    pub fn occupy(&mut self, low: Sides, high: Sides, smallest: Sides) {
        let Self { free, cut, touched } = self;
        cut.clear();
        touched.clear();
        free.retain(|space| {
            let overlap = |axis: usize| space.high[axis].min(high[axis]) - space.low[axis].max(low[axis]);
            let depth = overlap(0).min(overlap(1)).min(overlap(2));
            match depth {
                1.. => cut.push(*space),
                0 => touched.push(*space),
                _ => {}
            }
            depth <= 0
        });
        for axis in 0..3 {
            for is_after in [false, true] {
                // An offcut lies against one face of the box, and so does any space that contains it.
                let first = free.len();
                for space in cut.iter() {
                    let (mut from, mut to) = (space.low, space.high);
                    if is_after {
                        from[axis] = high[axis]
                    } else {
                        to[axis] = low[axis]
                    }
                    if to[axis] - from[axis] < smallest[2] {
                        continue;
                    }
                    let offcut = FreeSpace::new(from, to);
                    let covers = |other: &FreeSpace| other.contains(&offcut);
                    if within(smallest, offcut.sorted)
                        && !free[first..].iter().any(covers)
                        && !touched.iter().any(covers)
                    {
                        for at in (first..free.len()).rev() {
                            if offcut.contains(&free[at]) {
                                free.swap_remove(at);
                            }
                        }
                        free.push(offcut);
                    }
                }
            }
        }
        if free.len() > MOST_SPACES {
            free.sort_by(|a, b| bulk(b.sorted).total_cmp(&bulk(a.sorted)));
            free.truncate(MOST_SPACES * 3 / 4);
        }
    }
}
