//! A mailer has no fixed shape, and the packer needs one. So a basket is offered a few shapes of bag.

use crate::geometry::bounding_boxes;
use crate::geometry::layout::{extent, turns_into};
use crate::model::allowance::parts_for_groups;
use crate::model::demand::Line;
use crate::model::package::Package;
use crate::model::product::{Block, Room, SizedLine};
use crate::model::units::{Sides, Weight, cubic_metres, longest_first};

use crate::pricing::options::lines_of;
use crate::pricing::planner::Planner;

/// How many boxes around all the mailable goods are tried, and how many of the cheapest are offered.
const BOXES_TRIED: usize = 8;
const BOXES_OFFERED: usize = 2;
/// Up to this many lines get a bag of their own shape although a carton holds them.
const MOST_SNUG_BAGS: usize = 4;
/// Goods that the rules on groups divide into up to this many parts get bags around each.
const MOST_PARTS: usize = 4;

struct Bag<'a> {
    package: Package<'a>,
    /// Freight aside. The goods are not known yet, so they are taken to be as many as can be.
    price: f64,
}

#[derive(Default)]
pub struct Bags<'a>(Vec<Bag<'a>>);

impl<'a> Bags<'a> {
    pub fn new(planner: &Planner<'a>, kind: usize) -> Self {
        let (model, demand) = (planner.model, planner.demand);
        let lines: Vec<Line> =
            demand.lines(kind).iter().copied().filter(|&line| planner.is_mailed(line)).collect();
        let mut bags = Self::default();
        if lines.is_empty() {
            return bags;
        }
        let goods_m3 = demand.goods_m3(&lines);
        let upright = lines.iter().any(|&line| demand.product(line).upright);
        let mut offer = |mailer: usize, sides: Sides| {
            let package = model.bag(&model.mailers[mailer], sides);
            let price = package.rate.flat + model.forgone_fill(goods_m3.min(cubic_metres(sides)));
            if lines.iter().any(|&line| package.room.holds_one(demand.product(line))) {
                bags.add(Bag { package, price }, upright, model.costs.freight.is_some());
            }
        };

        for goods in std::iter::once(&lines).chain(&planner.parts_that_may_share(&lines)) {
            let bags = planner.bags_around(goods).into_iter().take(BOXES_OFFERED);
            bags.for_each(|(mailer, sides)| offer(mailer, sides));
        }
        for (index, &line) in lines.iter().enumerate() {
            let is_boxed = planner.loads(line)[..planner.packages.len()].iter().any(|&load| load > 0);
            if !is_boxed || index < MOST_SNUG_BAGS {
                let bag_of = |units: u32| {
                    let (product, units) = (demand.product(line), u64::from(units));
                    let (mailer, _) = model.mailer_for_units(product, units, 0.0)?;
                    Some((mailer, extent(&[model.mailer_grid(&model.mailers[mailer], product, units)])))
                };
                let most = demand.product(line).group.most_units().min(line.units.into());
                bag_of(most as u32)
                    .or_else(|| bag_of(1))
                    .into_iter()
                    .for_each(|(mailer, sides)| offer(mailer, sides));
            }
        }
        // Two units are together or apart. More may need several bags that each mix products.
        if lines.iter().map(|line| u64::from(line.units)).sum::<u64>() > 2 {
            for (index, mailer) in model.mailers.iter().enumerate() {
                let units =
                    lines.iter().map(|&line| demand.product(line).sides).filter(|&unit| mailer.fits(unit));
                if let Some(thickest) = units.map(|unit| longest_first(unit)[2]).max() {
                    offer(index, mailer.at_thickness(thickest));
                    offer(index, mailer.at_thickness(thickest.max(mailer.roomiest_thickness())));
                }
            }
        }
        bags
    }

    /// Keeps only bags that no other is sure to beat.
    fn add(&mut self, bag: Bag<'a>, upright: bool, weighed: bool) {
        let beats = |one: &Bag, other: &Bag| {
            let (room, inner) = (one.package.room, other.package.room);
            let is_roomier = if weighed {
                inner.sides == room.sides
            } else {
                turns_into(inner.sides, room.sides, upright)
            };
            is_roomier && one.price <= other.price && room.max_weight >= inner.max_weight
        };
        if !self.0.iter().any(|other| beats(other, &bag)) {
            self.0.retain(|other| !beats(&bag, other));
            self.0.push(bag);
        }
    }

    pub fn rooms(&self) -> impl Iterator<Item = Room> {
        self.0.iter().map(|bag| bag.package.room)
    }

    /// The price of a parcel that fills the room. That of the finished layout is no higher.
    pub fn price(&self, room: usize, goods: Weight) -> f64 {
        self.0[room].price + self.0[room].package.freight.charge(goods)
    }
}

impl Planner<'_> {
    /// Empty unless the rules on groups forbid these lines in one parcel.
    fn parts_that_may_share(&self, lines: &[Line]) -> Vec<Vec<Line>> {
        let items: Vec<SizedLine> = self.demand.sized(lines).collect();
        let lines_in = |(units, _): (Vec<u64>, u64)| {
            let held = lines.iter().zip(units).filter(|&(_, units)| units > 0);
            held.map(|(&line, units)| Line { units: units as u32, ..line }).collect()
        };
        parts_for_groups(&items, MOST_PARTS).into_iter().flatten().map(lines_in).collect()
    }

    /// Mailers that hold all these lines, each with the goods' extent, the cheapest first.
    fn bags_around(&self, lines: &[Line]) -> Vec<(usize, Sides)> {
        let (model, demand) = (self.model, self.demand);
        let (weight, goods_m3) = (demand.weight(lines), demand.goods_m3(lines));
        let roomiest =
            model.mailers.iter().map(|mailer| cubic_metres(mailer.at_thickness(mailer.roomiest_thickness())));
        if lines.len() < 2 || goods_m3 > roomiest.fold(0.0, f64::max) {
            return Vec::new();
        }
        let items: Vec<SizedLine> = demand.sized(lines).collect();
        let [long, wide] =
            [0, 1].map(|axis| model.mailers.iter().map(|mailer| mailer.flat[axis]).max().unwrap_or(0));
        let upright = items.iter().any(|item| item.product.upright);
        let limit =
            model.rules.room(if upright { [long, wide, long] } else { [long, wide, wide / 2] }, Weight::MAX);
        let boxes = bounding_boxes(&items, &limit, BOXES_TRIED);
        let mut offers: Vec<_> = boxes
            .into_iter()
            .filter_map(|sides| Some((model.mailer_for(sides, weight, goods_m3)?, sides)))
            .collect();
        offers.sort_by(|a, b| a.0.1.total_cmp(&b.0.1));
        offers.into_iter().map(|((mailer, _), sides)| (mailer, sides)).collect()
    }

    /// The cheapest mailer for a layout of mailable goods.
    pub fn mailer_around(&self, kind: usize, blocks: &[Block]) -> Option<usize> {
        let weight = self.demand.weight(&lines_of(blocks, self.demand.lines(kind)));
        self.model.mailer_for(extent(blocks), weight, 0.0).map(|(mailer, _)| mailer)
    }
}
