//! Finds the orders whose plans a changed carton may alter, and what that does to the parcel counts.

use super::lanes::{Column, Kernel, Lanes, WIDTH};
use super::plans::{Choice, Offer, Plans, Terms, Unit};
use super::table::Table;

/// Work in about nanoseconds of one core, so that a budget means the same on any machine.
const WORK_PER_PRODUCT: u64 = 40;
const WORK_PER_PAIR: u64 = 3;
const WORK_PER_SLOT: u64 = 3;
const FREIGHT_FACTOR: u64 = 2;

/// One carton of the suite.
#[derive(Clone)]
pub struct Slot {
    pub terms: Terms,
    pub loads: Vec<Column>,
}

/// The slot that differs from the recorded plans.
#[derive(Clone, Copy)]
pub struct Change<'a> {
    pub slot: usize,
    pub before: &'a Slot,
}

/// The buffers that a recount fills.
#[derive(Default)]
pub struct Ledger {
    /// The change in each slot's parcels, then in the orders outside the suite.
    pub parcels: Vec<Column>,
    pub extra: Column,
    /// New plans, by their index in the table's rows.
    pub plans: Vec<(usize, Plans)>,
    pub work: u64,
    offers: Vec<Offer>,
    /// Blocks, each with the lanes to look at again.
    affected: Vec<(usize, u16)>,
}

pub struct Recount<'a> {
    pub table: &'a Table,
    pub slots: &'a [Slot],
    pub by_rank: &'a [usize],
    pub plans: &'a [Plans],
    /// None to count everything from nothing.
    pub change: Option<Change<'a>>,
    pub ledger: &'a mut Ledger,
}

impl Kernel for Recount<'_> {
    #[inline(always)]
    fn run<V: Lanes>(mut self) {
        let ledger = &mut *self.ledger;
        ledger.parcels.clear();
        ledger.parcels.resize(self.slots.len() + 1, Column::default());
        ledger.extra = Column::default();
        ledger.plans.clear();
        ledger.offers.resize(self.slots.len() + 1, Offer::default());
        self.find_affected::<V>();
        if self.table.has_extras() { self.replan::<V, true>() } else { self.replan::<V, false>() }
    }
}

impl Recount<'_> {
    #[inline(always)]
    fn find_affected<V: Lanes>(&mut self) {
        let affected = &mut self.ledger.affected;
        affected.clear();
        let Some(Change { slot, before }) = self.change else {
            affected.extend((0..self.table.blocks()).map(|block| (block, u16::MAX)));
            return;
        };
        let now = &self.slots[slot];
        let repriced = now.terms != before.terms;
        // A carton matters to a product only where it holds more than all that rank lower.
        let lowest_rank = now.terms.rank.min(before.terms.rank);
        let rivals = &self.by_rank[..self.by_rank.partition_point(|&other| self.slots[other].terms.rank < lowest_rank)];
        // Singles with freight try every carton.
        let pruned_blocks = if self.table.charges.is_some() { self.table.split_blocks() } else { usize::MAX };
        for (block, (new, old)) in now.loads.iter().zip(&before.loads).enumerate() {
            let (new, old) = (V::load(new), V::load(old));
            let changed = if repriced { u16::MAX } else { !V::bits(new.eq(old)) };
            if changed != 0 {
                let mut rival = V::splat(0.0);
                for &other in if block < pruned_blocks { rivals } else { &[] } {
                    rival = rival.max(V::load(&self.slots[other].loads[block]));
                }
                let lanes = changed & V::bits(rival.lt(new.max(old)));
                if lanes != 0 {
                    affected.push((block, lanes));
                }
            }
        }
    }

    #[inline(always)]
    fn replan<V: Lanes, const EXTRAS: bool>(&mut self) {
        for index in 0..self.ledger.affected.len() {
            let (block, mut lanes) = self.ledger.affected[index];
            if block >= self.table.split_blocks() {
                self.replan_singles::<V, EXTRAS>(block);
                continue;
            }
            while lanes != 0 {
                self.replan_product::<V, EXTRAS>(block, lanes.trailing_zeros() as usize % WIDTH);
                lanes &= lanes - 1;
            }
        }
    }

    #[inline(always)]
    fn replan_singles<V: Lanes, const EXTRAS: bool>(&mut self, block: usize) {
        let (table, outside) = (self.table, self.slots.len() as f32);
        let facts = &table.facts[block];
        let unit = Unit { weight_steps: V::load(&facts.weight_steps), fill_credit: V::load(&facts.fill_credit) };
        let mut choice = Choice::<V>::outside(outside);
        for &index in self.by_rank.iter().rev() {
            let slot = &self.slots[index];
            choice.offer_single::<EXTRAS>(table, (index as f32, &slot.terms), V::load(&slot.loads[block]), unit);
        }
        if EXTRAS {
            choice = choice.or_custom(table, outside, V::splat(1.0), unit);
        }
        self.ledger.work += self.slots.len() as u64 * WORK_PER_SLOT;
        self.record::<V, EXTRAS>(table.rows.len() - (table.blocks() - block), &choice);
    }

    #[inline(always)]
    fn replan_product<V: Lanes, const EXTRAS: bool>(&mut self, block: usize, lane: usize) {
        let table = self.table;
        let product = block * WIDTH + lane;
        let rows = table.row_starts[product]..table.row_starts[product + 1];
        if !EXTRAS && self.lost_only_unused_room::<V>(block, lane, rows.clone()) {
            return;
        }
        let offers = &mut self.ledger.offers[..];
        let (mut count, mut most) = (0, 0.0);
        for &index in self.by_rank {
            let slot = &self.slots[index];
            let load = slot.loads[block].0[lane];
            // Written whether it is kept or not: a branch here would be mispredicted half the time.
            offers[count] = Offer { slot: index as f32, load, per_load: 0.0, terms: slot.terms };
            count += usize::from(load > most);
            most = if load > most { load } else { most };
        }
        for offer in &mut offers[..count] {
            offer.per_load = 1.0 / offer.load;
        }
        let facts = &table.facts[block];
        let unit =
            Unit { weight_steps: V::splat(facts.weight_steps.0[lane]), fill_credit: V::splat(facts.fill_credit.0[lane]) };
        let pair_work = if table.charges.is_some() { WORK_PER_PAIR * FREIGHT_FACTOR } else { WORK_PER_PAIR };
        self.ledger.work += WORK_PER_PRODUCT + (rows.len() * count * count) as u64 * pair_work;
        for row in rows {
            let offers = &self.ledger.offers[..count];
            let choice = Choice::among::<EXTRAS>(table, offers, self.slots.len() as f32, &table.rows[row], unit);
            self.record::<V, EXTRAS>(row, &choice);
        }
    }

    /// Whether the changed carton only got worse for a product that never used it.
    #[inline(always)]
    fn lost_only_unused_room<V: Lanes>(&self, block: usize, lane: usize, rows: std::ops::Range<usize>) -> bool {
        let Some(Change { slot, before }) = self.change else { return false };
        let now = &self.slots[slot];
        if now.loads[block].0[lane] > before.loads[block].0[lane] || now.terms.rank < before.terms.rank {
            return false;
        }
        let slot = V::splat(slot as f32);
        let mut users = 0;
        for plans in &self.plans[rows] {
            users |= V::bits(V::load(&plans.main).eq(slot)) | V::bits(V::load(&plans.last).eq(slot));
        }
        users == 0
    }

    #[inline(always)]
    fn record<V: Lanes, const EXTRAS: bool>(&mut self, row: usize, new: &Choice<V>) {
        let ledger = &mut *self.ledger;
        let orders = V::load(&self.table.rows[row].orders);
        let new_full = new.full * orders;
        if self.change.is_some() {
            let old = &self.plans[row];
            let (main, full, last) = (V::load(&old.main), V::load(&old.full), V::load(&old.last));
            let mut same = V::bits(main.eq(new.main)) & V::bits(full.eq(new.full)) & V::bits(last.eq(new.last));
            if EXTRAS {
                same &= V::bits(V::load(&old.extra).eq(new.extra));
                ledger.extra = (V::load(&ledger.extra) + (new.extra - V::load(&old.extra)) * orders).store();
            }
            if same == u16::MAX {
                return;
            }
            let (mut slot, full) = (V::splat(0.0), full * orders);
            for parcels in &mut ledger.parcels {
                let with_new = plus_where(plus_where(V::load(parcels), new.main.eq(slot), new_full), new.last.eq(slot), orders);
                *parcels = minus_where(minus_where(with_new, main.eq(slot), full), last.eq(slot), orders).store();
                slot = slot + V::splat(1.0);
            }
        } else {
            let mut slot = V::splat(0.0);
            for parcels in &mut ledger.parcels {
                *parcels = plus_where(plus_where(V::load(parcels), new.main.eq(slot), new_full), new.last.eq(slot), orders).store();
                slot = slot + V::splat(1.0);
            }
            if EXTRAS {
                ledger.extra = (V::load(&ledger.extra) + new.extra * orders).store();
            }
        }
        ledger.work += ledger.parcels.len() as u64 * WORK_PER_SLOT;
        ledger.plans.push((row, new.store()));
    }
}

#[inline(always)]
fn plus_where<V: Lanes>(sum: V, mask: V::Mask, term: V) -> V {
    V::select(mask, sum + term, sum)
}

#[inline(always)]
fn minus_where<V: Lanes>(sum: V, mask: V::Mask, term: V) -> V {
    V::select(mask, sum - term, sum)
}
