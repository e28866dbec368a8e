//! The exact plan and cost of a given suite. It depends on the cartons alone, never on a search.
//!
//! `rows` gathers the orders that get one plan. `splits` and `baskets` find each row's plan options, `menu`
//! reduces those to parcel counts, and `tiers` picks one for each row.

mod baskets;
mod freight_parts;
pub mod made_to_measure;
mod menu;
mod options;
mod own_boxes;
mod planner;
mod rows;
mod shipment;
mod skipped;
mod splits;
mod tasks;
mod tiers;

pub use freight_parts::{Sent, freight_parts};
pub use shipment::{Contents, Parcels, Shipment};
pub use skipped::{Cause, SkippedKind};

use std::borrow::Cow;

use crate::model::demand::Demand;
use crate::model::{Carton, Model};
use crate::watch::Watch;

use menu::{Assignment, Offer};
use planner::Planner;
use rows::Rows;
use splits::Breadth;
use tiers::TierSearch;

/// With no more rows than this, no plan is pruned.
const FEW_ROWS: usize = 60;
/// With no more than this, or beside packing, a far search of the tiers adds little to a call.
const ROWS_FOR_FAR_TIERS: usize = 5000;
/// In about nanoseconds.
const WORK_PER_ROW: usize = 300;
const WORK_PER_SEARCHED_LIST: usize = 5000;

pub fn price(model: &Model, demand: &Demand, cartons: &[Carton], watch: &Watch) -> Shipment {
    let packed = model.without_own_boxes(demand);
    let planner = Planner::new(model, &packed, cartons);
    let mut shipment = cheapest_shipment(&planner, watch);
    if let Cow::Owned(_) = packed {
        shipment.add_own_boxes(model, demand);
        shipment.add_up(model, demand, &planner.packages);
    }
    shipment
}

fn cheapest_shipment(planner: &Planner, watch: &Watch) -> Shipment {
    let (model, demand) = (planner.model, planner.demand);
    let mixed = model.rules.mix_products && demand.kinds().any(|kind| demand.lines(kind).len() > 1);
    let shipment = ship(planner, mixed, watch);
    // Tiers are searched, not solved, so only a comparison can promise that mixing never costs more.
    let tiers_matter = model.costs.per_size > 0.0 || planner.cheapest != planner.dearest;
    if mixed && tiers_matter && !watch.is_stopped() {
        let apart = ship(planner, false, watch);
        let work = shipment.work + apart.work;
        return Shipment { work, ..if apart.beats(&shipment) { apart } else { shipment } };
    }
    shipment
}

fn ship(planner: &Planner, mixed: bool, watch: &Watch) -> Shipment {
    let (costs, rows) = (&planner.model.costs, Rows::new(planner, mixed, watch));
    let mut work = WORK_PER_ROW * rows.count();
    let broad = if rows.count() <= FEW_ROWS { Breadth::All } else { Breadth::Plausible };
    let is_narrow = watch.is_stopped() || planner.tiers_are_sure();
    let mut offer = Offer::new(planner, &rows, if is_narrow { Breadth::Best } else { broad });

    // Where the best plans reach the cheapest tiers by themselves, nothing can be cheaper.
    let mut assignment = Assignment::cheapest_at(&offer.menu, &planner.cheapest);
    let pays_lowest_price = |((&parcels, &rate), lowest)| costs.spend(rate, parcels) <= parcels * lowest;
    if !assignment.parcels.iter().zip(&planner.rates).zip(&planner.cheapest).all(pays_lowest_price) {
        if is_narrow && !watch.is_stopped() {
            offer = Offer::new(planner, &rows, broad);
        }
        let greedy = Assignment::first(&offer.menu, planner.cartons.len());
        assignment = TierSearch::new(&offer.menu, costs, &planner.rates, watch)
            .far(mixed || rows.count() <= ROWS_FOR_FAR_TIERS)
            .solve(greedy);
        work += WORK_PER_SEARCHED_LIST * offer.menu.lists().len();
    }

    let mut shipment = rows.shipment(planner, |row| offer.taken(&assignment, row));
    shipment.add_up(planner.model, planner.demand, &planner.packages);
    Shipment { work: rows.work + work as u64, ..shipment }
}
