//! Lays out goods one block at a time, following a list of steps.

use super::budget::Budget;
use super::layout::{bulk, weight_of, within};
use super::spaces::{FreeSpace, FreeSpaces};
use crate::geometry::blocks::{far_corner, grid};
use crate::geometry::loading::weight_cap;
use crate::model::product::{Block, Room, SizedLine};
use crate::model::units::{Length, Sides, longest_first, turns};

/// The work of choosing and placing a block, for each free space.
const BLOCK_WORK: usize = 14;

/// What makes one place for a block better than another.
#[derive(Clone, Copy)]
pub enum Aim {
    /// End as early as possible along the last axis.
    Low,
    /// Leave the narrowest gaps to the walls of the space.
    Snug,
    /// Face the way in which a grid of such units would fill the space best.
    Tiling,
}

#[derive(Clone, Copy)]
pub struct Rule {
    pub aim: Aim,
    /// A block grows along these axes in turn.
    pub axes: [usize; 3],
}

impl Rule {
    pub const LAYERS: Self = Self { aim: Aim::Low, axes: [0, 1, 2] };
}

/// Which units to place next, and how.
#[derive(Clone, Copy)]
pub struct Step {
    pub line: usize,
    pub rule: Rule,
    /// Limits the step to one block. Otherwise it places all of the line that it can.
    pub pinned: Option<Pin>,
}

#[derive(Clone, Copy)]
pub struct Pin {
    /// An index into the product's orientations.
    pub turn: usize,
    pub most_units: u64,
}

/// One step for each line, in the order given.
pub fn plain_steps(lines: &[SizedLine], rule: Rule) -> Vec<Step> {
    (0..lines.len()).map(|line| Step { line, rule, pinned: None }).collect()
}

/// The outcome of the last run, in buffers that the next one reuses.
pub struct Placer<'a> {
    lines: &'a [SizedLine],
    /// It is charged for each run, but never cuts one short.
    budget: &'a Budget,
    /// No unit is shorter on any side, longest first.
    smallest: Sides,
    spaces: FreeSpaces,
    pub blocks: Vec<Block>,
    /// The units of each line that found no place.
    pub left: Vec<u64>,
}

impl<'a> Placer<'a> {
    pub fn new(lines: &'a [SizedLine], budget: &'a Budget) -> Self {
        let smallest = lines.iter().fold([Length::MAX; 3], |least, line| {
            let sides = longest_first(line.product.sides);
            [0, 1, 2].map(|axis| least[axis].min(sides[axis]))
        });
        Self { lines, budget, smallest, spaces: FreeSpaces::default(), blocks: Vec::new(), left: Vec::new() }
    }

    /// Places what it can, and says whether that was everything.
    pub fn run(&mut self, steps: &[Step], room: &Room) -> bool {
        self.run_while(steps, room, |_, _| true)
    }

    /// As `run`, but asks whether to go on each time that so many units of a line find no place.
    pub fn run_while(
        &mut self,
        steps: &[Step],
        room: &Room,
        mut go_on: impl FnMut(usize, u64) -> bool,
    ) -> bool {
        self.spaces.reset(room.sides);
        self.blocks.clear();
        self.left.clear();
        self.left.extend(self.lines.iter().map(|line| line.units));
        let mut unfinished = self.lines.len();
        let mut spare = *room;
        for step in steps {
            self.budget.spend(4 + self.spaces.count() / 2);
            let product = &self.lines[step.line].product;
            let orientations = turns(product.sides);
            let (orientations, most) = match step.pinned {
                Some(Pin { turn, most_units }) => (&orientations[turn..=turn], most_units),
                None => (&orientations[..if product.upright { 2 } else { 6 }], u64::MAX),
            };
            let mut wanted = self.left[step.line].min(most).min(weight_cap(product, &spare));
            while wanted > 0
                && let Some(block) = self.best_block(step, orientations, wanted)
            {
                self.budget.spend(BLOCK_WORK * (1 + self.spaces.count()));
                let units = block.units();
                self.blocks.push(block);
                self.left[step.line] -= units;
                unfinished -= usize::from(self.left[step.line] == 0);
                if unfinished == 0 {
                    return true;
                }
                spare.max_weight -= weight_of(product, units);
                self.spaces.occupy(block.origin, far_corner(&block), self.smallest);
                wanted = if step.pinned.is_some() { 0 } else { wanted - units };
            }
            if step.pinned.is_none() && self.left[step.line] > 0 && !go_on(step.line, self.left[step.line]) {
                break;
            }
        }
        false
    }

    fn best_block(&self, step: &Step, orientations: &[Sides], wanted: u64) -> Option<Block> {
        let mut best = None;
        let mut best_score = [f64::INFINITY; 3];
        let sorted = longest_first(orientations[0]);
        for space in self.spaces.holding(sorted) {
            if matches!(step.rule.aim, Aim::Low)
                && (space.low[step.rule.axes[2]] + sorted[2]) as f64 > best_score[0]
            {
                continue;
            }
            let size = space.size();
            for &unit in orientations.iter().filter(|&&unit| within(unit, size)) {
                let counts =
                    if wanted == 1 { [1; 3] } else { grow(grid(size, unit), wanted, step.rule.axes) };
                let block = Block { item: step.line, origin: space.low, unit, counts };
                let score = score(step.rule, &block, space, wanted);
                if score < best_score {
                    (best, best_score) = (Some(block), score);
                }
            }
        }
        best
    }
}

/// The counts of a full grid of at most `wanted` units.
fn grow(mut counts: [u64; 3], mut wanted: u64, axes: [usize; 3]) -> [u64; 3] {
    for axis in axes {
        if counts[axis] >= wanted {
            (counts[axis], wanted) = (wanted, 1);
        } else {
            wanted /= counts[axis];
        }
    }
    counts
}

/// Lower is better; later entries break ties.
fn score(rule: Rule, block: &Block, space: &FreeSpace, wanted: u64) -> [f64; 3] {
    let [first, second, last] = rule.axes;
    let end = far_corner(block);
    match rule.aim {
        Aim::Low => {
            // Count the layers that all the wanted units would take, or small blocks would always win.
            let layers =
                if wanted == 1 { 1 } else { wanted.div_ceil(block.counts[first] * block.counts[second]) };
            let top = block.origin[last] as f64 + layers as f64 * block.unit[last] as f64;
            [top, end[second] as f64, end[first] as f64]
        }
        Aim::Snug => {
            let [_, wider, narrowest] = longest_first([0, 1, 2].map(|axis| space.high[axis] - end[axis]));
            [(narrowest as f64 + wider as f64) / block.units() as f64, narrowest as f64, end[last] as f64]
        }
        Aim::Tiling => {
            let size = space.size();
            let tiled = bulk([0, 1, 2].map(|axis| size[axis] - size[axis] % block.unit[axis]));
            [-tiled / bulk(size), end[last] as f64, end[second] as f64]
        }
    }
}
