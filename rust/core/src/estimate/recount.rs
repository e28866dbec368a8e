//! Finds the orders whose plans a changed carton may alter, and what that does to the parcel counts.

use super::freight::Charges;
use super::lanes::{Column, Kernel, Lanes, WIDTH};
use super::plans::{Choice, Offer, Terms, Unit};
use super::table::Table;
use super::tallies::{Singles, Tallies};

/// Work in about nanoseconds of one core, so that a budget means the same on any machine.
const WORK_PER_RECALL: u64 = 14;
const WORK_PER_PRODUCT: u64 = 60;
const WORK_PER_OFFER: u64 = 12;
const WORK_PER_PAIR: u64 = 2;
const WORK_PER_PAIR_WITH_FREIGHT: u64 = 9;
const WORK_PER_SLOT: u64 = 5;

const LANE_NUMBERS: Column = Column([0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.]);

/// One carton of the suite.
#[derive(Clone)]
pub struct Slot {
    pub terms: Terms,
    pub charges: Charges,
    pub loads: Vec<Column>,
}

/// The slot that differs from the tallies.
#[derive(Clone, Copy)]
pub struct Change<'a> {
    pub slot: usize,
    pub before: &'a Slot,
}

pub struct Recount<'a> {
    pub table: &'a Table,
    pub slots: &'a [Slot],
    pub by_rank: &'a [usize],
    /// None to count everything, into empty tallies.
    pub change: Option<Change<'a>>,
    pub tallies: &'a mut Tallies,
}

impl Kernel for Recount<'_> {
    #[inline(always)]
    fn run<V: Lanes>(mut self) {
        let tallies = &mut *self.tallies;
        for column in tallies.change.iter_mut().chain(&mut tallies.change_in_singles) {
            *column = V::splat(0.0).store();
        }
        tallies.new_tallies.clear();
        tallies.new_singles.clear();
        self.find_affected::<V>();
        if self.table.has_extras() { self.replan::<V, true>() } else { self.replan::<V, false>() }
    }
}

impl Recount<'_> {
    #[inline(always)]
    fn find_affected<V: Lanes>(&mut self) {
        let affected = &mut self.tallies.affected;
        affected.clear();
        let Some(Change { slot, before }) = self.change else {
            affected.extend((0..self.table.blocks()).map(|block| (block, u16::MAX)));
            return;
        };
        let now = &self.slots[slot];
        let repriced = now.terms != before.terms || now.charges != before.charges;
        let rivals = self.tallies.memo.rivals::<V>(
            self.slots,
            slot,
            now.terms.rank.min(before.terms.rank),
            self.table,
        );
        affected.resize(rivals.len() + 1, (0, 0));
        let mut count = 0;
        for (block, ((new, old), rival)) in now.loads.iter().zip(&before.loads).zip(rivals).enumerate() {
            let (new, old) = (V::load(new), V::load(old));
            let changed = if repriced { u16::MAX } else { !V::bits(new.eq(old)) };
            let lanes = changed & V::bits(V::load(rival).lt(new.max(old)));
            affected[count] = (block, lanes);
            count += usize::from(lanes != 0);
        }
        affected.truncate(count);
    }

    #[inline(always)]
    fn replan<V: Lanes, const EXTRAS: bool>(&mut self) {
        for index in 0..self.tallies.affected.len() {
            let (block, mut lanes) = self.tallies.affected[index];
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
        let (table, tallies, unboxed) = (self.table, &mut *self.tallies, self.slots.len());
        let facts = &table.facts[block];
        let unit =
            Unit { weight_steps: V::load(&facts.weight_steps), fill_credit: V::load(&facts.fill_credit) };
        let mut new = Choice::<V>::unboxed(unboxed as f32);
        for &index in self.by_rank.iter().rev() {
            let slot = &self.slots[index];
            new.offer_single::<EXTRAS>(table, (index, slot), V::load(&slot.loads[block]), unit);
        }
        if EXTRAS {
            new = new.or_custom(table, unboxed as f32, V::splat(1.0), unit);
        }

        let index = block - table.split_blocks();
        let orders = V::load(&table.single_orders[index]);
        let (old_slot, old_extra) =
            (V::load(&tallies.singles[index].slot), V::load(&tallies.singles[index].extra));
        let (parcels, extra) = tallies.change_in_singles.split_at_mut(unboxed + 1);
        let mut slot = V::splat(0.0);
        for parcels in parcels {
            let more = orders.only_where(new.last.eq(slot)) - orders.only_where(old_slot.eq(slot));
            *parcels = (V::load(parcels) + more).store();
            slot = slot + V::splat(1.0);
        }
        if EXTRAS {
            extra[0] = (V::load(&extra[0]) + (new.extra - old_extra) * orders).store();
        }
        tallies.new_singles.push((index, Singles { slot: new.last.store(), extra: new.extra.store() }));
        tallies.work += unboxed as u64 * WORK_PER_SLOT;
    }

    #[inline(always)]
    fn replan_product<V: Lanes, const EXTRAS: bool>(&mut self, block: usize, lane: usize) {
        let product = block * WIDTH + lane;
        let first = product * self.tallies.width;
        self.tallies.work += WORK_PER_RECALL;
        let load = self.change.map(|change| self.slots[change.slot].loads[block].0[lane]);
        let place = match load.and_then(|load| self.tallies.memo.recall(product, load)) {
            Some(place) => place,
            None => {
                let place = self.tallies.memo.make_room(product, load, self.tallies.width);
                if !EXTRAS && self.lost_only_unused_room(block, lane) {
                    for column in 0..self.tallies.width {
                        self.tallies.memo.tallies[place + column] = self.tallies.by_group[first + column];
                    }
                } else {
                    self.tally::<V, EXTRAS>(block, lane, place);
                }
                place
            }
        };
        let tallies = &mut *self.tallies;
        for (column, change) in tallies.change.iter_mut().enumerate() {
            let more =
                V::load(&tallies.memo.tallies[place + column]) - V::load(&tallies.by_group[first + column]);
            *change = (V::load(change) + more).store();
        }
        tallies.new_tallies.push((product, place));
    }

    /// Whether the changed carton only got worse for a product that never used it.
    #[inline(always)]
    fn lost_only_unused_room(&self, block: usize, lane: usize) -> bool {
        let Some(Change { slot, before }) = self.change else { return false };
        let now = &self.slots[slot];
        let used =
            self.tallies.by_group[(block * WIDTH + lane) * self.tallies.width + slot / WIDTH].0[slot % WIDTH];
        used == 0.0
            && now.loads[block].0[lane] <= before.loads[block].0[lane]
            && now.terms.rank >= before.terms.rank
    }

    /// Plans all orders of one product, into the tally at `place` in the memo.
    #[inline(always)]
    fn tally<V: Lanes, const EXTRAS: bool>(&mut self, block: usize, lane: usize, place: usize) {
        let (table, tallies, unboxed) = (self.table, &mut *self.tallies, self.slots.len());
        // A carton that ranks higher than another and holds no more is never the better choice.
        let (mut count, mut most) = (0, 0.0);
        for &index in self.by_rank {
            let slot = &self.slots[index];
            let load = slot.loads[block].0[lane];
            // Written whether it is kept or not: a branch here would be mispredicted half the time.
            tallies.offers[count] =
                Offer { slot: index as i32 as f32, load, per_load: 1.0 / load, terms: slot.terms };
            count += usize::from(load > most);
            most = if load > most { load } else { most };
        }
        let offers = &tallies.offers[..count];
        let facts = &table.facts[block];
        let unit = Unit {
            weight_steps: V::splat(facts.weight_steps.0[lane]),
            fill_credit: V::splat(facts.fill_credit.0[lane]),
        };
        let product = block * WIDTH + lane;
        let all_rows = &table.rows[table.row_starts[product]..table.row_starts[product + 1]];
        let pair_work = if table.weight_grid.is_some() { WORK_PER_PAIR_WITH_FREIGHT } else { WORK_PER_PAIR };
        tallies.work +=
            WORK_PER_PRODUCT + (all_rows.len() * count) as u64 * (count as u64 * pair_work + WORK_PER_OFFER);

        let zero = V::splat(0.0);
        let (mut in_no_carton, mut extra) = (zero, zero);
        let parcels = &mut tallies.parcels[..count];
        for (index, rows) in all_rows.iter().enumerate() {
            let plan = Choice::among::<EXTRAS>(table, self.slots, offers, unboxed as f32, rows, unit);
            let orders = V::load(&rows.orders);
            let in_main = plan.full * orders;
            for (offer, parcels) in offers.iter().zip(&mut *parcels) {
                let slot = V::splat(offer.slot);
                let more = in_main.only_where(plan.main.eq(slot)) + orders.only_where(plan.last.eq(slot));
                *parcels = if index == 0 { more } else { V::load(parcels) + more }.store();
            }
            if EXTRAS || count == 0 {
                in_no_carton = in_no_carton + orders.only_where(plan.last.eq(V::splat(unboxed as f32)));
                extra = extra + plan.extra * orders;
            }
        }
        // Whole columns are written, since they are read whole at once.
        let mut entries = V::load(&LANE_NUMBERS);
        for column in &mut tallies.memo.tallies[place..place + tallies.width] {
            let mut tally = zero;
            for (offer, parcels) in offers.iter().zip(&*parcels) {
                tally = tally + sum_at(V::load(parcels), entries, offer.slot);
            }
            if EXTRAS || count == 0 {
                tally = tally
                    + sum_at(in_no_carton, entries, unboxed as f32)
                    + sum_at(extra, entries, unboxed as f32 + 1.0);
            }
            *column = tally.store();
            entries = entries + V::splat(WIDTH as f32);
        }
    }
}

/// The sum of all terms in the lane of one entry, and zero in the others.
#[inline(always)]
fn sum_at<V: Lanes>(terms: V, entries: V, entry: f32) -> V {
    V::splat(terms.sum()).only_where(entries.eq(V::splat(entry)))
}
