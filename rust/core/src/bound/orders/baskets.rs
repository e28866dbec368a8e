//! Orders that are not split into main parcels and a last one, held only to what every packing keeps to.
//!
//! A basket's parts are each line, its volume, its weight, and a few *groups*: its two largest lines, its three
//! largest, and all. A parcel earns the share that it takes of each of the former. A group is earned by a parcel
//! that has all of it, and half by one that has some. So the parcels of any plan earn each part at least once.

use std::cmp::Reverse;

use crate::geometry::loading::max_load;
use crate::geometry::refutation::two_units_clash;
use crate::model::allowance::may_share;
use crate::model::product::{Product, Room, SizedLine};
use crate::model::units::{Length, Weight, cubic_metres, longest_first, volume};
use crate::model::{Loading, Model};

use super::capacity::most_packed;
use crate::bound::column::{Column, FreightRange};

/// Far above the rounding error of a share.
pub const LEEWAY: f64 = 1.0 + 1e-9;
const LINES_IN_GROUPS: [usize; 2] = [2, 3];

pub struct RelaxedBasket {
    /// Largest unit first.
    pub lines: Vec<SizedLine>,
    /// For each line, what its units take up with their tolerance, and its share of the weight.
    pub bulk: Vec<[f64; 2]>,
    pub space_m3: f64,
    /// What the fill is credited for.
    goods_m3: f64,
    pub weight: Weight,
    lightest: Weight,
    /// How many of its first lines the rules on packing groups allow in one parcel.
    sharing: usize,
}

impl RelaxedBasket {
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
        let mut sharing = lines.len();
        if !may_share(lines.iter().copied()) {
            sharing = (1..lines.len()).take_while(|&first| may_share(lines[..first].iter().copied())).count();
        }
        Self {
            space_m3: bulk.iter().map(|line| line[0]).sum(),
            bulk,
            lines,
            goods_m3,
            weight,
            lightest,
            sharing,
        }
    }

    pub fn of_one(product: Product, units: u32, goods_m3: f64) -> Self {
        Self::new(vec![SizedLine { product, units: units.into() }], goods_m3)
    }

    pub fn smaller_groups(&self) -> impl Iterator<Item = usize> {
        LINES_IN_GROUPS.into_iter().filter(|&lines| lines < self.lines.len())
    }

    pub fn parts(&self) -> usize {
        self.lines.len() + 3 + self.smaller_groups().count()
    }

    fn each_fits(&self, room: &Room) -> bool {
        self.lines.iter().all(|line| room.holds_one(&line.product))
    }

    /// Whether its first few lines, which each fit, survive the quick refutations together.
    pub fn may_fit(&self, lines: usize, room: &Room) -> bool {
        let space_m3: f64 = self.bulk[..lines].iter().map(|line| line[0]).sum();
        lines <= self.sharing
            && space_m3 <= cubic_metres(room.sides) * LEEWAY
            && !two_units_clash(&self.lines[..lines], room.sides)
    }

    /// Whether it is likely that all rooms from this one up may take it whole.
    pub fn stays_whole(&self, room: &Room) -> bool {
        self.lines.len() > 1
            && self.weight <= room.max_weight
            && self.each_fits(room)
            && self.may_fit(self.lines.len(), room)
    }

    /// A rough count of the parcels in this room alone.
    pub fn fewest_parcels(&self, room: &Room) -> f64 {
        let parcels =
            (self.space_m3 / cubic_metres(room.sides)).max(self.weight as f64 / room.max_weight as f64);
        match self.each_fits(room) {
            true => parcels.max(if self.may_fit(self.lines.len(), room) { 1.0 } else { 2.0 }),
            false => f64::INFINITY,
        }
    }

    /// At least the units of a line that one parcel holds.
    #[inline]
    pub fn load(&self, model: &Model, column: &Column, SizedLine { product, units }: &SizedLine) -> u64 {
        match column.freight {
            _ if !column.room.holds_one(product) => 0,
            FreightRange::Mailer(mailer) => *units * model.mailer_load(mailer, product, 1),
            _ if *units == 1 => 1,
            _ if self.lines.len() == 1 && model.rules.loading == Loading::Block => {
                max_load(product, &column.room, Loading::Block, *units)
            }
            _ => most_packed(product, &[], &column.room, u64::MAX).min(*units),
        }
    }

    /// The least that a parcel pays beside its carton: with all the goods, or else with any.
    #[inline]
    pub fn least_freight(&self, model: &Model, column: &Column, is_whole: bool) -> f64 {
        let (weight, goods_m3) = if is_whole { (self.weight, self.goods_m3) } else { (self.lightest, 0.0) };
        let FreightRange::Mailer(mailer) = column.freight else { return column.least_freight(weight) };
        let pick = if is_whole { Length::max } else { Length::min };
        let units = self.lines.iter().map(|line| longest_first(line.product.sides));
        let extent = units.reduce(|a, b| [0, 1, 2].map(|axis| pick(a[axis], b[axis])));
        model.bag_price(mailer, extent.expect("a basket has a line"), weight, goods_m3)
    }
}
