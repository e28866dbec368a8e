//! Takes the spaces in turn and finds each a line, which is best when there is more than fits.

use wide::f32x8;

use super::shapes::{TOO_LONG, bits};
use super::site::Taste;
use super::spaces::FreeSpace;
use super::{Move, Placer, Rule, largest};
use crate::budget::Budget;
use crate::budget::work::packing as work;
use crate::model::allowance::Allowance;
use crate::model::product::Room;

impl Placer {
    /// Places as much as it can and may in a parcel of several products, beginning with the first line.
    pub fn fill(&mut self, room: &Room, rule: &Rule, budget: &Budget) {
        let taste = Taste { walls: 0.65, near: 0.15 * self.thickness, loss: 1.0, ..Taste::default() };
        self.begin(room, rule, taste, budget);
        self.open.clear();
        self.open.resize(self.lines.len().div_ceil(8), [[TOO_LONG; 8]; 3]);
        let mut first = 0;
        for (place, &(line, _)) in self.queue.iter().enumerate() {
            first = if line == 0 { place } else { first };
            if self.lines[line].product.mailable || !room.is_bag {
                (0..3).for_each(|side| {
                    self.open[place / 8][side][place % 8] = self.shapes[line].sorted.as_array()[side]
                });
            }
        }
        let mut spare = Allowance::in_room(room);
        let wanted = self.wanted(0, &spare);
        if wanted == 0 {
            return;
        }
        let Some(opening) = self.move_for_line(0, wanted, rule, budget) else { return };
        let mut next = Some((first, opening));
        while let Some((place, made)) = next.filter(|_| !self.is_crowded()) {
            spare.take(&self.lines[made.line].product, made.units);
            self.make(made, budget);
            if self.left[made.line] == 0 {
                self.close(place);
            }
            next = self.move_for_next_space(&spare, rule, budget);
        }
    }

    /// The move, and the place of its line in the queue.
    fn move_for_next_space(
        &mut self,
        spare: &Allowance,
        rule: &Rule,
        budget: &Budget,
    ) -> Option<(usize, Move)> {
        loop {
            let (at, space) = self.spaces.next()?;
            budget.spend(work::next_space(self.spaces.count(), self.open.len()));
            match self.move_for_space(&space, spare, rule, budget) {
                None => self.spaces.give_up(at),
                found => return found,
            }
        }
    }

    fn move_for_space(
        &mut self,
        space: &FreeSpace,
        spare: &Allowance,
        rule: &Rule,
        budget: &Budget,
    ) -> Option<(usize, Move)> {
        let sorted = [0, 1, 2].map(|side| f32x8::splat(space.sorted.as_array()[side]));
        let (mut best, mut best_score) = (None, 0.0);
        let (mut rated, mut is_surveyed) = (0, false);
        'queue: for group in 0..self.open.len() {
            let fits = |side: usize| f32x8::new(self.open[group][side]).simd_le(sorted[side]);
            for place in bits((fits(0) & fits(1) & fits(2)).to_bitmask()).map(|lane| 8 * group + lane) {
                let (line, urgency) = self.queue[place];
                let wanted = self.wanted(line, spare);
                if wanted == 0 {
                    self.close(place);
                    continue;
                }
                if !is_surveyed && !self.survey(space, budget) {
                    return None;
                }
                is_surveyed = true;
                let Some((block, scores)) = self.rate(line, wanted, rule, budget) else { continue };
                let score = largest(scores) * urgency;
                if score > best_score {
                    (best, best_score) = (Some((place, block, scores)), score);
                }
                rated += 1;
                if rated == rule.choice {
                    break 'queue;
                }
            }
        }
        let (place, block, scores) = best?;
        Some((place, self.move_of(self.queue[place].0, &block, scores)?))
    }

    fn close(&mut self, place: usize) {
        self.open[place / 8][0][place % 8] = TOO_LONG;
    }

    /// The units left of a line that the parcel may still take.
    fn wanted(&self, line: usize, spare: &Allowance) -> u64 {
        spare.admits(&self.lines[line].product, self.left[line])
    }
}
