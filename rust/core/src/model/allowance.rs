//! What may share a parcel, whatever its shape.

use super::caps::{Cap, FillLimit};
use super::groups::{Company, GROUPS};
use super::product::{Product, Room, SizedLine};
use super::units::Weight;

/// What one parcel may still take.
pub struct Allowance {
    weight: Cap,
    volume: Cap,
    fill: FillLimit,
    company: Company,
    /// The units so far of each group that has a cap.
    in_group: [u16; GROUPS],
}

impl Allowance {
    /// For a parcel of several products.
    #[inline]
    pub fn in_room(room: &Room) -> Self {
        Self::new(room.max_weight, room.fill)
    }

    /// Under the rules on groups alone, which hold in any package.
    pub fn anywhere() -> Self {
        Self::new(Weight::MAX, FillLimit::NONE)
    }

    #[inline]
    fn new(max_weight: Weight, fill: FillLimit) -> Self {
        let (weight, volume) = (Cap(max_weight), Cap(fill.most));
        Self { weight, volume, fill, company: Company::default(), in_group: [0; GROUPS] }
    }

    /// How many of the wanted units may be added.
    #[inline]
    pub fn admits(&self, product: &Product, wanted: u64) -> u64 {
        let (group, mut units) = (&product.group, self.weight.admits(product.weight, wanted));
        if self.fill.is_set() {
            units = self.volume.admits(self.fill.volume_of(product.sides), units);
        }
        if let Ok(most) = i64::try_from(group.most_units()) {
            units = Cap(most - i64::from(self.in_group[group.number()])).admits(1, units);
        }
        if self.company.admits(group) { units } else { 0 }
    }

    /// Adds units that it admits.
    #[inline]
    pub fn take(&mut self, product: &Product, units: u64) {
        // A limit that is the largest number stands for none, and must not wear down.
        if self.weight.0 < Weight::MAX {
            self.weight.take(product.weight, units);
        }
        self.volume.take(self.fill.volume_of(product.sides), units);
        if product.group.most_units() < u64::MAX {
            self.in_group[product.group.number()] += units as u16;
        }
        self.company.add(&product.group);
    }

    fn takes_all(mut self, goods: impl IntoIterator<Item = SizedLine>) -> bool {
        goods.into_iter().all(|SizedLine { product, units }| {
            let is_admitted = self.admits(&product, units) == units;
            if is_admitted {
                self.take(&product, units);
            }
            is_admitted
        })
    }
}

/// Whether the rules on groups let these goods be one parcel.
pub fn may_share(goods: impl IntoIterator<Item = SizedLine>) -> bool {
    Allowance::anywhere().takes_all(goods)
}

/// The units of each line in each part, and how often that part comes up.
pub type Parts = Vec<(Vec<u64>, u64)>;

/// Parts that each take all that the rules on groups let them. None if the whole may be one parcel, or if it takes
/// more than `most` different parts.
pub fn parts_for_groups(lines: &[SizedLine], most: usize) -> Option<Parts> {
    if may_share(lines.iter().copied()) {
        return None;
    }
    let (mut left, mut parts): (Vec<u64>, Parts) =
        (lines.iter().map(|line| line.units).collect(), Vec::new());
    while left.iter().any(|&units| units > 0) {
        if parts.len() == most {
            return None;
        }
        let (mut spare, mut part) = (Allowance::anywhere(), left.clone());
        for (line, units) in lines.iter().zip(&mut part) {
            *units = spare.admits(&line.product, *units);
            if *units > 0 {
                spare.take(&line.product, *units);
            }
        }
        let repeat = left.iter().zip(&part).filter_map(|(left, &units)| left.checked_div(units)).min()?;
        left.iter_mut().zip(&part).for_each(|(left, units)| *left -= units * repeat);
        parts.push((part, repeat));
    }
    Some(parts)
}

/// About the parcels that the rules on groups call for, with a fraction for the last. Zero if no rule binds.
pub fn parcels_for_groups(lines: &[SizedLine]) -> f64 {
    if may_share(lines.iter().copied()) {
        return 0.0;
    }
    let mut by_group = [0.0; GROUPS];
    for SizedLine { product: Product { group, .. }, units } in lines {
        by_group[group.number()] += *units as f64 / group.most_units() as f64;
    }
    by_group.into_iter().fold(1.5, f64::max)
}

impl Room {
    /// Whether these goods may be one parcel in it, if they fit. `is_mixed` says that they are several products.
    pub fn allows(&self, goods: impl IntoIterator<Item = SizedLine>, is_mixed: bool) -> bool {
        Allowance::new(self.max_weight, if is_mixed { self.fill } else { FillLimit::NONE }).takes_all(goods)
    }
}
