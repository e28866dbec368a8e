//! The cartons that the search tries next: near a given one, or made for an order.

use rand::RngExt;

use crate::estimate::groups::OrderGroup;
use crate::geometry::loading::weight_cap;
use crate::model::Loading;
use crate::model::product::Product;
use crate::model::units::{Length, longest_first, turns};
use crate::search::Random;

use super::{AllowedCartons, Origin, Pick, holds};

/// The share of moves that change one side alone.
const ONE_SIDED: f64 = 0.75;

impl AllowedCartons<'_> {
    /// Learns which sides are worth trying for these goods.
    pub fn adapt_to(&mut self, goods: &[OrderGroup]) {
        const MOST_IN_A_ROW: u32 = 40;
        let longest = longest_first(self.sizes.max)[0];
        let dense = self.model.rules.loading == Loading::Dense;
        let mut lengths: Vec<Length> = Vec::new();
        for goods in goods {
            let sides = goods.unit.sides;
            lengths.extend(goods.shares.iter().flat_map(|share| share.outline.sides));
            let in_a_row =
                if goods.shares.is_empty() { goods.largest_quantity().min(MOST_IN_A_ROW) } else { 1 };
            for (axis, side) in sides.into_iter().enumerate() {
                let rows =
                    (1..=Length::from(in_a_row)).map(|count| count * side).take_while(|&row| row <= longest);
                let beside = [0, sides[(axis + 1) % 3], sides[(axis + 2) % 3]];
                let beside = &beside[..if dense && in_a_row > 1 { 3 } else { 1 }];
                lengths.extend(rows.flat_map(|row| beside.iter().map(move |other| row + other)));
                if goods.largest_quantity() > in_a_row && goods.shares.is_empty() {
                    lengths.extend(
                        (0..longest / side)
                            .step_by((longest / side / 512).max(1) as usize)
                            .map(|n| longest / side * side - n * side),
                    );
                }
            }
        }
        lengths.sort_unstable();
        lengths.dedup();
        self.breakpoints = lengths
            .iter()
            .map(|length| self.sizes.round_up(self.model.rules.walls.around(*length)))
            .collect();
        self.breakpoints.retain(|&side| side <= longest);
        self.breakpoints.dedup();
        self.keeps_height = goods.iter().any(|goods| goods.unit.upright);
    }

    /// Work that one proposal takes, in about nanoseconds.
    pub fn work_per_move(&self) -> u64 {
        300 + 4 * self.catalog.as_ref().map_or(0, Vec::len) as u64
    }

    /// A carton close to `pick`: each moved side changes by up to `reach` times its length.
    pub fn nearby(&self, pick: &Pick, reach: f64, random: &mut Random) -> Option<Pick> {
        let mut sides = pick.carton.sides;
        if let Some(catalog) = &self.catalog {
            if random.random_bool(0.1) {
                return catalog.get(random.random_range(0..catalog.len().max(1))).map(|stock| stock.pick);
            }
            let scatter = 0.3 * random.random::<f64>();
            let target =
                sides.map(|side| (side as f64 * (1.0 + random.random_range(-scatter..=scatter))) as Length);
            return self.nearest_other(target, pick.origin);
        }
        if self.keeps_height && random.random_bool(0.04) {
            return self.nearest(turns(sides)[random.random_range(2..6)]);
        }
        let first = random.random_range(0..3);
        let moved = if random.random_bool(ONE_SIDED) { 1 } else { random.random_range(2..=3) };
        for axis in (first..first + moved).map(|axis| axis % 3) {
            let share = random.random_range(-1.0..1.0_f64);
            sides[axis] = self.shifted(sides[axis], share * share.abs() * reach);
        }
        self.nearest(sides)
    }

    /// The first breakpoint past `side * (1 + share)`, seen from `side`.
    fn shifted(&self, side: Length, share: f64) -> Length {
        let target = side + (side as f64 * share) as Length;
        let index = if share > 0.0 {
            self.breakpoints.partition_point(|&point| point <= target)
        } else {
            self.breakpoints.partition_point(|&point| point < target).saturating_sub(1)
        };
        self.breakpoints.get(index).or(self.breakpoints.last()).copied().unwrap_or(side)
    }

    /// The designed cartons that differ from `pick` by one turn, or one breakpoint on one side.
    pub fn adjacent(&self, pick: &Pick) -> Vec<Pick> {
        if pick.origin != Origin::Designed {
            return Vec::new();
        }
        let stepped = [-1e-9, 1e-9].into_iter().flat_map(|share| {
            (0..3).map(move |axis| {
                let mut sides = pick.carton.sides;
                sides[axis] = self.shifted(sides[axis], share);
                sides
            })
        });
        let turned = turns(pick.carton.sides).into_iter().filter(|_| self.keeps_height);
        stepped.chain(turned).filter_map(|sides| self.nearest(sides)).filter(|other| other != pick).collect()
    }

    /// A carton made for some or all of one order.
    pub fn made_for(&self, goods: &OrderGroup, units: u32, random: &mut Random) -> Option<Pick> {
        if !goods.shares.is_empty() {
            return self.holding(&goods.shares[random.random_range(0..goods.shares.len())].outline);
        }
        let largest = self.designed_room().unwrap_or_else(|| self.largest_room());
        let wanted =
            u64::from(units).div_ceil(random.random_range(1..=2)).min(weight_cap(&goods.unit, &largest));
        let mut counts = [1_u64; 3];
        let block = |counts: [u64; 3]| {
            let sides = [0, 1, 2].map(|axis| goods.unit.sides[axis] * counts[axis] as Length);
            Product::new(sides, goods.unit.weight, goods.unit.upright)
        };
        let mut refusals = random.random_range(1..6);
        while counts.iter().product::<u64>() < wanted && refusals > 0 {
            // Growing the shortest side most often leads to compact blocks.
            let extent = |axis: usize| goods.unit.sides[axis] * counts[axis] as Length;
            let axis =
                [(); 2].map(|()| random.random_range(0..3)).into_iter().min_by_key(|&axis| extent(axis))?;
            let mut grown = counts;
            grown[axis] += 1 + counts[axis] / 8;
            if holds(&largest, &block(grown)) { counts = grown } else { refusals -= 1 }
        }
        self.holding(&block(counts)).or_else(|| self.holding(&goods.unit))
    }
}
