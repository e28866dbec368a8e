//! The best slot for each of a table's contents, kept up to date while one slot changes.

use super::contents::ContentsTable;
use super::slot::{Change, NO_SLOT, Slot};
use crate::budget::work::estimate as work;
use crate::lanes::loads::RoomLanes;
use crate::lanes::{Floats, Kernel, Lanes, NEVER, Simd, WIDTH, each_bit};

/// For sixteen contents.
#[derive(Clone, Copy, Default)]
pub struct Choice {
    /// What the choice was made by: the price, or the volume where the smallest carton is taken.
    pub rank: Floats,
    pub slot: Floats,
    /// The part of the price that is no slot's choosing price. It is `NEVER` where the contents cannot ship.
    pub extra: Floats,
}

#[derive(Default)]
pub struct Choices {
    /// For each slot and block: the freight where the contents fit, else `NEVER`.
    freights: Vec<Vec<Floats>>,
    pub best: Vec<Choice>,
    /// The best without the slot in focus, found when first needed, and the highest rank in each block.
    rivals: Vec<Choice>,
    worst_rivals: Vec<Floats>,
    focus: Option<usize>,
    /// Trials look only at what their slot can win, so its freights are worked out when the focus moves on.
    is_stale: bool,
    /// Blocks as the trial would have them, or after a swap as they were, with the lanes that differ.
    pub trial: Vec<(usize, u16, Choice)>,
    pub work: u64,
}

enum Task<'a> {
    Measure(usize),
    ChooseAll,
    Try(Change<'a>),
}

struct ChoiceKernel<'a> {
    choices: &'a mut Choices,
    table: &'a ContentsTable,
    slots: &'a [Slot],
    task: Task<'a>,
}

impl Choices {
    fn run(&mut self, simd: Simd, table: &ContentsTable, slots: &[Slot], task: Task) {
        if !table.blocks.is_empty() {
            simd.run(ChoiceKernel { choices: self, table, slots, task });
        }
    }

    pub fn set_suite(&mut self, simd: Simd, table: &ContentsTable, slots: &[Slot]) {
        self.freights.resize(slots.len(), vec![Floats::default(); table.blocks.len()]);
        self.best.resize(table.blocks.len(), Choice::default());
        self.rivals.resize(table.blocks.len(), Choice::default());
        self.worst_rivals.resize(table.extremes.len(), Floats::default());
        (self.focus, self.is_stale) = (None, false);
        (0..slots.len()).for_each(|slot| self.run(simd, table, slots, Task::Measure(slot)));
    }

    fn leave_focus(&mut self, simd: Simd, table: &ContentsTable, slots: &[Slot]) {
        if let Some(slot) = self.focus.take().filter(|_| std::mem::take(&mut self.is_stale)) {
            self.run(simd, table, slots, Task::Measure(slot));
        }
    }

    pub fn choose_all(&mut self, simd: Simd, table: &ContentsTable, slots: &[Slot]) {
        self.leave_focus(simd, table, slots);
        self.run(simd, table, slots, Task::ChooseAll);
    }

    /// Finds what the changed slot would alter. Nothing is altered until `swap_trial`.
    pub fn prepare_trial(&mut self, simd: Simd, table: &ContentsTable, slots: &[Slot], change: Change) {
        if self.focus != Some(change.slot) {
            self.leave_focus(simd, table, slots);
            self.worst_rivals.fill(Floats([f32::INFINITY; WIDTH]));
            self.focus = Some(change.slot);
        }
        self.trial.clear();
        self.run(simd, table, slots, Task::Try(change));
    }

    pub fn swap_trial(&mut self) {
        self.trial.iter_mut().for_each(|(block, _, choice)| std::mem::swap(&mut self.best[*block], choice));
    }

    pub fn keep(&mut self) {
        self.is_stale = true;
    }

    #[inline(always)]
    fn best_among<V: Lanes>(
        &mut self,
        table: &ContentsTable,
        slots: &[Slot],
        block: usize,
        without: Option<usize>,
    ) -> Choice {
        let otherwise = table.blocks[block].without_carton;
        let rank = if table.by_volume { Floats([NEVER; WIDTH]) } else { otherwise };
        let mut best = Choice { rank, slot: Floats([NO_SLOT; WIDTH]), extra: otherwise };
        for (index, slot) in slots.iter().enumerate() {
            if Some(index) != without {
                best = best.or(table, block, (index, slot), V::load(&self.freights[index][block]));
            }
        }
        self.work += work::BLOCK_IN_SLOT * slots.len() as u64;
        best
    }

    #[inline(always)]
    fn try_change<V: Lanes>(
        &mut self,
        table: &ContentsTable,
        slots: &[Slot],
        Change { slot, before }: Change,
    ) {
        let (now, room, old_room) =
            (&slots[slot], RoomLanes::<V>::new(&slots[slot].room), RoomLanes::<V>::new(&before.room));
        let same_terms = now.has_terms_of(before)
            && now.room.max_weight == before.room.max_weight
            && (table.filling_m3.is_empty() || now.room.fill == before.room.fill);
        let least_rank = V::splat(now.terms.rank.min(before.terms.rank) * (1.0 - 1e-6));
        let (spans, old_spans) = (room.spans(table.any_upright), old_room.spans(table.any_upright));
        for (run, extremes) in table.extremes.iter().enumerate() {
            let mut wanted = V::bits(least_rank.lt(V::load(&self.worst_rivals[run])));
            wanted &= V::bits(V::load(&extremes.least_litres).lt(room.litres.max(old_room.litres)));
            let mut crossed = if same_terms { 0 } else { u16::MAX };
            crossed |= V::bits(room.litres.min(old_room.litres).lt(V::load(&extremes.most_litres)));
            for axis in 0..3 {
                let ((low, high), (old_low, old_high)) = (spans[axis], old_spans[axis]);
                wanted &= !V::bits(high.max(old_high).lt(V::load(&extremes.least_mm[axis])));
                let moved = !(V::bits(low.eq(old_low)) & V::bits(high.eq(old_high)))
                    | (u16::MAX * u16::from(table.any_upright));
                crossed |= moved & V::bits(low.min(old_low).lt(V::load(&extremes.most_mm[axis])));
            }
            for lane in each_bit(wanted & crossed) {
                let block = run * WIDTH + lane;
                if self.worst_rivals[run].0[lane] == f32::INFINITY {
                    self.rivals[block] = self.best_among::<V>(table, slots, block, Some(slot));
                    self.worst_rivals[run].0[lane] =
                        self.rivals[block].rank.0.into_iter().fold(0.0, f32::max);
                }
                let (rival, old) = (&self.rivals[block], &self.best[block]);
                let winnable = V::bits(least_rank.lt(V::load(&rival.rank)));
                let freight = freights(table, block, now, &room, winnable, &mut self.work);
                let new = rival.or(table, block, (slot, now), freight);
                let same_rank = V::bits(V::load(&new.rank).eq(V::load(&old.rank)));
                let same_extra = V::bits(V::load(&new.extra).eq(V::load(&old.extra)));
                let changed = !(same_rank & same_extra & V::bits(V::load(&new.slot).eq(V::load(&old.slot))));
                if changed != 0 {
                    self.trial.push((block, changed, new));
                }
                self.work += work::BLOCK_CHOICE;
            }
        }
        self.work += work::BLOCK_CHOICE * (table.extremes.len() + self.trial.len()) as u64;
    }
}

impl Choice {
    #[inline(always)]
    fn or<V: Lanes>(
        &self,
        table: &ContentsTable,
        block: usize,
        (index, slot): (usize, &Slot),
        freight: V,
    ) -> Self {
        let (mut index, mut extra) = (V::splat(index as f32), freight);
        let mut rank = V::splat(slot.terms.price) + freight;
        if table.by_volume {
            let otherwise = V::load(&table.blocks[block].without_carton);
            let is_dearer = otherwise.lt(rank);
            (index, extra) =
                (V::select(is_dearer, V::splat(NO_SLOT), index), V::select(is_dearer, otherwise, extra));
            rank = V::select(freight.lt(V::splat(NEVER)), V::splat(slot.terms.rank), freight);
        }
        let better = rank.lt(V::load(&self.rank));
        Self {
            rank: rank.min(V::load(&self.rank)).store(),
            slot: V::select(better, index, V::load(&self.slot)).store(),
            extra: V::select(better, extra, V::load(&self.extra)).store(),
        }
    }
}

impl Kernel for ChoiceKernel<'_> {
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self { choices, table, slots, task } = self;
        match task {
            Task::Measure(slot) => {
                let room = RoomLanes::<V>::new(&slots[slot].room);
                for index in 0..table.blocks.len() {
                    let too_small = room.litres.store().0[0]
                        < table.extremes[index / WIDTH].least_litres.0[index % WIDTH];
                    let freight = if too_small {
                        V::splat(NEVER)
                    } else {
                        freights(table, index, &slots[slot], &room, u16::MAX, &mut choices.work)
                    };
                    choices.freights[slot][index] = freight.store();
                }
                choices.work += work::BLOCK_IN_SLOT * table.blocks.len() as u64;
            }
            Task::ChooseAll => {
                for block in 0..table.blocks.len() {
                    choices.best[block] = choices.best_among::<V>(table, slots, block, None);
                }
            }
            Task::Try(change) => choices.try_change::<V>(table, slots, change),
        }
    }
}

/// The freight of the contents that fit, else `NEVER`. Lanes that are not `wanted` may be missed.
#[inline(always)]
fn freights<V: Lanes>(
    table: &ContentsTable,
    index: usize,
    slot: &Slot,
    room: &RoomLanes<V>,
    wanted: u16,
    work: &mut u64,
) -> V {
    let (block, zero) = (&table.blocks[index], V::splat(0.0));
    let sides = if table.any_upright { room.sides_for(V::load(&block.upright)) } else { room.sorted };
    let mut slack = V::splat(-1.0);
    for (row, [long, middle, short]) in block.boxes.clone().zip(&table.boxes[block.boxes.clone()]) {
        let mut spare =
            (sides[0] - V::load(long)).min(sides[1] - V::load(middle)).min(sides[2] - V::load(short));
        if let Some(litres) = table.litres.get(row) {
            spare = spare.min(room.litres - V::load(litres));
        }
        slack = slack.max(spare);
        *work += work::BOX_FIT;
        if V::bits(slack.lt(zero)) & wanted == 0 {
            break;
        }
    }
    if let Some(filling_m3) = table.filling_m3.get(index) {
        slack = slack.min(V::splat(slot.room.fill.most_m3() as f32) - V::load(filling_m3));
    }
    let misses = slack.min(room.kg - V::load(&block.kg)).lt(zero);
    let mut freight = zero;
    if !slot.charges.is_free() && V::bits(misses) != u16::MAX {
        freight = slot.charges.for_goods(V::load(&block.weight_steps));
        *work += work::BLOCK_FREIGHT;
    }
    V::select(misses, V::splat(NEVER), freight)
}
