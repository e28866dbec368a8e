//! The plan options of an order with several lines.

use crate::model::product::Room;
use crate::model::units::Weight;
use crate::parcels::basket::cheapest_packings;
use crate::parcels::split::Plan;
use crate::watch::Watch;

use super::bags::Bags;
use super::options::PlanOption;
use super::planner::Planner;
use super::splits::Splits;

impl Planner<'_> {
    /// Each line by itself. Something in stock must hold each. The published split is first.
    pub fn apart_options(&self, kind: usize, splits: &mut Splits) -> Vec<PlanOption> {
        let mut ways: Vec<Vec<Plan>> = vec![Vec::new(); 1 + self.price_lists.len()];
        for &line in self.demand.lines(kind) {
            let splits = splits.of(line);
            ways[0].push(splits.first());
            ways[1..]
                .iter_mut()
                .zip(&self.price_lists)
                .for_each(|(way, prices)| way.push(splits.best(prices)));
        }
        let distinct = ways.iter().enumerate().filter(|&(index, way)| !ways[..index].contains(way));
        distinct.map(|(_, way)| PlanOption::Apart(way[..].into())).collect()
    }

    /// Packings in which products share parcels.
    pub fn packed_options(&self, kind: usize, watch: &Watch) -> Vec<PlanOption> {
        let thorough = !watch.is_stopped();
        let (items, bags) = (self.demand.items(kind), Bags::new(self, kind));
        let rooms: Vec<Room> = self.rooms.iter().copied().chain(bags.rooms()).collect();
        let lists = &self.price_lists[..if thorough { self.price_lists.len() } else { 1 }];
        let pricer = |prices: &[f64], room: usize, goods: Weight| match self.packages.get(room) {
            Some(carton) => prices[room] + carton.freight.charge(goods),
            None => bags.price(room - self.cartons.len(), goods),
        };
        let pricers: Vec<_> = lists.iter().map(|prices| |room, goods| pricer(prices, room, goods)).collect();
        let pricers: Vec<&dyn Fn(usize, Weight) -> f64> = pricers.iter().map(|pricer| pricer as _).collect();
        let mut packings = cheapest_packings(&items, &rooms, self.model.rules.loading, &pricers, thorough);
        for parcel in packings.iter_mut().flatten().filter(|parcel| parcel.carton >= self.cartons.len()) {
            parcel.carton = self.cartons.len() + self.mailer_around(kind, &parcel.blocks);
        }
        packings.into_iter().map(|parcels| PlanOption::Packed(parcels.into())).collect()
    }
}
