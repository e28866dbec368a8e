//! The contents of parcels, each known by boxes that hold it, laid out sixteen to a block.

use std::ops::Range;

use crate::model::units::{Length, Sides, Weight, cubic_metres, kilograms, millimetres};

use super::freight::WeightGrid;
use crate::lanes::{Floats, NEVER, WIDTH, floats};

/// It fits a room if one of its boxes does.
pub struct Boxed<'a> {
    pub boxes: &'a [Sides],
    pub weight: Weight,
    /// The volume that a fill limit must allow; zero where none binds it.
    pub filling_m3: f64,
    /// Whether its boxes must keep their height vertical.
    pub upright: bool,
    /// Its price in no carton at all; infinite if it needs one.
    pub without_carton: f64,
    /// With the sides below which no box of it can go.
    pub give: Option<(Give, Sides)>,
}

/// Lets a box change its shape: many units that fit one box will probably fit another of a little more volume.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Give {
    /// A side may be shorter by this share,
    pub share: f64,
    /// in a room with this share more volume.
    pub margin: f64,
}

impl Boxed<'_> {
    /// The least sides of a room for each box.
    fn least_sides(&self) -> impl Iterator<Item = Sides> {
        self.boxes.iter().map(|&sides| match self.give {
            Some((Give { share, .. }, least)) => [0, 1, 2].map(|axis| {
                ((sides[axis] as f64 * (1.0 - share)) as Length).max(least[axis]).min(sides[axis])
            }),
            None => sides,
        })
    }

    /// The least volume of a room for one box, where its sides do not see to that.
    fn least_litres(&self, row: usize) -> f64 {
        self.give
            .zip(self.boxes.get(row))
            .map_or(0.0, |((give, _), &sides)| 1000.0 * (1.0 + give.margin) * cubic_metres(sides))
    }
}

pub struct ContentsBlock {
    /// Its rows of [`ContentsTable::boxes`].
    pub boxes: Range<usize>,
    pub kg: Floats,
    pub weight_steps: Floats,
    pub upright: Floats,
    pub without_carton: Floats,
}

/// The extremes of sixteen blocks, by which a trial passes over most of them.
pub struct Extremes {
    pub least_mm: [Floats; 3],
    pub most_mm: [Floats; 3],
    pub least_litres: Floats,
    /// Of the boxes that give.
    pub most_litres: Floats,
}

#[derive(Default)]
pub struct ContentsTable {
    pub blocks: Vec<ContentsBlock>,
    pub boxes: Vec<[Floats; 3]>,
    /// For each row of `boxes`. It is empty if no box gives.
    pub litres: Vec<Floats>,
    /// For each block. It is empty if no fill limit binds.
    pub filling_m3: Vec<Floats>,
    pub extremes: Vec<Extremes>,
    pub any_upright: bool,
    /// Whether the smallest carton is taken, and not the cheapest.
    pub by_volume: bool,
}

impl ContentsTable {
    /// Trials are quickest where neighbours are alike.
    pub fn new(all: &[Boxed], grid: Option<WeightGrid>, by_volume: bool) -> Self {
        let mut table =
            Self { by_volume, any_upright: all.iter().any(|each| each.upright), ..Self::default() };
        let any_gives = all.iter().any(|each| each.give.is_some());
        let any_fills = all.iter().any(|each| each.filling_m3 > 0.0);
        for block in all.chunks(WIDTH) {
            table.filling_m3.extend(any_fills.then(|| floats(block, 0.0, |each| each.filling_m3)));
            let first = table.boxes.len();
            for row in 0..block.iter().map(|each| each.boxes.len()).max().unwrap_or(0) {
                let side = |each: &Boxed, axis: usize| {
                    each.least_sides().nth(row).map_or(f64::INFINITY, |sides| millimetres(sides[axis]))
                };
                table.boxes.push([0, 1, 2].map(|axis| floats(block, NEVER, |each| side(each, axis))));
                table.litres.extend(any_gives.then(|| floats(block, 0.0, |each| each.least_litres(row))));
            }
            table.blocks.push(ContentsBlock {
                boxes: first..table.boxes.len(),
                kg: floats(block, 0.0, |each| kilograms(each.weight)),
                weight_steps: floats(block, 0.0, |each| grid.map_or(0.0, |grid| grid.steps(each.weight))),
                upright: floats(block, 0.0, |each| each.upright.into()),
                // An empty lane is free, so that no carton ever competes for it.
                without_carton: floats(block, 0.0, |each| each.without_carton),
            });
        }
        for run in all.chunks(WIDTH * WIDTH) {
            let blocks: Vec<&[Boxed]> = run.chunks(WIDTH).collect();
            let extreme = |measure: &dyn Fn(Sides) -> f64, start: f64, pick: fn(f64, f64) -> f64| {
                floats(&blocks, NEVER, |block| {
                    block.iter().flat_map(Boxed::least_sides).map(measure).fold(start, pick)
                })
            };
            table.extremes.push(Extremes {
                least_mm: [0, 1, 2]
                    .map(|axis| extreme(&|sides| millimetres(sides[axis]), f64::INFINITY, f64::min)),
                most_mm: [0, 1, 2].map(|axis| extreme(&|sides| millimetres(sides[axis]), 0.0, f64::max)),
                most_litres: floats(&blocks, 0.0, |block| {
                    block
                        .iter()
                        .flat_map(|each| (0..each.boxes.len()).map(|row| each.least_litres(row)))
                        .fold(0.0, f64::max)
                }),
                least_litres: extreme(&|sides| 999.0 * cubic_metres(sides), f64::INFINITY, f64::min),
            });
        }
        table
    }
}
