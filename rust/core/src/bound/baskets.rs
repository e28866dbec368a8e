//! Orders that are not split into main parcels and a last one, held only to what every packing keeps to.
//!
//! A basket's parts are each line, its volume, its weight, and a few *groups*: its two largest lines, its three
//! largest, and all. A parcel earns the share that it takes of each of the former. A group is earned by a parcel
//! that has all of it, and half by one that has some. So the parcels of any plan earn each part at least once.

use std::cmp::Reverse;

use crate::geometry::loading::max_load;
use crate::geometry::refutation::two_units_clash;
use crate::model::product::{Product, Room, SizedLine};
use crate::model::units::{Length, Weight, cubic_metres, longest_first, volume};
use crate::model::{Loading, Model};

use super::hinges::{Hull, Role, Span};
use super::offer::{Offer, Postage};
use super::packed::most_packed;
use super::work;

/// Far above the rounding error of a share.
const LEEWAY: f64 = 1.0 + 1e-9;
const LINES_IN_GROUPS: [usize; 2] = [2, 3];
/// The span of the role that takes everything. Other roles have the empty one.
const WHOLE: Span = [0, 1];

pub struct Basket {
    /// Largest unit first.
    pub lines: Vec<SizedLine>,
    /// For each line, what its units take up with their tolerance, and its share of the weight.
    bulk: Vec<[f64; 2]>,
    space_m3: f64,
    /// What the fill is credited for.
    goods_m3: f64,
    pub weight: Weight,
    lightest: Weight,
}

impl Basket {
    pub fn new(mut lines: Vec<SizedLine>, goods_m3: f64) -> Self {
        lines.sort_by_key(|line| Reverse(volume(line.product.sides)));
        let weigh = |line: &SizedLine| line.product.weight.saturating_mul(line.units as Weight);
        let weight = lines.iter().map(weigh).fold(0, Weight::saturating_add);
        let bulk_of = |line: &SizedLine| {
            let share = if weight > 0 { weigh(line) as f64 / weight as f64 } else { 1.0 };
            [cubic_metres(line.product.sides) * line.units as f64, share]
        };
        let bulk: Vec<[f64; 2]> = lines.iter().map(bulk_of).collect();
        let lightest = lines.iter().map(|line| line.product.weight).min().unwrap_or(0);
        Self { space_m3: bulk.iter().map(|line| line[0]).sum(), bulk, lines, goods_m3, weight, lightest }
    }

    pub fn of_one(product: Product, units: u32, goods_m3: f64) -> Self {
        Self::new(vec![SizedLine { product, units: units.into() }], goods_m3)
    }

    fn smaller_groups(&self) -> impl Iterator<Item = usize> {
        LINES_IN_GROUPS.into_iter().filter(|&lines| lines < self.lines.len())
    }

    pub fn parts(&self) -> usize {
        self.lines.len() + 3 + self.smaller_groups().count()
    }

    /// Whether its first few lines survive the quick refutations together.
    fn may_fit(&self, lines: usize, room: &Room) -> bool {
        let space_m3: f64 = self.bulk[..lines].iter().map(|line| line[0]).sum();
        let (lines, room_m3) = (&self.lines[..lines], cubic_metres(room.sides));
        space_m3 <= room_m3 * LEEWAY
            && lines.iter().all(|line| room.holds_one(&line.product))
            && !two_units_clash(lines, room.sides)
    }

    /// Whether it is likely that all rooms from this one up may take it whole.
    pub fn stays_whole(&self, room: &Room) -> bool {
        self.lines.len() > 1 && self.weight <= room.max_weight && self.may_fit(self.lines.len(), room)
    }

    /// A rough count of the parcels in this room alone.
    pub fn fewest_parcels(&self, room: &Room) -> f64 {
        let parcels =
            (self.space_m3 / cubic_metres(room.sides)).max(self.weight as f64 / room.max_weight as f64);
        match self.lines.iter().all(|line| room.holds_one(&line.product)) {
            true => parcels.max(if self.may_fit(self.lines.len(), room) { 1.0 } else { 2.0 }),
            false => f64::INFINITY,
        }
    }

    /// At least the units of a line that one parcel holds.
    fn load(&self, model: &Model, offer: &Offer, SizedLine { product, units }: &SizedLine) -> u64 {
        match offer.postage {
            _ if !offer.room.holds_one(product) => 0,
            Postage::Mailer(mailer) => *units * model.mailer_load(mailer, product, 1),
            _ if *units == 1 => 1,
            _ if self.lines.len() == 1 && model.rules.loading == Loading::Block => {
                max_load(product, &offer.room, Loading::Block, *units)
            }
            _ => most_packed(product, &[], &offer.room, false).min(*units),
        }
    }

    /// The least that a parcel pays beside its carton: with all the goods, or else with any.
    fn least_freight(&self, model: &Model, offer: &Offer, is_whole: bool) -> f64 {
        let (weight, goods_m3) = if is_whole { (self.weight, self.goods_m3) } else { (self.lightest, 0.0) };
        let Postage::Mailer(mailer) = offer.postage else { return offer.least_freight(weight) };
        let pick = if is_whole { Length::max } else { Length::min };
        let units = self.lines.iter().map(|line| longest_first(line.product.sides));
        let extent = units.reduce(|a, b| [0, 1, 2].map(|axis| pick(a[axis], b[axis])));
        model.bag_price(mailer, extent.expect("a basket has a line"), weight, goods_m3)
    }
}

/// The most of a part that one parcel can take, and that any number can.
#[derive(Clone, Copy, Debug)]
struct Share {
    each: f64,
    all: f64,
}

/// What an offer can do for a basket.
#[derive(Default)]
pub struct Reach {
    /// For each part, in parcels that do not have everything.
    shares: Vec<Share>,
    pub may_be_whole: bool,
    turning_points: Vec<f64>,
}

impl Reach {
    /// Puts the offer's roles in the hull, and returns the work.
    pub fn fill(
        &mut self,
        basket: &Basket,
        model: &Model,
        offer: &Offer,
        worth: &[f32],
        hull: &mut Hull,
    ) -> u64 {
        let (room, lines) = (&offer.room, basket.lines.len());
        let room_m3 = match offer.postage {
            Postage::Mailer(mailer) => cubic_metres(mailer.at_thickness(mailer.roomiest_thickness())),
            _ => cubic_metres(room.sides),
        };
        self.shares.clear();
        let (mut fitting, mut first_fitting) = ([0.0; 2], lines);
        for (index, (line, bulk)) in basket.lines.iter().zip(&basket.bulk).enumerate() {
            let load = basket.load(model, offer, line);
            self.shares.push(Share { each: load as f64 / line.units as f64, all: f64::from(load > 0) });
            if load > 0 {
                (fitting, first_fitting) =
                    ([fitting[0] + bulk[0], fitting[1] + bulk[1]], first_fitting.min(index));
            }
        }
        let full_lines = self.shares.iter().take_while(|share| share.each >= 1.0).count();
        let by_weight = if basket.weight > 0 { room.max_weight as f64 / basket.weight as f64 } else { 1.0 };
        self.shares.push(Share { each: room_m3 / basket.space_m3, all: fitting[0] / basket.space_m3 });
        self.shares.push(Share { each: by_weight, all: fitting[1].min(1.0) });
        self.may_be_whole = full_lines == lines
            && basket.space_m3 <= room_m3 * LEEWAY
            && basket.weight <= room.max_weight
            && basket.may_fit(lines, room);
        for group in basket.smaller_groups() {
            let is_together = self.may_be_whole || (group <= full_lines && basket.may_fit(group, room));
            self.shares.push(Share {
                each: if is_together { 1.0 } else { 0.5 },
                all: f64::from(first_fitting < group),
            });
        }
        self.shares.push(Share { each: 0.5, all: f64::from(first_fitting < lines) });

        let freight = basket.least_freight(model, offer, false);
        let whole_freight = self.may_be_whole.then(|| basket.least_freight(model, offer, true));
        let total = f64::from(worth[worth.len() - 1]);
        let whole = whole_freight.map(|freight| Role { parcels: 1.0, credit: total - freight, span: WHOLE });
        hull.restart();
        self.turning_points.clear();
        match whole {
            Some(whole) if whole_freight <= Some(freight) => hull.push(whole),
            _ => self.push_roles(worth, freight, whole, hull),
        }
        let charges = if freight > 0.0 { 2 * work::CHARGE } else { 0 };
        charges
            + work::PACKING * lines as u64
            + work::ROLE * (self.turning_points.len() * self.shares.len()) as u64
    }

    /// Credit is linear in the parcels until some part runs out, so only the counts around those matter.
    fn push_roles(&mut self, worth: &[f32], freight: f64, whole: Option<Role>, hull: &mut Hull) {
        self.turning_points.extend([1.0, 2.0]);
        for share in self.shares.iter().filter(|share| share.each > 0.0 && share.all > 2.0 * share.each) {
            let parcels = (share.all / share.each) as u64 as f64;
            self.turning_points.extend([parcels, parcels + 1.0]);
        }
        self.turning_points.sort_unstable_by(f64::total_cmp);
        self.turning_points.dedup();
        for &parcels in &self.turning_points {
            let mut role = Role { parcels, credit: 0.0, span: [0, 0] };
            let parts = worth.windows(2).map(|pair| f64::from(pair[1]) - f64::from(pair[0]));
            let earned: f64 = self.taken(role).zip(parts).map(|(share, worth)| share * worth).sum();
            role.credit = earned * LEEWAY - parcels * freight;
            hull.push(whole.filter(|whole| parcels == 1.0 && whole.credit >= role.credit).unwrap_or(role));
        }
    }

    /// What a role takes of each part.
    pub fn taken(&self, role: Role) -> impl Iterator<Item = f64> {
        self.shares.iter().map(move |share| match role.span {
            WHOLE => 1.0,
            _ => (role.parcels * share.each).min(share.all),
        })
    }
}
