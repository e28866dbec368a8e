//! The cartons that the search tries next: near a given one, or made for an order.
//!
//! A side is worth having only where something starts to fit. Those are the *critical sides*, which cutting and packing
//! call raster points, and every move ends on them.

use rand::RngExt;
use rustc_hash::FxHashSet;

use crate::budget::{Work, work};
use crate::estimate::groups::OrderGroup;
use crate::model::product::Product;
use crate::model::units::{Length, longest_first, turns};
use crate::model::{Carton, Loading};
use crate::search::Random;

use super::{AllowedCartons, Pick, distance};

/// Sides are tried at each row of up to this many units, and at no more than so many longer rows.
const MOST_IN_A_ROW: u32 = 40;
const MOST_LONG_ROWS: Length = 512;

pub struct Moves<'a> {
    allowed: &'a AllowedCartons<'a>,
    /// The sides at which something starts to fit, in order.
    critical_sides: Vec<Length>,
    /// The cartons in which baskets have been packed. Only there does the estimate know them well.
    taught: &'a [Carton],
}

impl AllowedCartons<'_> {
    /// Learns which sides are worth trying for these groups, and whether the height matters to any unit.
    pub fn adapt_to(&mut self, groups: &[OrderGroup], basket_units: impl Iterator<Item = Product>) {
        let longest = longest_first(self.sizes.max)[0];
        let dense = self.model.rules.loading == Loading::Dense;
        let mut lengths: Vec<Length> = Vec::new();
        for group in groups {
            let (sides, in_a_row) = (group.unit.sides, group.largest_quantity().min(MOST_IN_A_ROW));
            for (axis, side) in sides.into_iter().enumerate() {
                let rows =
                    (1..=Length::from(in_a_row)).map(|count| count * side).take_while(|&row| row <= longest);
                let beside = [0, sides[(axis + 1) % 3], sides[(axis + 2) % 3]];
                let beside = &beside[..if dense && in_a_row > 1 { 3 } else { 1 }];
                lengths.extend(rows.flat_map(|row| beside.iter().map(move |other| row + other)));
                if group.largest_quantity() > in_a_row {
                    let fewer =
                        (0..longest / side).step_by((longest / side / MOST_LONG_ROWS).max(1) as usize);
                    lengths.extend(fewer.map(|fewer| (longest / side - fewer) * side));
                }
            }
        }
        self.critical_sides = self.sides_around(lengths.into_iter(), &[]);
        self.keeps_height = self.designs_scores()
            || groups.iter().map(|group| group.unit).chain(basket_units).any(|unit| unit.minds_height());
    }

    fn side_around(&self, length: Length) -> Length {
        self.sizes.round_up(self.model.rules.walls.around(length))
    }

    /// The allowed sides that just hold these lengths, and the known ones, in order.
    fn sides_around(&self, lengths: impl Iterator<Item = Length>, known: &[Length]) -> Vec<Length> {
        let longest = longest_first(self.sizes.max)[0];
        let distinct: FxHashSet<Length> = lengths.collect();
        let sides = distinct.into_iter().map(|length| self.side_around(length));
        let mut sides: Vec<Length> =
            sides.filter(|&side| side <= longest).chain(known.iter().copied()).collect();
        sides.sort_unstable();
        sides.dedup();
        sides
    }

    pub fn work_per_move(&self) -> Work {
        work::search::proposal(self.catalog.as_ref().map_or(0, Vec::len))
    }
}

impl<'a> Moves<'a> {
    /// Beside the sides that matter to orders of one product, it tries those that just hold these lengths.
    pub fn new(
        allowed: &'a AllowedCartons<'a>,
        lengths: impl Iterator<Item = Length>,
        taught: &'a [Carton],
    ) -> Self {
        Self { allowed, taught, critical_sides: allowed.sides_around(lengths, &allowed.critical_sides) }
    }

    /// A carton close to `pick`: each moved side changes by up to `reach` times its length.
    pub fn nearby(&self, pick: &Pick, reach: f64, random: &mut Random) -> Option<Pick> {
        let (parameters, mut sides) = (self.allowed.parameters, pick.carton.sides);
        if let Some(catalog) = &self.allowed.catalog {
            if random.random_bool(parameters.catalog_jump_rate) {
                return catalog.get(random.random_range(0..catalog.len().max(1))).map(|stock| stock.pick);
            }
            let scatter = parameters.catalog_reach * random.random::<f64>();
            let target =
                sides.map(|side| (side as f64 * (1.0 + random.random_range(-scatter..=scatter))) as Length);
            return self.allowed.nearest_other(target, pick.origin);
        }
        if self.allowed.designs_scores() && random.random_bool(parameters.score_rate) {
            return Some(self.with_a_score_moved(pick, reach, random));
        }
        if !self.taught.is_empty() && random.random_bool(parameters.taught_rate) {
            let draws =
                (0..parameters.taught_draws).map(|_| &self.taught[random.random_range(0..self.taught.len())]);
            let draws = draws.map(|other| (distance(other.sides, sides), other));
            let (_, likest) = draws.min_by(|a, b| a.0.total_cmp(&b.0))?;
            return self.allowed.resized(likest, likest.sides);
        }
        if self.allowed.keeps_height && random.random_bool(parameters.turn_rate) {
            let turned = self.allowed.nearest(turns(sides)[random.random_range(2..6)])?;
            let stretch = turned.carton.sides[2] as f64 / sides[2] as f64;
            let scores = pick.carton.scores.iter().map(|&depth| (depth as f64 * stretch) as Length);
            return Some(self.allowed.scored(turned, scores));
        }
        let first = random.random_range(0..3);
        let moved =
            if random.random_bool(parameters.one_sided_rate) { 1 } else { random.random_range(2..=3) };
        for axis in (first..first + moved).map(|axis| axis % 3) {
            let share = random.random_range(-1.0..1.0_f64);
            sides[axis] = shifted(&self.critical_sides, sides[axis], share * share.abs() * reach);
        }
        self.allowed.resized(&pick.carton, sides)
    }

    /// A score moves as a side does. Now and then, or if the carton has one to spare, it goes anywhere.
    fn with_a_score_moved(&self, pick: &Pick, reach: f64, random: &mut Random) -> Pick {
        let (scores, parameters) = (pick.carton.scores, self.allowed.parameters);
        let moved = random.random_range(0..self.allowed.model.rules.most_scores);
        let depth = match scores.get(moved).filter(|_| !random.random_bool(parameters.score_jump_rate)) {
            Some(&depth) => {
                let share = random.random_range(-1.0..1.0_f64);
                shifted(
                    &self.critical_sides,
                    depth,
                    share * share.abs() * reach * parameters.score_reach_factor,
                )
            }
            None => self.any_depth(pick, random),
        };
        let others = scores.iter().enumerate().filter(|&(place, _)| place != moved).map(|(_, &other)| other);
        self.allowed.scored(*pick, others.chain([depth]))
    }

    fn any_depth(&self, pick: &Pick, random: &mut Random) -> Length {
        shifted(&self.critical_sides, pick.carton.sides[2], -random.random_range(0.1..0.9))
    }

    /// A fresh carton that is to be scored stands on any of its faces, and gets scores at random.
    pub fn freshly_scored(&self, pick: Pick, random: &mut Random) -> Pick {
        if !self.allowed.designs_scores() {
            return pick;
        }
        let turned = self.allowed.sizes.covering(turns(pick.carton.sides)[random.random_range(0..6)], true);
        let pick = turned.map_or(pick, Pick::designed);
        let depths = (0..self.allowed.model.rules.most_scores).map(|_| self.any_depth(&pick, random));
        self.allowed.scored(pick, depths)
    }

    /// A carton made for some or all of one order.
    pub fn made_for(&self, unit: &Product, units: u32, random: &mut Random) -> Option<Pick> {
        let largest = self.allowed.designed_room().unwrap_or_else(|| self.allowed.largest_room());
        let wanted = u64::from(units).div_ceil(random.random_range(1..=2)).min(largest.most_units(unit));
        let mut counts = [1_u64; 3];
        let block = |counts: [u64; 3]| {
            let sides = [0, 1, 2].map(|axis| unit.sides[axis] * counts[axis] as Length);
            Product::new(sides, unit.weight, unit.upright)
        };
        let mut refusals = random.random_range(1..6);
        while counts.iter().product::<u64>() < wanted && refusals > 0 {
            // Growing the shortest side most often leads to compact blocks.
            let extent = |axis: usize| unit.sides[axis] * counts[axis] as Length;
            let axis =
                [(); 2].map(|()| random.random_range(0..3)).into_iter().min_by_key(|&axis| extent(axis))?;
            let mut grown = counts;
            grown[axis] += 1 + counts[axis] / 8;
            if largest.holds_one(&block(grown)) { counts = grown } else { refusals -= 1 }
        }
        self.allowed.holding(&block(counts)).or_else(|| self.allowed.holding(unit))
    }
}

/// The first critical side past `side * (1 + share)`, seen from `side`.
fn shifted(critical_sides: &[Length], side: Length, share: f64) -> Length {
    let target = side + (side as f64 * share) as Length;
    let index = if share > 0.0 {
        critical_sides.partition_point(|&point| point <= target)
    } else {
        critical_sides.partition_point(|&point| point < target).saturating_sub(1)
    };
    critical_sides.get(index).or(critical_sides.last()).copied().unwrap_or(side)
}
