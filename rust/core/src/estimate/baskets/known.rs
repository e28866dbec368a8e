//! The plans that are known for a basket. Each packed parcel is a proof: its units fit its bounding box, and
//! so any carton around that.

use crate::budget::{Budget, Work};
use crate::geometry::layout::{extent, turns_into, upended, within};
use crate::geometry::{bounding_boxes, keeps_height, would_fit};
use crate::model::Model;
use crate::model::allowance::may_share;
use crate::model::package::Package;
use crate::model::product::{Product, Room};
use crate::model::units::{Length, Sides, Weight, cubic_metres};
use crate::parcels::basket::Parcel;

use super::Basket;
use super::splits::{by_groups, dealt, each_line_apart, small_ones_apart};

/// The boxes that are sought for a whole basket and for a part of one, before any lesson. Those of few units are
/// quick to find, and all but complete.
const BOXES_FOR_SMALL: [usize; 2] = [24, 8];
const BOXES_FOR_LARGE: [usize; 2] = [10, 3];
/// The baskets share this many learnt plans by their cost, within these limits for each.
const PLANS_TO_SHARE: f64 = 12_000.0;
const LEARNT_PLANS: (usize, usize) = (16, 300);
const CHECKING_WORK: Work = 400_000;
const MOST_BOXES: usize = 32;
/// The latest boxes always stay, so that the suite which was packed last keeps its price.
const LATEST_BOXES: usize = 6;
/// The smallest units are tried in a parcel of their own, up to these shares of the volume.
const SMALL_SHARES: [f64; 2] = [0.12, 0.25];
/// A basket is halved again while its parts have more units than this.
const UNITS_WORTH_HALVING: u64 = 6;
/// No carton is tried with sides of more than so many times a box's, however low the fill limit is.
const MOST_GROWTH: f64 = 2.0;

/// The goods of one parcel.
pub struct ParcelGoods {
    /// For each line of the basket.
    units: Vec<u64>,
    pub weight: Weight,
    goods_m3: f64,
    /// The volume that a carton's fill limit must allow; zero where none binds it.
    pub filling_m3: f64,
    /// The least inner volume at which it does.
    least_m3: f64,
    /// Whether its boxes must keep their height vertical.
    pub stays_upright: bool,
    mailable: bool,
    /// The longest that any unit is along each side of its boxes.
    pub least: Sides,
    pub unit_count: u64,
    /// Boxes that hold it, none inside another, the latest last.
    pub boxes: Vec<Sides>,
    /// Its price in the cheapest mailer; infinite if none takes it.
    pub in_bag: f64,
}

/// Contents, each with the number of parcels that hold it.
pub type KnownPlan = Vec<(usize, u64)>;

pub struct Known {
    pub(super) basket: Basket,
    pub contents: Vec<ParcelGoods>,
    /// The first ones were made up and stay; the others were learnt, the latest last.
    pub plans: Vec<KnownPlan>,
    made_up: usize,
    most_plans: usize,
}

impl ParcelGoods {
    fn add_box(&mut self, model: &Model, sides: Sides) {
        let sides = upended(sides, self.stays_upright);
        if self.mailable
            && let Some((_, price)) = model.mailer_for(sides, self.weight, self.goods_m3)
        {
            self.in_bag = self.in_bag.min(price);
        }
        if self.boxes.iter().any(|&other| within(other, sides)) {
            return;
        }
        self.boxes.retain(|&other| !within(sides, other));
        self.boxes.push(sides);
        if self.boxes.len() > MOST_BOXES {
            let growth = |from: Sides, to: Sides| {
                (0..3).map(|axis| (to[axis] as f64 / from[axis] as f64).max(1.0)).product::<f64>()
            };
            // The box to forget is the one whose cartons would have to grow least to take another.
            let loss = |&index: &usize| {
                let others = self.boxes.iter().enumerate().filter(|&(other, _)| other != index);
                others.map(|(_, &other)| growth(self.boxes[index], other)).fold(f64::INFINITY, f64::min)
            };
            let older = (0..self.boxes.len() - LATEST_BOXES).map(|index| (loss(&index), index));
            self.boxes.remove(older.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, index)| index));
        }
    }
}

impl Known {
    /// Starts, if there is time, from the whole in one parcel, the largest or smallest units apart, and equal parts.
    /// `share` is the basket's share of the cost of all baskets.
    pub(super) fn new(model: &Model, basket: Basket, largest: &Room, share: f64, has_time: bool) -> Self {
        let [for_whole, for_part] = if basket.is_small() { BOXES_FOR_SMALL } else { BOXES_FOR_LARGE };
        let most_plans = ((share * PLANS_TO_SHARE) as usize).clamp(LEARNT_PLANS.0, LEARNT_PLANS.1);
        let whole: Vec<u64> = basket.lines.iter().map(|line| line.units).collect();
        let (units, small_ones_apart) =
            (basket.units(), SMALL_SHARES.map(|share| small_ones_apart(&basket, share)));
        let by_rules =
            [by_groups(&basket), each_line_apart(&basket).filter(|_| model.rules.max_fill.is_some())];
        let mut known = Self { basket, contents: Vec::new(), plans: Vec::new(), made_up: 0, most_plans };
        if !has_time {
            return known;
        }
        let mut make_up = |parts: Vec<(Vec<u64>, u64)>, boxes: usize| {
            let plan = known.plan_of(model, largest, parts, boxes);
            let exists = plan.iter().all(|&(contents, _)| !known.contents[contents].boxes.is_empty());
            if exists && !known.plans.contains(&plan) {
                known.plans.push(plan);
            }
            exists
        };
        let mut exists = make_up(vec![(whole.clone(), 1)], for_whole);
        let one_of_the_largest = (0..whole.len()).map(|line| u64::from(line == 0));
        let others = whole.iter().zip(one_of_the_largest.clone()).map(|(all, taken)| all - taken);
        make_up(vec![(one_of_the_largest.collect(), 1), (others.collect(), 1)], for_part);
        for (large, small) in small_ones_apart.into_iter().flatten() {
            make_up(vec![(large, 1), (small, 1)], for_part);
        }
        for parts in by_rules.into_iter().flatten() {
            make_up(parts, for_part);
        }
        let mut parts = 1;
        while parts < units && (!exists || units > parts * UNITS_WORTH_HALVING) && parts < 16 {
            parts = (2 * parts).min(units);
            exists = make_up(dealt(&whole, parts), for_part);
        }
        let bagged = known.basket.lines.iter().map(|line| line.units * u64::from(line.product.mailable));
        let bagged: Vec<u64> = bagged.collect();
        if !model.mailers.is_empty() && bagged != whole && bagged.iter().any(|&units| units > 0) {
            let boxed = whole.iter().zip(&bagged).map(|(all, bagged)| all - bagged).collect();
            let plan = known.plan_of(model, largest, vec![(bagged, 1), (boxed, 1)], for_part);
            known.plans.push(plan);
        }
        known.made_up = known.plans.len();
        known.forget_unused_contents();
        known
    }

    /// Takes in a plan that is cheaper than any known one.
    pub(super) fn learn(&mut self, model: &Model, parcels: &[Parcel]) {
        let mut plan = KnownPlan::new();
        for parcel in parcels {
            let mut units = vec![0; self.basket.lines.len()];
            parcel.blocks.iter().for_each(|block| units[block.item] += block.units());
            let contents = self.contents_of(model, units);
            self.contents[contents].add_box(model, extent(&parcel.blocks));
            plan.push((contents, parcel.repeat));
        }
        plan.sort_unstable();
        match self.plans.iter().position(|other| *other == plan) {
            Some(place) => self.mark_useful(place),
            None => self.plans.push(plan),
        }
        if self.plans.len() > self.made_up + self.most_plans {
            self.plans.remove(self.made_up);
            self.forget_unused_contents();
        }
    }

    /// The learnt plans that were useful longest ago are the first to be forgotten.
    pub(super) fn mark_useful(&mut self, plan: usize) {
        if plan >= self.made_up {
            self.plans[plan..].rotate_left(1);
        }
    }

    /// The price of some contents in the cheapest package that is known to hold them, and its room unless it is a bag.
    fn home(contents: &ParcelGoods, packages: &[Package], prices: &[f64]) -> (f64, Option<Room>) {
        let mut best = (contents.in_bag, None);
        for (Package { room, freight, .. }, &price) in packages.iter().zip(prices) {
            let space = upended(room.sides, contents.stays_upright);
            if price < best.0
                && contents.weight <= room.max_weight
                && contents.filling_m3 as f32 <= room.fill.most_m3() as f32
                && contents.boxes.iter().any(|&sides| within(sides, space))
            {
                let price = price + freight.charge(contents.weight);
                best = if price < best.0 { (price, Some(*room)) } else { best };
            }
        }
        best
    }

    /// The cheapest plan in these packages, and its price.
    pub(super) fn cheapest(&self, packages: &[Package], prices: &[f64]) -> Option<(usize, f64)> {
        let each: Vec<f64> =
            self.contents.iter().map(|contents| Self::home(contents, packages, prices).0).collect();
        let price = |plan: &KnownPlan| {
            plan.iter().map(|&(contents, repeat)| repeat as f64 * each[contents]).sum::<f64>()
        };
        let priced = self.plans.iter().map(price).enumerate().filter(|(_, price)| price.is_finite());
        priced.min_by(|a, b| a.1.total_cmp(&b.1))
    }

    pub(super) fn parcels_in(&self, plan: usize) -> u64 {
        self.plans[plan].iter().map(|&(_, repeat)| repeat).sum()
    }

    /// Checks a plan that beats what the packer found. A box proves a fit as its layout stood, but on its side that
    /// may fall over, or the packer may not find it again. Such a box is forgotten.
    pub(super) fn check(&mut self, plan: usize, packages: &[Package], prices: &[f64]) -> Work {
        let mut spent = 0;
        for &(index, _) in &self.plans[plan] {
            let contents = &mut self.contents[index];
            let Some(room) = Self::home(contents, packages, prices).1 else { continue };
            let lines = self.basket.part(&contents.units);
            let budget = Budget::of_work(CHECKING_WORK);
            if lines.len() > 1 && !would_fit(&lines, &room, &budget) {
                let upright = contents.stays_upright;
                contents.boxes.retain(|&sides| !turns_into(sides, room.sides, upright));
            }
            spent += budget.spent();
        }
        spent
    }

    /// Every box of the first contents, which is the whole where that fits, and one of each of the others.
    pub(super) fn boxes(&self) -> impl Iterator<Item = Product> + '_ {
        self.contents.iter().enumerate().flat_map(
            |(index, ParcelGoods { weight, stays_upright, boxes, least_m3, .. })| {
                let some = boxes.iter().take(if index == 0 { MOST_BOXES } else { 1 });
                some.map(|&sides| Product::new(grown(sides, *least_m3), *weight, *stays_upright))
            },
        )
    }

    fn plan_of(
        &mut self,
        model: &Model,
        largest: &Room,
        parts: Vec<(Vec<u64>, u64)>,
        boxes: usize,
    ) -> KnownPlan {
        let part = |(units, repeat): (Vec<u64>, u64)| {
            let (lines, known) = (self.basket.part(&units), self.contents.len());
            let index = self.contents_of(model, units);
            if index == known && may_share(lines.iter().copied()) {
                bounding_boxes(&lines, largest, boxes)
                    .into_iter()
                    .for_each(|sides| self.contents[index].add_box(model, sides));
            }
            (index, repeat)
        };
        let mut plan: KnownPlan = parts.into_iter().map(part).collect();
        plan.sort_unstable();
        plan
    }

    fn contents_of(&mut self, model: &Model, units: Vec<u64>) -> usize {
        if let Some(index) = self.contents.iter().position(|contents| contents.units == units) {
            return index;
        }
        let lines = self.basket.part(&units);
        let stays_upright = keeps_height(&lines);
        let longer = |a: Sides, b: Sides| [0, 1, 2].map(|axis| a[axis].max(b[axis]));
        let goods_m3 = self.basket.unit_m3.iter().zip(&units).map(|(m3, &units)| m3 * units as f64).sum();
        let max_fill = model.rules.max_fill.filter(|_| lines.len() > 1);
        let contents = ParcelGoods {
            weight: lines.iter().map(|line| line.product.weight as f64 * line.units as f64).sum::<f64>()
                as Weight,
            goods_m3,
            filling_m3: max_fill.map_or(0.0, |_| goods_m3),
            least_m3: max_fill.map_or(0.0, |share| goods_m3 / share),
            stays_upright,
            mailable: lines.iter().all(|line| line.product.mailable),
            least: lines.iter().map(|line| upended(line.product.sides, stays_upright)).fold([0; 3], longer),
            unit_count: units.iter().sum(),
            units,
            boxes: Vec::new(),
            in_bag: f64::INFINITY,
        };
        self.contents.push(contents);
        self.contents.len() - 1
    }

    fn forget_unused_contents(&mut self) {
        for index in (0..self.contents.len()).rev() {
            if self.plans.iter().flatten().all(|&(contents, _)| contents != index) {
                self.contents.remove(index);
                self.plans.iter_mut().flatten().for_each(|part| part.0 -= usize::from(part.0 > index));
            }
        }
    }
}

/// A box of the same shape with at least this volume.
fn grown(sides: Sides, least_m3: f64) -> Sides {
    let factor = libm::cbrt(least_m3 / cubic_metres(sides)).min(MOST_GROWTH);
    if factor > 1.0 { sides.map(|side| (side as f64 * factor).ceil() as Length) } else { sides }
}
