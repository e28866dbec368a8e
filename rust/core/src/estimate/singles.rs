//! Orders of one unit, which a fit test settles.

use crate::budget::work::estimate as work;
use crate::model::product::Product;
use crate::model::{Model, Split};

use super::Counts;
use super::choices::{Choice, Choices};
use super::contents::{Boxed, ContentsTable};
use super::freight::WeightGrid;
use super::groups::OrderGroup;
use crate::lanes::{Floats, Kernel, Lanes, NEVER, Simd, WIDTH, floats};

const SLOTS_AT_ONCE: usize = 5;

pub struct Singles {
    pub table: ContentsTable,
    units: Vec<Product>,
    orders: Vec<Floats>,
}

impl Singles {
    pub fn new(mut groups: Vec<&OrderGroup>, model: &Model, grid: Option<WeightGrid>) -> Self {
        gather_alike(&mut groups);
        let boxed = groups.iter().map(|group| Boxed {
            boxes: std::slice::from_ref(&group.unit.sides),
            weight: group.unit.weight,
            filling_m3: 0.0,
            upright: group.unit.upright,
            give: None,
            without_carton: group.without_cartons(model, 1, &group.bag_prices(model)),
        });
        Self {
            table: ContentsTable::new(&boxed.collect::<Vec<_>>(), grid, model.rules.split == Split::Greedy),
            units: groups.iter().map(|group| group.unit).collect(),
            orders: groups.chunks(WIDTH).map(|block| floats(block, 0.0, |group| group.rows[0].1)).collect(),
        }
    }

    /// Adds to `counts` all of these orders, or what the prepared trial changes in them.
    pub fn count(&self, simd: Simd, choices: &mut Choices, is_trial: bool, counts: &mut Counts) {
        let blocks = if is_trial { choices.trial.len() } else { self.orders.len() };
        if blocks > 0 {
            choices.work += work::SLOT_COUNT * ((2 + blocks) * (2 + counts.parcels.len())) as u64;
            simd.run(Count { orders: &self.orders, choices, is_trial, counts });
        }
    }

    pub fn skipped<'a>(&'a self, choices: &'a Choices) -> impl Iterator<Item = Product> + 'a {
        let is_skipped = |index: usize| choices.best[index / WIDTH].extra.0[index % WIDTH] >= NEVER;
        self.units.iter().enumerate().filter(move |&(index, _)| is_skipped(index)).map(|(_, &unit)| unit)
    }
}

struct Count<'a> {
    orders: &'a [Floats],
    choices: &'a Choices,
    is_trial: bool,
    counts: &'a mut Counts,
}

impl Kernel for Count<'_> {
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self { orders, choices, is_trial, counts } = self;
        let zero = V::splat(0.0);
        // Slots are taken a few at a time, so that their sums stay in registers.
        for (run, parcels) in counts.parcels.chunks_mut(SLOTS_AT_ONCE).enumerate() {
            let mut sums = SlotSums { first: (run * SLOTS_AT_ONCE) as f32, parcels: [zero; SLOTS_AT_ONCE] };
            if is_trial {
                for (block, _, new) in &choices.trial {
                    sums.add(new, V::load(&orders[*block]));
                    sums.add(&choices.best[*block], zero - V::load(&orders[*block]));
                }
            } else {
                for (choice, orders) in choices.best.iter().zip(orders) {
                    sums.add(choice, V::load(orders));
                }
            }
            for (parcels, sum) in parcels.iter_mut().zip(sums.parcels) {
                *parcels += f64::from(sum.sum());
            }
        }
        if is_trial {
            for (block, _, new) in &choices.trial {
                let (new, old) = (extras::<V>(new), extras::<V>(&choices.best[*block]));
                pay(counts, V::load(&orders[*block]), (new.0 - old.0, new.1 - old.1));
            }
        } else {
            for (choice, orders) in choices.best.iter().zip(orders) {
                pay(counts, V::load(orders), extras::<V>(choice));
            }
        }
    }
}

struct SlotSums<V> {
    first: f32,
    parcels: [V; SLOTS_AT_ONCE],
}

impl<V: Lanes> SlotSums<V> {
    #[inline(always)]
    fn add(&mut self, choice: &Choice, orders: V) {
        let mut slot = V::load(&choice.slot) - V::splat(self.first);
        for parcels in &mut self.parcels {
            *parcels = *parcels + orders.only_where(slot.eq(V::splat(0.0)));
            slot = slot - V::splat(1.0);
        }
    }
}

/// The extra that each lane pays, and 1 where it is skipped instead.
#[inline(always)]
fn extras<V: Lanes>(choice: &Choice) -> (V, V) {
    let (extra, one) = (V::load(&choice.extra), V::splat(1.0));
    let ships = extra.lt(V::splat(NEVER));
    (extra.only_where(ships), one - one.only_where(ships))
}

#[inline(always)]
fn pay<V: Lanes>(counts: &mut Counts, orders: V, (extra, skipped): (V, V)) {
    if V::bits((extra * extra + skipped * skipped).eq(V::splat(0.0))) != u16::MAX {
        counts.extra += f64::from((orders * extra).sum());
        counts.skipped += f64::from((orders * skipped).sum());
    }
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
