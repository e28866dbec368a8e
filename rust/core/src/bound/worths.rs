//! The worth of each part of each order, and the steps that improve it.
//!
//! Any worths give a true bound, so nothing here needs to be exact. A part that the best cartons take
//! less than once between them is worth more than it was given, and one that they take more often less.

use std::ops::Range;

use rayon::prelude::*;

use crate::estimate::lanes::WIDTH;

use super::gain::Reckoner;
use super::meter::Meter;
use super::offer::CartonOffer;
use super::orders::{Orders, Row};
use super::valuation::Valuation;

const SECTIONS: usize = 32;
const FEWEST_ENTRIES_IN_A_SECTION: usize = 2000;
/// A part keeps this share of an even split, so that it can grow again.
const LEAST_SHARE: f32 = 0.01;
/// The parts' shares have further to go than a row's whole worth, and upset the gains less.
const SHAPE_PACE: f32 = 1.57;

/// An offer as the climb uses it: at one choosing price, and as a fraction of a carton.
pub struct ColumnChoice<'a> {
    pub offer: &'a CartonOffer<'a>,
    pub price: f64,
    pub weight: f32,
}

/// Whole shelves and baskets, which one thread works on.
pub struct Section {
    pub shelves: Range<usize>,
    pub baskets: Range<usize>,
    rows: Range<usize>,
    pub entries: Range<usize>,
}

/// Adam's running means of a slope and of its square.
#[derive(Clone, Copy, Default)]
struct Momentum(f32, f32);

impl Momentum {
    #[inline]
    fn direction(&mut self, slope: f32) -> f32 {
        // The tiny term keeps a slope that stays at 0 from sinking into slow subnormal numbers.
        *self =
            Self(self.0 + 0.2 * (slope + 1e-12 - self.0), self.1 + 0.05 * (slope * slope + 1e-12 - self.1));
        self.0 / (self.1.sqrt() + 0.05)
    }
}

pub struct Worths<'a> {
    orders: &'a Orders,
    /// Entry `r` of a row is the worth of its first `r` parts. It starts at 0 and never falls.
    pub table: Vec<f32>,
    /// A running mean of the table, in which the steps' swings cancel. Rounding cannot make it fall either.
    pub mean: Vec<f32>,
    /// A row's first is for its whole worth, and the others for each part's share of that.
    momenta: Vec<Momentum>,
    sections: Vec<Section>,
}

impl<'a> Worths<'a> {
    /// Spreads each row's first guess evenly over its parts.
    pub fn new(orders: &'a Orders, guesses: &[f64]) -> Self {
        let spread = |(row, &worth): (&Row, &f64)| {
            let parts = row.parts;
            (0..=parts).map(move |part| (worth * part as f64 / parts as f64) as f32)
        };
        let table: Vec<f32> = orders.rows.iter().zip(guesses).flat_map(spread).collect();
        Self {
            orders,
            momenta: vec![Momentum(0.0, 0.5); table.len()],
            mean: table.clone(),
            table,
            sections: sections(orders),
        }
    }

    /// How often the choices take each part, as differences along each row.
    pub fn taken(&self, values: &Valuation, choices: &[ColumnChoice], meter: &mut Meter) -> Vec<Vec<f32>> {
        let in_section = |section: &Section| {
            let (mut reckoner, mut taken) = (Reckoner::new(values), vec![0.0; section.entries.len()]);
            choices
                .iter()
                .take_while(|_| !meter.is_up())
                .for_each(|choice| reckoner.take(section, choice, &mut taken));
            (taken, reckoner.work)
        };
        let (taken, work): (Vec<_>, Vec<u64>) = self.sections.par_iter().map(in_section).unzip();
        meter.work += work.iter().sum::<u64>();
        taken
    }

    /// Changes each row's worth by up to about `pace`, as a share, and gives the new worths this `share` of the mean.
    pub fn step(&mut self, taken: Vec<Vec<f32>>, pace: f32, share: f32) {
        let rows = &self.orders.rows;
        let mut by_hand = vec![0.0; rows.len()];
        for order in &self.orders.by_hand {
            let worth: f32 = order.rows.iter().map(|&row| self.table[rows[row].entries().end - 1]).sum();
            let excess = (worth / (order.price as f32).max(f32::MIN_POSITIVE) - 1.0) / pace;
            order.rows.iter().for_each(|&row| by_hand[row] = (0.5 + 0.5 * excess).clamp(0.0, 1.0));
        }
        let (mut table, mut momenta, mut tasks) = (&mut self.table[..], &mut self.momenta[..], Vec::new());
        for (section, taken) in self.sections.iter().zip(taken) {
            let own = ..section.entries.len();
            tasks.extend(
                table.split_off_mut(own).zip(momenta.split_off_mut(own)).map(|own| (section, own, taken)),
            );
        }
        let shape_pace = SHAPE_PACE * libm::powf(pace, 0.6);
        tasks.into_par_iter().for_each(|(section, (table, momenta), mut taken)| {
            for index in section.rows.clone() {
                let start = rows[index].start - section.entries.start;
                let own = start..start + rows[index].parts + 1;
                taken[start] += by_hand[index];
                step_row(
                    &mut table[own.clone()],
                    &mut momenta[own.clone()],
                    &mut taken[own],
                    [pace, shape_pace],
                );
            }
        });
        self.mean
            .iter_mut()
            .zip(&self.table)
            .for_each(|(mean, worth)| *mean = (1.0 - share) * *mean + share * worth);
    }
}

fn step_row(worth: &mut [f32], momenta: &mut [Momentum], taken: &mut [f32], [pace, shape_pace]: [f32; 2]) {
    let parts = worth.len() - 1;
    let (total, mut slope, mut mean_slope) = (worth[parts], 1.0, 0.0);
    for part in 0..parts {
        slope -= taken[part];
        taken[part] = slope;
        mean_slope += slope * (worth[part + 1] - worth[part]) / total;
    }
    let wanted = (total * (1.0 + pace * momenta[0].direction(mean_slope))).clamp(1e-20, 1e20);
    let least = LEAST_SHARE * total / parts as f32;
    for part in 0..parts {
        let change = shape_pace * momenta[part + 1].direction(taken[part] - mean_slope);
        taken[part] = ((worth[part + 1] - worth[part]) * (1.0 + change.min(1.0))).max(least);
    }
    let scale = wanted / taken[..parts].iter().sum::<f32>();
    for part in 0..parts {
        worth[part + 1] = worth[part] + taken[part] * scale;
    }
}

fn sections(orders: &Orders) -> Vec<Section> {
    let size = (orders.entries() / SECTIONS).max(FEWEST_ENTRIES_IN_A_SECTION);
    let first_basket = orders.rows.len() - orders.baskets.len();
    let shelves = orders.goods.chunks(WIDTH).map(|shelf| (1, 0, shelf[shelf.len() - 1].rows.end));
    let baskets = (first_basket..orders.rows.len()).map(|row| (0, 1, row + 1));
    let mut sections = vec![Section { shelves: 0..0, baskets: 0..0, rows: 0..0, entries: 0..0 }];
    for (shelves, baskets, rows_end) in shelves.chain(baskets) {
        if let Some(last) = sections.last().filter(|last| last.entries.len() >= size) {
            let [shelves, baskets, rows, entries] =
                [&last.shelves, &last.baskets, &last.rows, &last.entries].map(|range| range.end..range.end);
            sections.push(Section { shelves, baskets, rows, entries });
        }
        let last = sections.last_mut().expect("there is a section");
        last.shelves.end += shelves;
        last.baskets.end += baskets;
        (last.rows.end, last.entries.end) = (rows_end, orders.rows[rows_end - 1].entries().end);
    }
    sections
}
