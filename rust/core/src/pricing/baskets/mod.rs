//! The plan options of an order with several lines.

mod bags;
mod forecast;
mod price_lists;
mod reboxing;

pub use price_lists::PriceLists;

use crate::model::product::Room;
use crate::model::units::Weight;
use crate::parcels::basket::{ParcelPricer, packings_and_work};
use crate::parcels::split::Plan;
use crate::watch::Watch;

use crate::pricing::options::PlanOption;
use crate::pricing::planner::Planner;
use crate::pricing::splits::Splits;
use bags::Bags;
use price_lists::Prices;

/// In about nanoseconds.
const WORK_PER_PLAN: usize = 3;

impl Planner<'_> {
    /// The options of a kind that is planned whole. Adds what they took to `work`.
    pub fn whole_options(
        &self,
        kind: usize,
        mixed: bool,
        splits: &mut Splits,
        work: &mut u64,
        watch: &Watch,
    ) -> Vec<PlanOption> {
        let (lines, mut options) = (self.demand.lines(kind), Vec::new());
        if lines.iter().all(|&line| self.holds(line)) {
            options = self.apart_options(kind, splits, work);
            if mixed {
                options.extend(self.packed_options(kind, work, watch));
            }
        }
        options.extend(self.custom_option(lines));
        options
    }

    /// Each line by itself. The published split is first.
    fn apart_options(&self, kind: usize, splits: &mut Splits, work: &mut u64) -> Vec<PlanOption> {
        let mut ways: Vec<Vec<Plan>> = vec![Vec::new(); 1 + self.price_lists.all.len()];
        for &line in self.demand.lines(kind) {
            let splits = splits.of(line);
            *work += (WORK_PER_PLAN * splits.count() * ways.len()) as u64;
            ways[0].push(splits.first());
            ways[1..]
                .iter_mut()
                .zip(&self.price_lists.all)
                .for_each(|(way, prices)| way.push(splits.best(prices)));
        }
        let distinct = ways.iter().enumerate().filter(|&(index, way)| !ways[..index].contains(way));
        distinct.map(|(_, way)| PlanOption::Apart(way[..].into())).collect()
    }

    /// Packings in which products share parcels.
    fn packed_options(&self, kind: usize, work: &mut u64, watch: &Watch) -> Vec<PlanOption> {
        let thorough = !watch.is_stopped();
        let (items, bags) = (self.demand.items(kind), Bags::new(self, kind));
        let rooms: Vec<Room> = self.rooms.iter().copied().chain(bags.rooms()).collect();
        let searches: Vec<&[Prices]> = match (thorough, self.is_large(kind)) {
            (false, _) => vec![&self.price_lists.all[..1]],
            (true, false) => vec![&self.price_lists.all],
            (true, true) => self.price_lists.for_large.iter().map(Vec::as_slice).collect(),
        };
        let pricer = |prices: &[f64], room: usize, goods: Weight| match self.packages.get(room) {
            Some(carton) => prices[room] + carton.freight.charge(goods),
            None => bags.price(room - self.cartons.len(), goods),
        };
        let mut packings = Vec::new();
        for lists in searches {
            let pricers: Vec<_> =
                lists.iter().map(|prices| |room, goods| pricer(prices, room, goods)).collect();
            let pricers: Vec<ParcelPricer> = pricers.iter().map(|pricer| pricer as _).collect();
            let (found, spent) =
                packings_and_work(&items, &rooms, self.model.rules.loading, &pricers, thorough);
            packings.extend(found);
            *work += spent;
        }
        for parcel in packings.iter_mut().flatten().filter(|parcel| parcel.carton >= self.cartons.len()) {
            parcel.carton = self.cartons.len() + self.mailer_around(kind, &parcel.blocks);
        }
        if thorough && self.price_lists.in_doubt {
            self.add_reboxed(kind, &mut packings);
        }
        packings.into_iter().map(|parcels| PlanOption::Packed(parcels.into())).collect()
    }
}
