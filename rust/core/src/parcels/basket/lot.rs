//! A part of an order.

use std::rc::Rc;

use crate::geometry::layout::{bulk, weight_of};
use crate::model::product::SizedLine;
use crate::model::units::Weight;

/// Some units of one of the order's items.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LotLine {
    pub item: usize,
    pub units: u64,
}

pub struct Lot {
    /// In the order of their items, so the hardest first. There is at least one, and none is empty.
    pub portions: Rc<[LotLine]>,
    pub volume: f64,
    pub weight: Weight,
}

impl Lot {
    pub fn new(portions: &[LotLine], items: &[SizedLine]) -> Self {
        let mut lot = Self { portions: portions.into(), volume: 0.0, weight: 0 };
        for &LotLine { item, units } in portions {
            lot.volume += bulk(items[item].product.sides) * units as f64;
            lot.weight = lot.weight.saturating_add(weight_of(&items[item].product, units));
        }
        lot
    }

    pub fn items(&self) -> impl Iterator<Item = usize> {
        self.portions.iter().map(|portion| portion.item)
    }

    pub fn first_item(&self) -> usize {
        self.portions[0].item
    }

    pub fn units(&self) -> u64 {
        self.portions.iter().map(|portion| portion.units).fold(0, u64::saturating_add)
    }

    /// How many times a part can be taken from this lot.
    pub fn times(&self, part: &Self) -> u64 {
        part.portions.iter().map(|taken| self.units_of(taken.item) / taken.units).min().unwrap_or(0)
    }

    /// What remains once a part is taken so many times.
    pub fn without(&self, part: &Self, times: u64) -> Vec<LotLine> {
        let rest =
            |&LotLine { item, units }: &LotLine| LotLine { item, units: units - part.units_of(item) * times };
        self.portions.iter().map(rest).filter(|portion| portion.units > 0).collect()
    }

    fn units_of(&self, item: usize) -> u64 {
        let found = self.portions.binary_search_by_key(&item, |portion| portion.item);
        found.map_or(0, |at| self.portions[at].units)
    }
}

/// One portion for each item, as a lot needs them.
pub fn gathered(portions: impl Iterator<Item = LotLine>) -> Vec<LotLine> {
    let mut portions: Vec<LotLine> = portions.filter(|portion| portion.units > 0).collect();
    portions.sort_unstable();
    portions.dedup_by(|next, kept| {
        let is_same_item = next.item == kept.item;
        kept.units += if is_same_item { next.units } else { 0 };
        is_same_item
    });
    portions
}
