//! What orders of several products cost in a suite.
//!
//! A basket costs the cheapest of its `known` plans whose parcels all fit. The packer adds plans in *lessons*, each of
//! which packs every basket in one suite. A basket of many parcels has too many plans to know. It is priced as a
//! `parcels::fluid`, whose fill the lessons set right.

mod count;
mod known;
mod lesson;
mod loose;
mod splits;
mod table;

pub use super::contents::Give;
pub(super) use count::BasketCount;
pub use lesson::Lesson;
pub use table::BasketTable;

use rayon::prelude::*;

use crate::budget::Budget;
use crate::model::allowance::parcels_for_groups;
use crate::model::demand::{Demand, Line};
use crate::model::product::{Product, Room, SizedLine};
use crate::model::units::{Length, Weight, cubic_metres};
use crate::model::{Carton, Model};
use crate::parcels::fluid::Fluid;

use super::gather::{BasketSample, Scope};
use known::Known;

/// A basket is a fluid if it has more lines than this, or more units and fills more of the largest room.
const MOST_LINES: usize = 30;
const FEW_UNITS: u64 = 12;
const MOST_VOLUME_SHARE: f64 = 1.5;
const MOST_WEIGHT_SHARE: f64 = 2.5;
const MOST_PARCELS_FOR_GROUPS: f64 = 16.0;
/// A basket of up to so many units is small.
const SMALL_UNITS: u64 = 4;
/// A basket with this share of the cost of all is weighty.
const WEIGHTY_SHARE: f64 = 0.02;
/// Cartons for a fluid are tried at rows of up to this many of its units.
const LONGEST_ROW: Length = 6;

/// The mixed orders that the search looks at, with all that it has learnt about them.
pub struct Baskets {
    known: Vec<Known>,
    fluids: Vec<(Basket, Fluid)>,
    /// These baskets alone.
    demand: Demand,
    /// The cartons of all lessons so far.
    pub taught: Vec<Carton>,
    /// A basket with this cost share is always packed in full, since a missed fit would count for much.
    weighty_from: f64,
}

/// A box that a carton could be made for.
pub struct Outline {
    pub whole: Product,
    /// One of the units in it, for where no allowed carton holds the whole.
    pub unit: Product,
    pub cost_share: f64,
}

fn trial_size(known: usize, fluids: &[(Basket, Fluid)]) -> f64 {
    (6 * known + fluids.iter().map(|(basket, _)| 100 + basket.lines.len()).sum::<usize>()) as f64
}

/// One kind of mixed order.
pub struct Basket {
    /// In [`Baskets::demand`].
    kind: usize,
    /// Largest first.
    lines: Vec<SizedLine>,
    orders: f64,
    /// Of one unit of each line.
    unit_m3: Vec<f64>,
    /// What one unit of each line costs alone in a mailer; infinite where none takes it.
    unit_in_bag: Vec<f64>,
    goods_m3: f64,
    weight: f64,
    /// Its price when boxed by hand; infinite where it cannot be.
    by_hand: f64,
}

impl Basket {
    fn new(model: &Model, demand: &Demand, kind: usize) -> Self {
        let (lines, orders) = (demand.items(kind), demand.count(kind));
        let unit_m3 = |line: &SizedLine| demand.unit_m3(&line.product);
        let goods_m3 = demand.goods_m3(demand.lines(kind));
        let weight: f64 = lines.iter().map(|line| line.product.weight as f64 * line.units as f64).sum();
        let by_hand = model.custom_price_of(lines.iter().copied(), goods_m3, weight as Weight);
        let in_bag = |line: &SizedLine| {
            model.mailer_for_units(&line.product, 1, unit_m3(line)).map_or(f64::INFINITY, |(_, price)| price)
        };
        Self {
            kind,
            unit_in_bag: lines.iter().map(in_bag).collect(),
            unit_m3: lines.iter().map(unit_m3).collect(),
            lines,
            orders,
            goods_m3,
            weight,
            by_hand,
        }
    }

    /// Whether nearly all of its plans can be found before any lesson.
    fn is_small(&self) -> bool {
        self.units() <= SMALL_UNITS
    }

    fn is_fluid(&self, largest: &Room) -> bool {
        let is_large = self.goods_m3 > MOST_VOLUME_SHARE * cubic_metres(largest.sides)
            || self.weight > MOST_WEIGHT_SHARE * largest.max_weight as f64
            || parcels_for_groups(&self.lines) > MOST_PARCELS_FOR_GROUPS;
        self.lines.len() > MOST_LINES || (is_large && self.units() > FEW_UNITS)
    }

    /// Boxes for one parcel's share of a fluid, in a ladder of sizes.
    fn ladder(&self, largest: &Room) -> Vec<Product> {
        const RUNGS: i32 = 12;
        let by_weight = self.goods_m3 * (largest.max_weight as f64 / self.weight).min(1.0);
        let by_groups = self.goods_m3 / parcels_for_groups(&self.lines).max(1.0);
        let most_m3 = (1.3 * by_weight.min(by_groups)).min(cubic_metres(largest.sides));
        let rung = |rung: i32| {
            let side = libm::cbrt(most_m3 * libm::pow(0.8, rung.into())) * 1e9;
            Product::new([1.2, 1.1, 0.75].map(|share| (share * side) as Length), 0, false)
        };
        (0..RUNGS).map(rung).collect()
    }

    /// So many units of each line.
    fn part(&self, units: &[u64]) -> Vec<SizedLine> {
        let lines = self.lines.iter().zip(units).filter(|&(_, &units)| units > 0);
        lines.map(|(line, &units)| SizedLine { units, ..*line }).collect()
    }

    fn cost_share(&self) -> f64 {
        super::groups::cost_share(self.goods_m3, self.orders)
    }

    fn units(&self) -> u64 {
        self.lines.iter().map(|line| line.units).sum()
    }
}

impl Baskets {
    /// Once the budget is spent, no more plans are sought.
    pub fn new(
        model: &Model,
        demand: &Demand,
        sample: &BasketSample,
        scope: &Scope,
        budget: &Budget,
    ) -> Self {
        let mut own = demand.without_orders();
        for &(kind, orders) in &sample.kinds {
            let mut lines = demand.lines(kind).to_vec();
            let unit_m3 = |line: &Line| demand.unit_m3(demand.product(*line));
            lines.sort_by(|a, b| unit_m3(b).total_cmp(&unit_m3(a)).then(a.cmp(b)));
            own.push(lines, orders);
        }
        let baskets = own.kinds().map(|kind| Basket::new(model, &own, kind));
        let (large, mut small): (Vec<Basket>, Vec<Basket>) =
            baskets.partition(|basket| basket.is_fluid(&scope.largest));
        let all: f64 = large.iter().chain(&small).map(Basket::cost_share).sum();
        let fluid = |basket: Basket| {
            let fluid = Fluid::new(demand, basket.lines.clone());
            (basket, fluid)
        };
        let known = |basket: Basket| {
            let share = basket.cost_share() / all;
            Known::new(model, basket, &scope.largest, share, !budget.is_spent())
        };
        // Samples take evenly spaced baskets, so in this order each size gets its share.
        small.sort_by(|a, b| a.goods_m3.total_cmp(&b.goods_m3));
        Self {
            known: small.into_par_iter().map(known).collect(),
            fluids: large.into_iter().map(fluid).collect(),
            weighty_from: WEIGHTY_SHARE * all,
            taught: Vec::new(),
            demand: own,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.known.is_empty() && self.fluids.is_empty()
    }

    fn each(&self) -> impl Iterator<Item = &Basket> {
        let known = self.known.iter().map(|known| &known.basket);
        known.chain(self.fluids.iter().map(|(basket, _)| basket))
    }

    /// Comparable with that of an order group.
    pub fn cost_share(&self) -> f64 {
        self.each().map(Basket::cost_share).sum()
    }

    /// Comparable with that of an order group.
    pub fn trial_size(&self) -> f64 {
        trial_size(self.known.len(), &self.fluids)
    }

    /// The part of that share which small baskets have.
    pub fn small_cost_share(&self) -> f64 {
        self.each().filter(|basket| basket.is_small()).map(Basket::cost_share).sum()
    }

    /// The part of that share which fluids have.
    pub fn fluid_cost_share(&self) -> f64 {
        self.fluids.iter().map(|(basket, _)| basket.cost_share()).sum()
    }

    pub fn units(&self) -> impl Iterator<Item = Product> + '_ {
        self.each().flat_map(|basket| basket.lines.iter().map(|line| line.product))
    }

    /// The lengths at which something starts to fit.
    pub fn lengths(&self) -> impl Iterator<Item = Length> + '_ {
        let known = self.known.iter().flat_map(|known| &known.contents).flat_map(|contents| &contents.boxes);
        let lines = self.fluids.iter().flat_map(|(basket, _)| &basket.lines);
        let rows = lines
            .flat_map(|line| (1..=LONGEST_ROW).flat_map(|count| line.product.sides.map(|side| count * side)));
        known.flatten().copied().chain(self.units().flat_map(|unit| unit.sides)).chain(rows)
    }

    pub fn outlines(&self, largest: &Room) -> Vec<Outline> {
        let mut outlines = Vec::new();
        let mut add = |basket: &Basket, mut boxes: Vec<Product>| {
            boxes.extend(boxes.is_empty().then_some(basket.lines[0].product));
            let cost_share = basket.cost_share() / boxes.len() as f64;
            let units = basket.lines.iter().cycle();
            outlines.extend(boxes.into_iter().zip(units).map(|(whole, line)| Outline {
                whole,
                unit: line.product,
                cost_share,
            }));
        };
        self.known.iter().for_each(|known| add(&known.basket, known.boxes().collect()));
        self.fluids.iter().for_each(|(basket, _)| add(basket, basket.ladder(largest)));
        outlines
    }
}
