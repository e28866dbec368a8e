//! Orders of one unit, which a fit test settles.

use crate::model::product::Product;
use crate::model::{Model, Split};

use super::Counts;
use super::choices::{Choice, Choices};
use super::contents::{Boxed, ContentsTable};
use super::freight::WeightGrid;
use super::groups::OrderGroup;
use super::lanes::{NEVER, WIDTH, each_bit};
use super::slot::NO_SLOT;

const WORK_PER_UNIT: u64 = 4;

pub struct Singles {
    pub table: ContentsTable,
    units: Vec<Product>,
    orders: Vec<f64>,
}

impl Singles {
    pub fn new(mut groups: Vec<&OrderGroup>, model: &Model, grid: Option<WeightGrid>) -> Self {
        gather_alike(&mut groups);
        let boxed = groups.iter().map(|group| Boxed {
            boxes: std::slice::from_ref(&group.unit.sides),
            weight: group.unit.weight,
            upright: group.unit.upright,
            without_carton: group.without_cartons(model, 1, &group.bag_prices(model)),
        });
        Self {
            table: ContentsTable::new(&boxed.collect::<Vec<_>>(), grid, model.rules.split == Split::Greedy),
            units: groups.iter().map(|group| group.unit).collect(),
            orders: groups.iter().map(|group| group.rows[0].1).collect(),
        }
    }

    pub fn count_all(&self, choices: &mut Choices, counts: &mut Counts) {
        for (index, &orders) in self.orders.iter().enumerate() {
            count(&choices.best[index / WIDTH], index % WIDTH, orders, counts);
        }
        choices.work += WORK_PER_UNIT * self.orders.len() as u64 / 2;
    }

    /// Adds what a prepared trial changes.
    pub fn count_trial(&self, choices: &mut Choices, counts: &mut Counts) {
        for (block, lanes, new) in &choices.trial {
            for (lane, &orders) in
                each_bit(*lanes).filter_map(|lane| Some((lane, self.orders.get(block * WIDTH + lane)?)))
            {
                count(&choices.best[*block], lane, -orders, counts);
                count(new, lane, orders, counts);
            }
            choices.work += WORK_PER_UNIT * u64::from(lanes.count_ones());
        }
    }

    pub fn skipped<'a>(&'a self, choices: &'a Choices) -> impl Iterator<Item = Product> + 'a {
        let is_skipped = |index: usize| choices.best[index / WIDTH].extra.0[index % WIDTH] >= NEVER;
        self.units.iter().enumerate().filter(move |&(index, _)| is_skipped(index)).map(|(_, &unit)| unit)
    }
}

#[inline(always)]
fn count(choice: &Choice, lane: usize, orders: f64, counts: &mut Counts) {
    let (slot, extra) = (choice.slot.0[lane], choice.extra.0[lane]);
    if slot != NO_SLOT {
        counts.parcels[slot as usize] += orders;
    }
    counts.pay(orders, extra.into());
}

/// Orders the groups as a k-d tree does, so that the sides within each block are close.
fn gather_alike(groups: &mut [&OrderGroup]) {
    if groups.len() <= WIDTH {
        return;
    }
    let spread = |axis: usize| {
        let sides = || groups.iter().map(|group| group.unit.sides[axis]);
        let (least, most) = (sides().min().unwrap_or(0), sides().max().unwrap_or(0));
        (most - least) as f64 / (most as f64).sqrt()
    };
    let spreads = [0, 1, 2].map(spread);
    let axis = (0..3).max_by(|&a, &b| spreads[a].total_cmp(&spreads[b])).unwrap_or(0);
    let half = groups.len().div_ceil(2 * WIDTH) * WIDTH;
    groups.select_nth_unstable_by_key(half, |group| (group.unit.sides[axis], group.unit));
    let (smaller, larger) = groups.split_at_mut(half);
    gather_alike(smaller);
    gather_alike(larger);
}
