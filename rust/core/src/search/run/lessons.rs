//! Lessons for the estimate of baskets.
//!
//! The estimate is exact in a suite that has been packed, and too high around it, where it has seen no plans. Taught in
//! that suite alone, it would keep the search there. So it is taught in a region of suites, which the next anneal can
//! trust, and the region shrinks from round to round.

use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::budget::{Budget, Work};
use crate::estimate::baskets::Lesson;
use crate::model::units::Length;
use crate::parcels::basket::Thoroughness;
use crate::search::allowed::Pick;
use crate::search::candidate::{Candidate, Member};
use crate::search::level::{Level, OrderSample};

use super::Run;

/// So many cartons are made for random orders, for lessons to draw from.
const FRESH_CARTONS: usize = 256;
/// Until one has been given, a full lesson is taken to be this many times the work of a light one.
const FULL_OVER_LIGHT: Work = 8;

/// What the last lesson of each kind took.
#[derive(Default)]
pub struct LessonWork {
    light: Work,
    full: Work,
}

impl Run<'_> {
    /// Teaches each of these suites, and then others around them, as far as the budget goes. With none, it teaches
    /// random suites. Their own lessons are full ones if they must be `thorough`, or if that is cheap.
    pub(super) fn learn(
        &mut self,
        orders: &OrderSample,
        candidates: &[Candidate],
        reach: f64,
        is_thorough: bool,
        budget: &Budget,
    ) {
        let LessonWork { light, full } = self.lesson_work;
        let is_cheap = 2 * full.max(FULL_OVER_LIGHT * light) * candidates.len() as Work <= budget.left();
        let is_full = is_thorough || is_cheap || !self.baskets.has_known();
        if !candidates.iter().all(|candidate| self.teach(&candidate.members, is_full, budget))
            || !self.baskets.has_known()
        {
            return;
        }
        let level = Level::new(self.allowed, orders, &self.baskets, 0.0, None);
        let fresh: Vec<Pick> = (0..FRESH_CARTONS).filter_map(|_| level.fresh_pick(self.random)).collect();
        let mut in_turn = candidates.iter().cycle();
        loop {
            let members: Vec<Member> = match in_turn.next() {
                Some(candidate) => {
                    candidate.members.iter().map(|member| self.shaken(member, reach, &fresh)).collect()
                }
                None => {
                    let drawn = fresh.sample(self.random, self.settings.k).chain(&self.allowed.kept).copied();
                    drawn.chain(self.allowed.largest()).map(Member::new).collect()
                }
            };
            if !self.teach(&members, false, budget) {
                return;
            }
        }
    }

    /// Tells whether the budget allowed it.
    fn teach(&mut self, members: &[Member], is_full: bool, budget: &Budget) -> bool {
        let last_work = if is_full { &mut self.lesson_work.full } else { &mut self.lesson_work.light };
        if budget.is_spent() || *last_work > budget.left() {
            return false;
        }
        let price =
            |member: &Member| member.choosing_price(self.model, &self.model.package(&member.pick.carton));
        let lesson = Lesson {
            cartons: members.iter().map(|member| member.pick.carton).collect(),
            prices: members.iter().map(price).collect(),
            thoroughness: if is_full { Thoroughness::Full } else { Thoroughness::Light },
        };
        *last_work = self.baskets.learn(self.model, &lesson, budget);
        budget.spend(*last_work);
        true
    }

    /// The member with some sides and its price off by up to this share, or now and then one of the fresh cartons.
    fn shaken(&mut self, member: &Member, reach: f64, fresh: &[Pick]) -> Member {
        let (parameters, random) = (self.allowed.parameters, &mut *self.random);
        if member.pick.is_kept() || !random.random_bool(parameters.shake_rate) {
            return *member;
        } else if random.random_bool(reach) {
            return Member { pick: fresh.choose(random).copied().unwrap_or(member.pick), ..*member };
        }
        let mut off = || {
            if random.random_bool(parameters.side_rate) {
                1.0 + random.random_range(-reach..=reach)
            } else {
                1.0
            }
        };
        let sides = member.pick.carton.sides.map(|side| (side as f64 * off()) as Length);
        let pick = self.allowed.nearest(sides).unwrap_or(member.pick);
        let depths: Vec<Length> =
            member.pick.carton.scores.iter().map(|&depth| (depth as f64 * off()) as Length).collect();
        Member { pick: self.allowed.scored(pick, depths), markup: member.markup * off(), ..*member }
    }
}
