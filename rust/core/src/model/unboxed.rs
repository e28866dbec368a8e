//! Goods that take no stocked package: units in their own box, and orders that are boxed by hand.

use std::borrow::Cow;

use super::allowance::may_share;
use super::demand::{Demand, Line};
use super::product::{Product, SizedLine};
use super::sizes::Sizes;
use super::tariff::Shell;
use super::units::{MM, Weight, whole_below};
use super::{Carton, Model};

/// A hand-boxed order, as a carrier is taken to measure it.
pub fn custom_shell(goods_m3: f64) -> Shell {
    Shell::bare([whole_below(libm::cbrt(goods_m3), 1000 * MM); 3], 0)
}

impl Demand {
    /// A unit in its own box, as a carrier measures it.
    pub fn own_shell(&self, product: &Product) -> Shell {
        Shell::bare(self.listed_sides(product), 0)
    }
}

impl Model {
    pub fn custom_freight(&self, goods_m3: f64, weight: Weight) -> f64 {
        if self.costs.custom_pays_freight { self.freight_of(&custom_shell(goods_m3), weight) } else { 0.0 }
    }

    /// The price of a hand-boxed order on the scale of [`super::package::Rate`]; infinite if it is not allowed.
    pub fn custom_price(&self, demand: &Demand, lines: &[Line]) -> f64 {
        self.custom_price_of(demand.sized(lines), demand.goods_m3(lines), demand.weight(lines))
    }

    /// The same for goods that are no order of a demand. They are one parcel, so their groups must allow that.
    pub fn custom_price_of(
        &self,
        goods: impl IntoIterator<Item = SizedLine>,
        goods_m3: f64,
        weight: Weight,
    ) -> f64 {
        self.costs
            .custom_rate(goods_m3)
            .filter(|_| may_share(goods))
            .map_or(f64::INFINITY, |rate| rate + self.custom_freight(goods_m3, weight))
    }

    /// The freight of one unit in its own box; infinite if no service takes it.
    pub fn own_box_freight(&self, demand: &Demand, product: &Product) -> f64 {
        self.freight_of(&demand.own_shell(product), product.weight)
    }

    /// Whether the line should ship in its own boxes, and no service takes them.
    pub fn refuses_own_box(&self, demand: &Demand, line: Line) -> bool {
        let product = demand.product(line);
        product.own_box && self.own_box_freight(demand, product).is_infinite()
    }

    /// What is left to pack. Kinds keep their numbers; one with nothing left, or with an own box that no
    /// service takes, has the count 0.
    pub fn without_own_boxes<'d>(&self, demand: &'d Demand) -> Cow<'d, Demand> {
        if !demand.products.iter().any(|product| product.own_box) {
            return Cow::Borrowed(demand);
        }
        let mut rest = demand.without_orders();
        for kind in 0..demand.kind_count() {
            let lines = demand.lines(kind).iter().copied();
            let packed = lines.clone().filter(|&line| !demand.product(line).own_box);
            let ships = packed.clone().next().is_some()
                && !lines.clone().any(|line| self.refuses_own_box(demand, line));
            rest.push(packed, if ships { demand.count(kind) } else { 0.0 });
        }
        Cow::Owned(rest)
    }

    /// For each product, whether no mailer takes a unit, nor any of these cartons, nor any that `may_design`.
    pub fn oversize(&self, products: &[Product], cartons: &[Carton], may_design: bool) -> Vec<bool> {
        let (packages, sizes) = (self.packages(cartons), Sizes::new(self));
        let is_held = |product: &Product| {
            packages.iter().any(|package| package.room.holds_one(product))
                || self.mailers.iter().any(|mailer| self.mailer_load(mailer, product, 1) > 0)
                || (may_design && sizes.holding(product).is_some())
        };
        products.iter().map(|product| !is_held(product)).collect()
    }
}
