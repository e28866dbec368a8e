//! The free part of a room, as the largest empty boxes in it. They overlap one another.

use super::layout::{bulk, within};
use crate::units::{Sides, longest_first};

/// Beyond this the smallest are forgotten, which keeps orders of hundreds of lines quick.
const MOST_SPACES: usize = 96;

#[derive(Clone, Copy)]
pub struct Space {
    pub low: Sides,
    pub high: Sides,
}

impl Space {
    pub fn size(&self) -> Sides {
        [0, 1, 2].map(|axis| self.high[axis] - self.low[axis])
    }

    fn contains(&self, other: &Self) -> bool {
        within(self.low, other.low) & within(other.high, self.high)
    }

    fn overlaps(&self, other: &Self) -> bool {
        (0..3).fold(true, |all, i| all & (self.low[i] < other.high[i]) & (other.low[i] < self.high[i]))
    }
}

#[derive(Default)]
pub struct Spaces {
    free: Vec<Space>,
    offcuts: Vec<Space>,
}

impl Spaces {
    pub fn reset(&mut self, room: Sides) {
        self.free.clear();
        self.free.push(Space { low: [0; 3], high: room });
    }

    pub fn iter(&self) -> impl Iterator<Item = &Space> {
        self.free.iter()
    }

    /// Takes a box out, keeping only the offcuts that hold `smallest`, given longest side first.
    pub fn occupy(&mut self, taken: Space, smallest: Sides) {
        let Self { free, offcuts } = self;
        offcuts.clear();
        free.retain(|space| {
            if !space.overlaps(&taken) {
                return true;
            }
            for axis in 0..3 {
                let (mut before, mut after) = (*space, *space);
                (before.high[axis], after.low[axis]) = (taken.low[axis], taken.high[axis]);
                for offcut in [before, after] {
                    let size = offcut.size();
                    if size[axis] >= smallest[2] && within(smallest, longest_first(size)) {
                        offcuts.push(offcut);
                    }
                }
            }
            false
        });
        for (index, offcut) in offcuts.iter().enumerate() {
            if !offcuts[index + 1..].iter().chain(free.iter()).any(|other| other.contains(offcut)) {
                free.push(*offcut);
            }
        }
        if free.len() > MOST_SPACES {
            free.sort_by(|a, b| bulk(b.size()).total_cmp(&bulk(a.size())));
            free.truncate(MOST_SPACES * 3 / 4);
        }
    }
}
